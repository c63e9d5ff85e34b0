"""Enums that are open: a value that the contract does not list becomes a member with no name."""

from __future__ import annotations

import enum
from typing import TYPE_CHECKING, Any, TypeVar

from .containers import STRICT, raw
from .values import key

if TYPE_CHECKING:
    from typing_extensions import Self

_Enum = TypeVar("_Enum", bound="OpenEnum")


class OpenEnum(enum.Enum):
    """What both kinds of enum have."""

    @property
    def is_known(self) -> bool:
        """Whether the contract lists the value."""
        return bool(self._name_)

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self._name_}" if self.is_known else f"{type(self).__name__}({self.value!r})"

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return (getattr, (type(self), self._name_)) if self.is_known else (type(self), (self.value,))


class StringEnum(str, OpenEnum):
    """An enum of strings. Each member is its string."""

    __str__ = str.__str__
    __repr__ = OpenEnum.__repr__

    @classmethod
    def _missing_(cls, value: object) -> StringEnum | None:
        if not isinstance(value, str):
            return None
        member = str.__new__(cls, value)
        member._name_, member._value_ = "", value
        return member


class ValueEnum(OpenEnum):
    """An enum of any JSON values."""

    _value_: Any
    _json: Any

    def __new__(cls, value: Any) -> Self:
        # `enum` compares `_value_`, and would take `True` for `1`.
        member = object.__new__(cls)
        member._value_, member._json = ("json", key(value)), value
        return member

    @property
    def value(self) -> Any:
        """The JSON value."""
        return raw(self._json, STRICT, 0)

    @classmethod
    def _missing_(cls, value: object) -> Any:
        member = object.__new__(cls)
        member._name_, member._value_, member._json = "", ("json", key(value)), value
        return cls._value2member_map_.get(member._value_, member)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._value_ == other._value_

    def __hash__(self) -> int:
        return hash(self._value_)


def by_key(members: type[_Enum]) -> dict[Any, _Enum]:
    """An enum's members by the `key` of their values. That of a string is the string."""
    return {key(member._json if isinstance(member, ValueEnum) else member.value): member for member in members}
