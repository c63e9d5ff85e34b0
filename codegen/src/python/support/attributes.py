"""What CloudEvents 1.0 allows in its attributes."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from .contracts import WireVersion, parse_version
from .errors import EventError, quoting
from .formats import is_date_time, is_uri, is_uri_reference
from .values import excerpt, expected

CORE = ("specversion", "id", "source", "type", "datacontenttype", "subject", "time", "dataversion", "minorversion")
"""The attributes that are no extensions."""

_NONCHARACTERS = "".join(chr(plane << 16 | low) for plane in range(17) for low in (0xFFFE, 0xFFFF))
_NOT_TEXT = re.compile(f"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef{_NONCHARACTERS}]")
_BAD_TEXT = "a string must have no line break or other control character, and no noncharacter"
_NEVER_EMPTY = ("partitionkey", "correlationid", "causationid", "traceparent", "tracestate")
_MAJOR = re.compile(r"(.+)\.v([0-9]{1,19})", re.DOTALL)


def check_attributes(attributes: Mapping[str, Any]) -> None:
    """Checks those that the standard defines."""
    for name, value in attributes.items():
        try:
            _check_attribute(name, value)
        except EventError as error:
            error.within(name)
            raise
    for name in ("specversion", "id", "source", "type"):
        if name not in attributes:
            raise EventError("required", f"CloudEvents requires `{name}`").within(name)


def _check_attribute(name: str, value: Any) -> None:
    if name == "specversion" and value != "1.0":
        raise expected("specversion", 'the specversion "1.0"', value)
    if name not in ("id", "source", "type", "datacontenttype", "dataschema", "subject", "time"):
        return
    if name == "time":
        if not (isinstance(value, str) and is_date_time(value)):
            raise expected("timestamp", "an RFC 3339 time such as 2026-03-01T10:30:00+01:00", value)
    elif not isinstance(value, str):
        raise expected("type", "a string", value)
    elif not value:
        raise expected("non-empty", "a string that is not empty", value)
    elif name == "source" and not is_uri_reference(value):
        raise expected("uri-reference", "a URI reference", value)
    elif name == "dataschema" and not is_uri(value):
        raise expected("uri", "an absolute URI", value)
    elif _NOT_TEXT.search(value):
        raise quoting("string", f"{_BAD_TEXT}: ", excerpt(value))


def check_extension(name: str, value: object) -> None:
    """Checks an extension that is to be written. A reader keeps one that is ill-formed."""
    if not re.fullmatch("[a-z0-9]+", name) or name == "data" or name in CORE:
        why = "a name has only a-z and 0-9, and is not that of another attribute"
    elif isinstance(value, str) and _NOT_TEXT.search(value):
        why = _BAD_TEXT
    elif name in _NEVER_EMPTY and not (isinstance(value, str) and value):
        why = "it must be a string that is not empty"
    elif not (isinstance(value, str) or (isinstance(value, int) and -(2**31) <= value < 2**31)):
        why = "a value is a string, a boolean or a 32-bit integer"
    else:
        return
    raise EventError("extension", f"the extension {excerpt(name)} cannot be written: {why}")


def name_and_version(attributes: Mapping[str, Any]) -> tuple[str, WireVersion]:
    """The type without its `.vN`, and as much of the version as the message states."""
    found = _MAJOR.fullmatch(attributes["type"])
    name, major = (found[1], int(found[2])) if found else (attributes["type"], None)
    minor_text = str(attributes.get("minorversion"))
    minor = int(minor_text) if re.fullmatch("[0-9]{1,9}", minor_text) else None
    with suppress(EventError):
        stated = parse_version(str(attributes.get("dataversion")))
        if stated[2] is not None and major in (None, stated[0]) and minor in (None, stated[1]):
            return name, stated
    if minor is not None or name.startswith(("org.openedx.", "org.edx.")):
        # OEP-41 gives a meaning to each part that is left out.
        return name, (1 if major is None else major, minor or 0, None)
    return name, (major, None, None)
