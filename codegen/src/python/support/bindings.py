"""CloudEvents on HTTP and Kafka: the mode of a message, and attributes as headers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal
from urllib.parse import quote, unquote_to_bytes

from .errors import EventError
from .values import excerpt

Mode = Literal["structured", "http", "kafka"]
"""One JSON document, or the payload as the body with the attributes in HTTP's or Kafka's headers."""

Headers = Mapping[str, str] | Mapping[str, bytes] | Iterable[tuple[str | bytes, str | bytes | None]]
"""Headers as web frameworks and Kafka clients give them."""

_FAMILY = "application/cloudevents"
_PREFIXES: dict[Mode, str] = {"http": "ce-", "kafka": "ce_"}
_UNESCAPED = "".join(char for char in map(chr, range(0x21, 0x7F)) if char not in '"%')


@dataclass(frozen=True, kw_only=True, slots=True, repr=False)
class Message:
    """What goes to a transport."""

    headers: dict[str, str]
    body: bytes
    key: bytes | None = None
    """The partition key, for Kafka's key."""

    @property
    def kafka_headers(self) -> list[tuple[str, bytes]]:
        """The headers as Kafka clients take them."""
        return [(name, value.encode(errors="surrogateescape")) for name, value in self.headers.items()]


def essence(content_type: str) -> str:
    """A media type without its parameters, in lower case."""
    return content_type.partition(";")[0].strip().lower()


def header_pairs(headers: Headers | None) -> list[tuple[str, bytes]]:
    """Each header that has a value, with its name in lower case."""
    pairs = headers.items() if headers is not None and hasattr(headers, "items") else headers or ()
    return [(_bytes(name).decode(errors="replace").lower(), _bytes(it)) for name, it in pairs if it is not None]


def _bytes(text: str | bytes) -> bytes:
    return text.encode(errors="surrogatepass") if isinstance(text, str) else bytes(text)


def mode_of(headers: list[tuple[str, bytes]]) -> Mode:
    """The mode that the headers state. With none of CloudEvents' headers, the body is the whole event."""
    content_type = next((value for name, value in headers if name == "content-type"), b"").decode(errors="replace")
    if essence(content_type).startswith(_FAMILY):
        if essence(content_type) not in (_FAMILY, f"{_FAMILY}+json"):
            message = f"unsupported format {excerpt(content_type)}: only single CloudEvents in JSON are read"
            raise EventError("unsupported-format", message)
        return "structured"
    for start in ("specversion", ""):
        for mode, prefix in _PREFIXES.items():
            if any(name.startswith(prefix + start) for name, _ in headers):
                return mode
    return "structured"


def read_headers(headers: list[tuple[str, bytes]], mode: Mode) -> dict[str, str]:
    """The attributes of a message in a binary mode."""
    attributes: dict[str, str] = {}
    for header, value in headers:
        if header != "content-type" and not header.startswith(_PREFIXES[mode]):
            continue
        if header in attributes:
            raise EventError("header", f"the header {excerpt(header)} is repeated")
        if b"\n" in value or b"\r" in value:
            raise EventError("header", f"the header {excerpt(header)} has a line break in its value")
        try:
            attributes[header] = (_decode(value) if mode == "http" and header != "content-type" else value).decode()
        except UnicodeDecodeError:
            raise EventError("header", f"the header {excerpt(header)} is not UTF-8") from None
    if "content-type" in attributes:
        attributes[_PREFIXES[mode] + "datacontenttype"] = attributes.pop("content-type")
    return {header[3:]: value for header, value in attributes.items()}


def _decode(value: bytes) -> bytes:
    """Undoes double quoting, then percent-decodes once."""
    value = value.strip()
    if len(value) > 1 and value.startswith(b'"') and value.endswith(b'"'):
        value = re.sub(rb"\\(.)", rb"\1", value[1:-1])
    return unquote_to_bytes(value)


def write_headers(attributes: Mapping[str, str | int], mode: Mode) -> dict[str, str]:
    """The headers of a message in a binary mode."""
    headers = {}
    for name, value in attributes.items():
        text = str(value).lower() if isinstance(value, bool) else str(value)
        headers[_PREFIXES[mode] + name] = quote(text, _UNESCAPED) if mode == "http" else text
    return {**headers, "content-type": "application/json"}
