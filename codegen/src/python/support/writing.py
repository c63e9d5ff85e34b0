"""Writes Python values as JSON text. The text is then read again, so that writing has the checks of reading."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from json.encoder import encode_basestring as quote
from typing import Any, ClassVar
from uuid import UUID

from .enums import ValueEnum
from .errors import EventError
from .numbers import Exact
from .patterns import Matcher
from .syntax import MAX_DEPTH, too_deep
from .timestamps import timestamp_text

UuidPatterns = Mapping[str | None, Sequence[Matcher]]
"""The patterns on the UUIDs in each member or item. `None` stands for all others."""


class Writable:
    """An instance of a generated class."""

    __slots__ = ()
    _UUID_PATTERNS: ClassVar[UuidPatterns] = {}

    def _unwrap(self) -> Any:
        """The dict, list or other value that stands for this in JSON, with its parts as they are."""
        raise NotImplementedError


def write(value: Any, depth: int = 0, patterns: UuidPatterns | None = None) -> str:
    """The compact JSON for a value."""
    if isinstance(value, str):
        return quote(value)
    while isinstance(value, Writable):
        value, patterns = value._unwrap(), value._UUID_PATTERNS
    if value is None or isinstance(value, bool):
        return "null" if value is None else "true" if value else "false"
    if isinstance(value, int | float | Exact):
        return _number(value)
    if isinstance(value, str | datetime):
        return quote(value if isinstance(value, str) else timestamp_text(value))
    if isinstance(value, UUID):
        lower = str(value)
        demands = patterns.get(None, ()) if patterns else ()
        return quote(lower.upper() if any(it(lower.upper()) and not it(lower) for it in demands) else lower)
    if isinstance(value, ValueEnum):
        return write(value._json, depth)
    if not isinstance(value, list | tuple | Mapping):
        raise EventError("type", f"expected a JSON value, found an instance of `{type(value).__name__}`")
    if depth >= MAX_DEPTH:
        raise too_deep()
    if isinstance(value, Mapping):
        if not all(isinstance(name, str) for name in value):
            raise EventError("type", "expected only strings as the names of members")
        return "{" + ",".join([f"{quote(at)}:{_part(at, part, depth, patterns)}" for at, part in value.items()]) + "}"
    return "[" + ",".join([_part(at, part, depth, patterns) for at, part in enumerate(value)]) + "]"


def _part(step: str | int, value: Any, depth: int, patterns: UuidPatterns | None) -> str:
    if patterns:
        patterns = {None: patterns.get(str(step)) or patterns.get(None, ())}
    try:
        return write(value, depth + 1, patterns)
    except EventError as error:
        error.within(step)
        raise


def _number(number: float | Exact) -> str:
    if isinstance(number, Exact):
        return number.text
    if isinstance(number, int):
        if number.bit_length() > 1024:
            raise EventError("range", f"an integer of {number.bit_length()} bits is past the range of f64")
        return int.__repr__(number)
    if not math.isfinite(number):
        raise EventError("type", f"expected number, found {'NaN' if math.isnan(number) else number}")
    text = float.__repr__(number)
    # A whole number is written as one: `20` comes back as `20`.
    return str(int(number)) if number.is_integer() and abs(number) < 2**63 and text != "-0.0" else text
