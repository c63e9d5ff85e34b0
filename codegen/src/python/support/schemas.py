"""The loops behind the keywords that no type expresses, such as `oneOf` and `contains`.

The generator compiles each such schema to a function, which calls these with the functions of its subschemas. They
use loops and few calls, so that a value that nests to the limit stays within Python's recursion limit.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from contextvars import ContextVar
from copy import copy
from typing import Any

from .containers import STRICT
from .errors import EventError
from .patterns import Matcher
from .values import excerpt, expected, has_type, unmatched

Schema = Callable[[Any, int], None]
"""Takes a parsed value and a reading, and raises the first fault."""

# The value is kept with its outcome, so that no other value gets its `id`.
_outcomes: ContextVar[dict[tuple[Schema, int, int], tuple[Any, EventError | None]]] = ContextVar("outcomes")


def accepts(schema: Schema, value: Any, reading: int) -> bool:
    """Whether the schema finds no fault."""
    try:
        schema(value, reading)
    except EventError:
        return False
    return True


def remembered(schema: Schema) -> Schema:
    """Runs a schema once for each value in it, where branches that reach it again could take exponential time."""

    def check(value: Any, reading: int) -> None:
        if (outcomes := _outcomes.get(None)) is None:
            token = _outcomes.set({})
            try:
                return schema(value, reading)
            finally:
                _outcomes.reset(token)
        place = (schema, id(value), reading)
        if place not in outcomes:
            try:
                schema(value, reading)
                outcomes[place] = (value, None)
            except EventError as fault:
                outcomes[place] = (value, fault)
        if error := outcomes[place][1]:
            raise copy(error)

    return check


def check_part(schema: Schema, value: Any, step: str | int, reading: int) -> None:
    """Applies a schema to one member or item."""
    try:
        schema(value[step], reading)
    except EventError as error:
        error.within(step)
        raise


def check_items(
    value: list[Any], reading: int, prefix: Sequence[Schema], rest: Schema | None, but: Container[str | int] = ()
) -> None:
    """`prefixItems` and `items`, or `unevaluatedItems`."""
    for index in range(len(value)):
        schema = prefix[index] if index < len(prefix) else rest
        if schema and index not in but:
            check_part(schema, value, index, reading)


def check_contains(value: list[Any], reading: int, schema: Schema, least: int, most: int | None) -> None:
    """`contains`, `minContains` and `maxContains`."""
    found = sum(accepts(schema, item, STRICT) for item in value)
    if found < least and (reading == STRICT or sum(accepts(schema, item, reading) for item in value) < least):
        raise EventError("contains", f"expected at least {least} of the items to match, found {found}")
    if most is not None and found > most:
        raise EventError("maxContains", f"expected at most {most} of the items to match, found {found}")


def check_required(value: dict[str, Any], names: Iterable[str], trigger: str | None = None) -> None:
    """`required`, or with a trigger `dependentRequired`."""
    for name in names:
        if name not in value and trigger is None:
            raise EventError("required", f"the member {excerpt(name)} is missing")
        if name not in value and trigger in value:
            message = f"the member {excerpt(name)} is missing, which {excerpt(trigger)} requires"
            raise EventError("dependentRequired", message)


def check_names(value: dict[str, Any], reading: int, schema: Schema) -> None:
    """`propertyNames`."""
    for name in value:
        if not accepts(schema, name, reading):
            raise EventError("propertyNames", f"the name {excerpt(name)} is not allowed here").within(name)


def check_other_members(
    value: dict[str, Any],
    reading: int,
    declared: Container[str | int],
    patterns: Sequence[tuple[Matcher, Schema]] = (),
    rest: Schema | None = None,
    closed: str | None = None,
) -> None:
    """`patternProperties`, then `additionalProperties` or `unevaluatedProperties`. `closed` names a false one."""
    for name in value:
        schemas = [schema for matches, schema in patterns if matches(name)]
        if not schemas and name not in declared:
            if closed and reading == STRICT:
                raise EventError(closed, f"the member {excerpt(name)} is not allowed here").within(name)
            schemas = [rest] if rest else []
        for schema in schemas:
            check_part(schema, value, name, reading)


def check_union(
    value: Any,
    reading: int,
    rule: str,
    branches: Sequence[tuple[Schema, Sequence[str]]],
    tag: tuple[str, Mapping[str, int], str] | None = None,
) -> None:
    """`anyOf` or `oneOf`.

    Each branch comes with the types that it can accept. `tag` has the member that tells objects apart, the branch for
    each of its values, and those values in words.
    """
    first = None
    for index, (schema, _) in enumerate(branches):
        if accepts(schema, value, STRICT):
            if rule == "anyOf":
                return
            if first is not None:
                raise EventError(rule, f"expected exactly one branch to match, but {first} and {index} both do")
            first = index
    if first is not None:
        return
    if tag and type(value) is dict and type(value.get(tag[0])) is str:
        name, indices, words = tag
        if value[name] in indices:
            branches[indices[value[name]]][0](value, reading)
        elif reading == STRICT:
            raise expected(rule, words, value[name]).within(name)
        return
    for schema, _ in branches if reading != STRICT else ():
        if accepts(schema, value, reading):
            return
    of_its_type = [schema for schema, types in branches if has_type(value, *types)]
    if len(of_its_type) != 1:
        raise unmatched(rule, len(branches), value)
    of_its_type[0](value, reading)
