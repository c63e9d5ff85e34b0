"""What a contract says about an event, apart from its payload's types."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote

from .containers import NEWER, TOLERANT
from .errors import EventError
from .values import expected

WireVersion = tuple[int | None, int | None, int | None]
"""As much of a version as a message carries."""

_VERSION = re.compile(r"([0-9]{1,20})(?:\.([0-9]{1,20})(?:\.([0-9]{1,20}))?)?")
_MAX_INLINED = 1000


def parse_version(text: str) -> WireVersion:
    """Reads `1`, `1.2` or `1.2.0`."""
    found = _VERSION.fullmatch(text)
    if not found or any(int(part) >= 2**64 for part in found.groups("0")):
        raise expected("version", "a version such as 1.2.0", text)
    major, minor, patch = (None if part is None else int(part) for part in found.groups())
    return major, minor, patch


def version_text(wire: WireVersion) -> str:
    """A version with `x` for each part that is unknown."""
    return ".".join("x" if part is None else str(part) for part in wire)


@dataclass(frozen=True, kw_only=True, slots=True)
class Contract:
    """One version of an event. Each event's class has one as `CONTRACT`."""

    id: str
    version: str
    cloudevents_type: str
    """CloudEvents' `type`, without the major version."""
    oep41_type: str | None = None
    """The same in OEP-41, if it differs."""
    status: str = "stable"
    yanked: tuple[str, ...] = ()
    """The yanked versions before this one in its major."""
    subject: str | None = None
    """A JSON pointer to the member that gives the subject."""
    partition_key: str | None = None
    """A JSON pointer to the member that gives the partition key."""
    channels: tuple[str, ...] = ()
    """The topics or subjects that carry the event. The first is the default."""
    max_bytes: int = 16 << 20
    schema: str = field(repr=False)
    """The payload's JSON Schema as text, for documents such as OpenAPI. No check uses it."""

    def _reading_of(self, wire: WireVersion) -> int | None:
        """How to read an event of that version, or `None` if it is of another major."""
        ours = [int(part) for part in self.version.split(".")]
        # Below 1.0.0, a minor counts as a major and a patch as a minor.
        step = 1 if ours[0] else 2
        if any(wire[index] not in (None, ours[index]) for index in range(step)):
            return None
        is_yanked = any(
            wire[1] == minor and wire[2] in (None, patch) for _, minor, patch in map(parse_version, self.yanked)
        )
        theirs = wire[step]
        return NEWER if theirs is None or theirs > ours[step] or is_yanked else TOLERANT

    def _require_reading(self, version: str | None) -> int:
        wire = (None, None, None) if version is None else parse_version(version)
        if (reading := self._reading_of(wire)) is None:
            raise EventError("version", f"the event is of another major version, {version_text(wire)}")
        return reading

    def inlined_schema(self) -> dict[str, Any]:
        """The schema with each `$ref` replaced by its target. One that leads back to itself allows any value."""
        root, budget = json.loads(self.schema), iter(range(_MAX_INLINED))

        def inline(node: Any, around: tuple[str, ...]) -> Any:
            if not isinstance(node, dict):
                return [inline(item, around) for item in node] if isinstance(node, list) else node
            reference = node.get("$ref")
            dropped = ("$ref", "$defs", "$schema") if node is root else ("$ref",) if isinstance(reference, str) else ()
            result = {name: inline(part, around) for name, part in node.items() if name not in dropped}
            if not isinstance(reference, str) or reference in around or next(budget, None) is None:
                return result
            target = inline(at_pointer(root, unquote(reference).removeprefix("#")) or {}, (*around, reference))
            return {"allOf": [target, result]} if result else target

        schema = inline(root, ("#",))
        return schema if isinstance(schema, dict) else {} if schema else {"not": {}}


def at_pointer(value: Any, pointer: str) -> Any:
    """The part of a JSON value at a pointer, or `None`."""
    for escaped in pointer.split("/")[1:]:
        step = escaped.replace("~1", "/").replace("~0", "~")
        if isinstance(value, list):
            value = {str(index): item for index, item in enumerate(value)}
        value = value.get(step) if isinstance(value, dict) else None
    return value
