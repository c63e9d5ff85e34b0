"""The bases of the generated classes."""

from __future__ import annotations

import dataclasses
import enum
import json
from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Final, Literal

from .containers import TOLERANT
from .errors import REDACTED, EventError, Secrets
from .parsing import read_document
from .writing import Writable, write

if TYPE_CHECKING:
    from typing_extensions import Self

    from .contracts import Contract


class Absent(enum.Enum):
    """The type of `ABSENT`."""

    ABSENT = "absent"

    def __bool__(self) -> Literal[False]:
        return False

    def __repr__(self) -> str:
        return "ABSENT"


ABSENT: Final = Absent.ABSENT
"""The value of an optional member that is left out. `None` is JSON's `null`."""


class _NoMembers(Mapping[str, Any]):
    __slots__ = ()

    def __getitem__(self, name: str) -> Any:
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        return iter(())

    def __len__(self) -> int:
        return 0


NO_MEMBERS: Final = _NoMembers()
"""What most records have as their unknown members, in place of an empty `dict` each."""


class Model(Writable):
    """Any generated class but an enum."""

    __slots__ = ()
    __dataclass_fields__: ClassVar[dict[str, Any]]
    _HIDDEN: ClassVar[Collection[str]] = ()
    """The fields that `repr` does not show."""
    _SECRETS: ClassVar[Secrets] = {}

    @classmethod
    def _read(cls, data: Any, reading: int, depth: int) -> Self:
        raise NotImplementedError

    @classmethod
    def _read_whole(cls, data: Any, reading: int) -> Self:
        return cls._read(data, reading, 0)

    @classmethod
    def _refusal(cls, error: EventError | RecursionError) -> EventError:
        """The error as it leaves the package."""
        if isinstance(error, RecursionError):
            error = EventError("limit", "the value is nested too deeply for this schema")
        contract: Contract | None = getattr(cls, "CONTRACT", None)
        if contract:
            error.event, error.version = contract.id, contract.version
        error.hide(cls._SECRETS)
        error.__context__ = None
        return error

    @classmethod
    def _checked(cls, value: Any, reading: int) -> tuple[str, Self]:
        """Writes a value, and reads the text as this class."""
        try:
            text = write(value)
            return text, read_document(text, cls._read_whole, reading)
        except (EventError, RecursionError) as error:
            raise cls._refusal(error) from None

    @classmethod
    def from_value(cls, value: object) -> Self:
        """Reads tolerantly what `json.loads` gives.

        Raises:
            EventError: If the value breaks the contract.
        """
        return cls._checked(value, TOLERANT)[1]

    def to_value(self) -> Any:
        """Checks this tolerantly, and gives what `json.dumps` takes.

        Raises:
            EventError: If it breaks the contract.
        """
        return json.loads(self._checked(self, TOLERANT)[0])

    @classmethod
    def __get_pydantic_core_schema__(cls, _source: object, _handler: object) -> dict[str, Any]:
        return {
            "type": "function-plain",
            "function": {"type": "no-info", "function": cls.from_value},
            "serialization": {"type": "function-plain", "function": cls._serialize},
        }

    @classmethod
    def _serialize(cls, value: object) -> Any:
        # In a union, pydantic tries each member's function on every value.
        if not isinstance(value, cls):
            raise TypeError(f"expected {cls.__name__}, found {type(value).__name__}")
        return value.to_value()

    @classmethod
    def __get_pydantic_json_schema__(cls, _schema: object, _handler: object) -> dict[str, Any]:
        contract: Contract | None = getattr(cls, "CONTRACT", None)
        return {"title": cls.__name__, **(contract.inlined_schema() if contract else {})}

    def __repr__(self) -> str:
        shown = []
        for field in dataclasses.fields(self):
            value = getattr(self, field.name)
            if field.default_factory is not dataclasses.MISSING and not value:
                continue
            if field.name in self._HIDDEN:
                shown.append(f"{field.name}={REDACTED}")
            elif value is not ABSENT:
                shown.append(f"{field.name}={value!r}")
        return f"{type(self).__name__}({', '.join(shown)})"


class Record(Model):
    """An object with declared members."""

    __slots__ = ()
    _FIELDS: ClassVar[Mapping[str, str]] = {}
    """The field for each member."""
    _OUTER_TAGS: ClassVar[Mapping[str, str]] = {}
    """The members that select the unions around this one's own, and their values."""

    def _unwrap(self) -> dict[str, Any]:
        members: dict[str, Any] = dict(self._OUTER_TAGS)
        for name, field in self._FIELDS.items():
            if (value := getattr(self, field)) is not ABSENT:
                members[name] = value
        for name, value in getattr(self, "unknown_members", {}).items():
            if name in self._FIELDS or name in self._OUTER_TAGS:
                message = "the member is declared, so it cannot be among the extra ones"
                raise EventError("unique-keys", message).within(name)
            members[name] = value
        return members


class Items(Model):
    """An array whose first items have types of their own."""

    __slots__ = ()

    def _unwrap(self) -> list[Any]:
        items = [getattr(self, name) for name in self.__dataclass_fields__ if name.startswith("item_")]
        items += getattr(self, "more_items", ())
        while items and items[-1] is ABSENT:
            items.pop()
        if ABSENT in items:
            raise EventError("prefixItems", "the item is absent, but a later one is set").within(items.index(ABSENT))
        return items


class Wrapper(Model):
    """A payload that is no record, under `value`."""

    __slots__ = ()
    value: Any

    def _unwrap(self) -> Any:
        return self.value


@dataclasses.dataclass(kw_only=True, slots=True)
class UnknownVariant(Writable):
    """A variant of a tagged union that this version does not know. It can be read, but not written strictly."""

    union_tag: str
    members: dict[str, Any] = dataclasses.field(repr=False)
    """All its members, with the tag. No contract says which are sensitive, so `repr` shows none."""

    def _unwrap(self) -> dict[str, Any]:
        return self.members


def refuse_newer(value: Any, newer: Mapping[type, Collection[str]]) -> None:
    """Refuses the members of shared types that only a newer minor than the event's declares."""
    names = newer.get(type(value), ())
    if isinstance(value, Wrapper):
        refuse_newer(value.value, newer)
        return
    parts = value._unwrap() if isinstance(value, Model) else value
    for step, part in parts.items() if type(parts) is dict else enumerate(parts) if type(parts) is list else ():
        try:
            if step in names:
                message = "this event refers to a version of the type that has no such member"
                raise EventError("additionalProperties", message)
            refuse_newer(part, newer)
        except EventError as error:
            error.within(step)
            raise
