"""Puts an event in a CloudEvent, and takes it out of one."""

from __future__ import annotations

from base64 import b64decode
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timezone
from typing import Any, Generic, TypeVar, get_args
from uuid import uuid4

from . import bindings
from .attributes import CORE, check_attributes, check_extension, name_and_version
from .bindings import Headers, Message, Mode
from .containers import STRICT, members, raw
from .contracts import WireVersion, at_pointer, version_text
from .errors import EventError
from .events import Event
from .parsing import parse, read_document, too_large
from .scalars import mismatch, timestamp
from .timestamps import timestamp_text
from .values import excerpt
from .writing import write

MAX_MESSAGE_BYTES = 16 << 20
_DATA = ("data", "data_base64")
_FROM_PAYLOAD = ("/subject", "/partitionkey")

_Event_co = TypeVar("_Event_co", covariant=True)


@dataclass(frozen=True, kw_only=True, slots=True)
class UnknownEvent:
    """A type or a major version that the program does not know."""

    type: str
    message: Message = field(repr=False)
    """The message as it came, with the names of its headers in lower case."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Envelope(Generic[_Event_co]):
    """An event with its attributes."""

    event: _Event_co
    id: str
    source: str
    type: str
    version: str
    """The version that the message states, with `x` for each part that it lacks."""
    time: datetime | None
    subject: str | None = field(repr=False)
    extensions: dict[str, Any] = field(repr=False)
    """All other attributes. In a binary mode each is a string."""


def encode(
    event: Event,
    *,
    source: str,
    mode: Mode = "structured",
    id: str | None = None,
    time: datetime | None = None,
    subject: str | None = None,
    extensions: Mapping[str, str | int] | None = None,
) -> Message:
    """Checks an event strictly, and writes it as a CloudEvent.

    The id is a random UUID and the time is now, unless they are given. The subject and the extension `partitionkey`
    come from the members that the contract points to, unless they are given.

    Raises:
        EventError: If the event breaks its contract, or CloudEvents does not allow an attribute.
    """
    if mode not in get_args(Mode):
        raise ValueError(f"the mode must be one of {get_args(Mode)}, not {mode!r}")
    contract, body = event.CONTRACT, event.to_json()
    payload = parse(body) if contract.subject or contract.partition_key else None
    core = {
        "specversion": "1.0",
        "id": str(uuid4()) if id is None else id,
        "source": source,
        "type": f"{contract.cloudevents_type}.v{contract.version.partition('.')[0]}",
        "time": timestamp_text(time or datetime.now(timezone.utc)),
        "subject": _text_at(payload, contract.subject) if subject is None else subject,
        "dataversion": contract.version,
    }
    others = {"partitionkey": _text_at(payload, contract.partition_key), **(extensions or {})}
    attributes = {name: value for name, value in {**core, **others}.items() if value is not None}
    try:
        for name in others.keys() & attributes.keys():
            check_extension(name, others[name])
        check_attributes(attributes)
    except EventError as error:
        may_be_secret = event._SECRETS and error.pointer in _FROM_PAYLOAD
        raise event._refusal(error.redacted() if may_be_secret else error) from None
    key = str(attributes["partitionkey"]).encode() if "partitionkey" in attributes else None
    if mode != "structured":
        return Message(headers=bindings.write_headers(attributes, mode), body=body, key=key)
    start = write({**attributes, "datacontenttype": "application/json"}).removesuffix("}")
    headers = {"content-type": "application/cloudevents+json; charset=utf-8"}
    return Message(headers=headers, body=b'%s,"data":%s}' % (start.encode(), body), key=key)


def _text_at(payload: Any, pointer: str | None) -> str | None:
    value = None if pointer is None else at_pointer(payload, pointer)
    if value is None or isinstance(value, list | dict):
        return None
    return (value if isinstance(value, str) else write(value)) or None


class Dispatcher:
    """Finds a message's class by its type and version."""

    def __init__(self, classes: Iterable[type[Event]]) -> None:
        """Takes each event's majors from the oldest on."""
        self._classes: dict[str, list[type[Event]]] = {}
        for event in classes:
            for name in {event.CONTRACT.cloudevents_type, event.CONTRACT.oep41_type or event.CONTRACT.cloudevents_type}:
                self._classes.setdefault(name, []).insert(0, event)

    def decode(self, body: bytes | str | None, headers: Headers | None, strict: bool, limit: int) -> Envelope[Any]:
        """Reads a CloudEvent in any mode."""
        pairs = bindings.header_pairs(headers)
        data = body.encode(errors="surrogatepass") if isinstance(body, str) else body or b""
        if len(data) > limit:
            raise too_large(len(data), limit)
        mode = bindings.mode_of(pairs)
        document = _document(data) if mode == "structured" else bindings.read_headers(pairs, mode)
        attributes = {name: value for name, value in document.items() if value is not None and name not in _DATA}
        check_attributes(attributes)
        if document.get("data_base64") is not None and "data" in document:
            raise EventError("data", "`data` and `data_base64` exclude each other").within("data_base64")
        name, version = name_and_version(attributes)
        event: Event | UnknownEvent
        if found := self._find(name, version):
            event = _payload(found[0], STRICT if strict else found[1], document, data, mode)
        else:
            kept = {header: value.decode(errors="surrogateescape") for header, value in pairs}
            event = UnknownEvent(type=attributes["type"], message=Message(headers=kept, body=data))
        return Envelope(
            event=event,
            id=attributes["id"],
            source=attributes["source"],
            type=attributes["type"],
            version=version_text(version),
            time=timestamp(attributes["time"]) if "time" in attributes else None,
            subject=attributes.get("subject"),
            extensions=members(attributes, raw, STRICT, -1, CORE),
        )

    def _find(self, name: str, version: WireVersion) -> tuple[type[Event], int] | None:
        for event in self._classes.get(name, ()):
            if (reading := event.CONTRACT._reading_of(version)) is not None:
                return event, reading
        return None


def _document(body: bytes) -> dict[str, Any]:
    try:
        document = parse(body, depth=-1)
    except EventError as error:
        # It is not yet known whose payload this is, or what in it is sensitive.
        raise EventError(error.rule, error.redacted().message) from None
    if type(document) is not dict:
        raise mismatch("object", document).redacted()
    return document


def _payload(event: type[Event], reading: int, document: Mapping[str, Any], body: bytes, mode: Mode) -> Event:
    """Reads the payload from a structured message's document, or else from the body."""
    content_type = document.get("datacontenttype") or "application/json"
    kind = bindings.essence(content_type).partition("/")[2]
    try:
        if kind != "json" and not kind.endswith("+json"):
            raise EventError("datacontenttype", f"expected JSON data, found {excerpt(content_type)}")
        if mode == "structured" and "data" in document:
            if len(body) <= event.CONTRACT.max_bytes:
                return event._read_whole(document["data"], reading)
            body = write(document["data"]).encode()
        elif mode == "structured":
            body = _from_base64(document.get("data_base64") or "")
        if not body:
            raise EventError("data", "the event has no data")
        return read_document(body, event._read_whole, reading, event.CONTRACT.max_bytes)
    except (EventError, RecursionError) as error:
        raise event._refusal(error) from None


def _from_base64(text: Any) -> bytes:
    try:
        return b64decode(text, validate=True)
    except (TypeError, ValueError):
        raise EventError("base64", "not padded base64").within("data_base64") from None
