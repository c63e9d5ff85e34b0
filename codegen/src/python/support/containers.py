"""Readers of arrays, objects and raw JSON."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from contextlib import suppress
from itertools import takewhile
from typing import Any, Final, NoReturn, TypeVar

from .errors import EventError
from .numbers import Exact
from .patterns import Matcher
from .scalars import check_number, mismatch
from .syntax import MAX_DEPTH, too_deep
from .values import expected

STRICT: Final = 0
"""The reading that accepts exactly what the contract does."""
TOLERANT: Final = 1
"""The reading that also accepts unknown members, enum values and variants."""
NEWER: Final = 2
"""The reading that also accepts values past a bound, a length or a pattern."""

_T = TypeVar("_T")
Reader = Callable[[Any, int, int], _T]
"""Takes a parsed value, a reading, and the number of arrays and objects around the value."""


def unopened(name: str, found: Any) -> EventError:
    """The error for a value that is not the array or object that is expected, or else is nested too deeply."""
    return too_deep() if type(found) is (dict if name == "object" else list) else mismatch(name, found)


def missing(name: str) -> EventError:
    """The error for a required member that is absent."""
    return EventError("required", f"the required member `{name}` is missing")


def check_depth(value: Any, depth: int) -> None:
    """Checks the nesting of a value that no reader walks, or none yet."""
    if type(value) is list or type(value) is dict:
        if depth >= MAX_DEPTH:
            raise too_deep()
        for part in value.values() if type(value) is dict else value:
            check_depth(part, depth + 1)


def raw(value: Any, reading: int, depth: int) -> Any:
    """Reads any value, as `json.loads` gives it."""
    if type(value) is list:
        return items(value, raw, reading, depth)
    if type(value) is dict:
        return members(value, raw, reading, depth)
    if type(value) is Exact or (type(value) is int and value.bit_length() > 1023):
        check_number(value)
    return float(value) if type(value) is Exact else value


def no_value(value: Any, reading: int, depth: int) -> NoReturn:
    """Reads where the schema is `false`."""
    raise expected("false", "no value", value)


def items(data: Any, read: Reader[_T], reading: int, depth: int, start: int = 0) -> list[_T]:
    """Reads an array's items from `start` on."""
    if type(data) is not list or depth >= MAX_DEPTH:
        raise unopened("array", data)
    depth += 1
    result: list[_T] = []
    try:
        for item in data[start:] if start else data:
            result.append(read(item, reading, depth))
    except EventError as error:
        error.within(start + len(result))
        raise
    return result


def members(
    data: Any,
    read: Reader[_T] | None,
    reading: int,
    depth: int,
    declared: Container[str] = (),
    closed: str | None = None,
    patterns: Sequence[Matcher] = (),
) -> dict[str, _T]:
    """Reads an object's members, except the declared ones.

    `closed` is the keyword that forbids those whose names match none of the patterns. Where the reading allows such a
    member it is dropped, unless it may be an entry under a pattern that a newer minor has relaxed.
    """
    if type(data) is not dict or depth >= MAX_DEPTH:
        raise unopened("object", data)
    result: dict[str, _T] = {}
    for name, value in data.items():
        if name in declared:
            continue
        try:
            if read and (not closed or any(matches(name) for matches in patterns)):
                result[name] = read(value, reading, depth + 1)
                continue
            if closed and reading == STRICT:
                raise EventError(closed, "the contract declares no such member")
            check_depth(value, depth + 1)
            if read and patterns:
                with suppress(EventError):
                    result[name] = read(value, NEWER, depth + 1)
        except EventError as error:
            error.within(name)._is_of_member = True
            raise
    return result


def earliest(
    error: EventError, name: str, read: Reader[object], data: dict[str, Any], reading: int, depth: int
) -> EventError:
    """Of a record's faults, the first in the text, which is the one that Rust names.

    A record reads its members in the contract's order, and has met `error` in the member `name`. So this reads the
    members that the text has before that one again, on their own.
    """
    if before := dict(takewhile(lambda member: member[0] != name, data.items())):
        try:
            read(before, reading, depth)
        except EventError as earlier:
            if earlier._is_of_member:
                return earlier
    error.within(name)._is_of_member = True
    return error


def tag_of(data: Any, name: str, depth: int) -> str:
    """The value of the member that selects a variant."""
    if type(data) is not dict or depth >= MAX_DEPTH:
        raise unopened("object", data)
    if name not in data:
        raise missing(name)
    if type(tag := data[name]) is not str:
        raise mismatch("string", tag).within(name)
    return tag
