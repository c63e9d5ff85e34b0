"""Picks the variant of a union that has no tag."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from .containers import STRICT, TOLERANT
from .schemas import Schema, accepts
from .values import has_type, key, keys, unmatched

Step = Callable[[Any], Iterable[Any]]
"""Gives some parts of a value."""

_FLAWS = ("tag", "constant", "range", "unlisted", "undeclared")
"""From the worst to the mildest."""


class Mark(NamedTuple):
    """What a branch expects at one place in a value, and the flaw of a value that misses it."""

    flaw: str
    path: Sequence[str | int | Step]
    is_missed: Callable[[Any], bool]

    def is_missed_by(self, value: Any) -> bool:
        """Whether any part at the end of the path misses it."""
        parts = [value]
        for step in self.path:
            parts = [inner for part in parts for inner in _follow(step, part)]
        return any(map(self.is_missed, parts))


def _follow(step: str | int | Step, value: Any) -> Iterable[Any]:
    if isinstance(step, str):
        return [value[step]] if type(value) is dict and step in value else []
    if isinstance(step, int):
        return value[step : step + 1] if type(value) is list else []
    return step(value)


def members_but(*names: str) -> Step:
    """Each member but these."""
    return lambda value: [value[name] for name in value if name not in names] if type(value) is dict else []


def items_from(index: int) -> Step:
    """Each item from this one on."""
    return lambda value: value[index:] if type(value) is list else []


def tagged(name: str, *tags: str) -> Step:
    """The object itself, if this member has one of these values."""
    return lambda value: [value] if type(value) is dict and value.get(name) in tags else []


def unlisted(types: Sequence[str], *values: Any) -> Callable[[Any], bool]:
    """Tests for a value of these types that is none of these values."""
    listed = keys(*values)
    return lambda value: has_type(value, *types) and key(value) not in listed


def outside(least: int, most: int) -> Callable[[Any], bool]:
    """Tests for an integer outside this range."""
    return lambda value: has_type(value, "integer") and not least <= value <= most


def present(_value: Any) -> bool:
    """Tests for any value at all."""
    return True


def pick(value: Any, reading: int, branches: Sequence[tuple[Schema, Sequence[Mark]]]) -> int:
    """Of the branches that accept the value, the one with the fewest of the worst flaws, and of equals the first."""
    for index, (schema, marks) in enumerate(branches):
        if accepts(schema, value, STRICT) and not any(it.flaw == "range" and it.is_missed_by(value) for it in marks):
            return index

    def flaws(index: int) -> tuple[int, ...]:
        schema, marks = branches[index]
        found = [mark.flaw for mark in marks if mark.is_missed_by(value)]
        return (not accepts(schema, value, STRICT), *map(found.count, _FLAWS), not accepts(schema, value, TOLERANT))

    candidates = [index for index, (schema, _) in enumerate(branches) if accepts(schema, value, reading)]
    if not candidates:
        raise unmatched("anyOf", len(branches), value)
    return min(candidates, key=flaws)
