"""Parsed JSON values: their types, their equality, and how an error quotes them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from json.encoder import encode_basestring as quote
from typing import Any

from .errors import EventError, quoting
from .numbers import Exact, as_decimal, is_whole

NUMBERS = frozenset({int, float, Exact})
"""The classes of a parsed number. `bool` is not among them."""

_EXCERPT = 60
_TYPE_NAMES = {type(None): "null", bool: "boolean", int: "integer", str: "string", list: "array", dict: "object"}


def has_type(value: Any, *names: str) -> bool:
    """Whether the value has one of these types of JSON Schema."""
    name = _TYPE_NAMES.get(type(value)) or ("integer" if is_whole(value) else "number")
    return name in names or (name == "integer" and "number" in names)


def key(value: Any) -> Hashable:
    """Something to hash that is equal for equal values: `1` equals `1.0`, and does not equal `true`."""
    if isinstance(value, bool):
        return ("true",) if value else ("false",)
    if isinstance(value, float | Exact):
        return as_decimal(value)
    if isinstance(value, list):
        return ("array", *map(key, value))
    if isinstance(value, dict):
        return frozenset((name, key(member)) for name, member in value.items())
    scalar: Hashable = value
    return scalar


def keys(*values: Any) -> frozenset[Hashable]:
    """The `key` of each value."""
    return frozenset(map(key, values))


def excerpt(value: Any) -> str:
    """The start of a value's JSON, for a message."""
    text = ""
    for piece in _pieces(value):
        text += piece
        if len(text) > _EXCERPT:
            return text[:_EXCERPT] + "…"
    return text


def _pieces(value: Any) -> Iterator[str]:
    if isinstance(value, list):
        yield "["
        for index, item in enumerate(value):
            yield "," if index else ""
            yield from _pieces(item)
        yield "]"
    elif isinstance(value, dict):
        yield "{"
        for index, (name, member) in enumerate(value.items()):
            yield f"{',' if index else ''}{quote(name)}:"
            yield from _pieces(member)
        yield "}"
    elif isinstance(value, str):
        yield quote(value[:_EXCERPT])
    else:
        yield "null" if value is None else repr(value).lower() if isinstance(value, bool) else repr(value)


def expected(rule: str, words: str, found: Any) -> EventError:
    """The error for a value that breaks a rule."""
    return quoting(rule, f"expected {words}, found ", excerpt(found))


def miscount(rule: str, words: str, count: int) -> EventError:
    """The error for too few or too many items or members."""
    return EventError(rule, f"expected {words}, found {count}")


def unmatched(rule: str, branches: int, found: Any) -> EventError:
    """The error for a value that fits no branch of a union."""
    return quoting(rule, f"none of the {branches} branches matches ", excerpt(found))


def check_unique(items: list[Any]) -> None:
    """`uniqueItems`."""
    seen: dict[Hashable, int] = {}
    for index, item in enumerate(items):
        if (first := seen.setdefault(key(item), index)) != index:
            raise EventError("uniqueItems", f"items {first} and {index} are equal")
