"""What every event's class has."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar

from .containers import STRICT, TOLERANT
from .contracts import Contract
from .errors import EventError
from .models import Model
from .parsing import read_document, too_large

if TYPE_CHECKING:
    from typing_extensions import Self


class Event(Model):
    """The class of one version of an event. Reading and writing it checks the contract, and constructing it does not.

    Each method raises `EventError`, which is a `ValueError`, for the first fault that it finds.
    """

    __slots__ = ()
    CONTRACT: ClassVar[Contract]

    @classmethod
    def from_json_strict(cls, data: bytes | str) -> Self:
        """Reads exactly the payloads that the contract accepts."""
        return cls._from_json(data, STRICT)

    @classmethod
    def from_json(cls, data: bytes | str) -> Self:
        """Reads what the contract accepts, and also unknown members, enum values and variants."""
        return cls._from_json(data, TOLERANT)

    @classmethod
    def from_json_at(cls, data: bytes | str, version: str | None) -> Self:
        """Reads a payload that was written at `version`, such as `"1.2.0"` or `"1.2"`.

        A minor version may relax a bound, a length or a pattern. So if the writer's minor is newer than this class's,
        or is unknown, those are not checked. Otherwise this reads as `from_json` does.
        """
        try:
            reading = cls.CONTRACT._require_reading(version)
        except EventError as error:
            error.event, error.version = cls.CONTRACT.id, cls.CONTRACT.version
            raise
        return cls._from_json(data, reading)

    @classmethod
    def _from_json(cls, data: bytes | str, reading: int) -> Self:
        try:
            return read_document(data, cls._read_whole, reading, cls.CONTRACT.max_bytes)
        except (EventError, RecursionError) as error:
            raise cls._refusal(error) from None

    def validate(self) -> None:
        """Checks the event strictly against its contract."""
        self._checked(self, STRICT)

    def to_json(self) -> bytes:
        """Checks the event strictly against its contract, and writes it as compact JSON in UTF-8."""
        if self.CONTRACT.status == "removed":
            raise self._refusal(EventError("status", "this version is removed: it can be read, but not written"))
        data = self._checked(self, STRICT)[0].encode()
        if len(data) > self.CONTRACT.max_bytes:
            raise self._refusal(too_large(len(data), self.CONTRACT.max_bytes))
        return data
