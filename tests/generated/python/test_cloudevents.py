"""Events in and out of CloudEvents."""

import base64
import json
from datetime import datetime, timezone
from typing import Any
from uuid import UUID

import pytest
from events import EventError
from events.cloudevents import Mode, UnknownEvent, decode, encode
from events.order_placed.v1 import Cents, OrderPlaced

ID = "6f1c2b9e-0000-4d58-9b0c-7e5d4a3f2c1b"
ORDER = OrderPlaced(order_id=UUID(ID), total=Cents(5))
PAYLOAD = {"order_id": ID, "total": 5}
NOON = datetime(2031, 3, 9, 12, tzinfo=timezone.utc)


def document(**members: Any) -> str:
    core = {"specversion": "1.0", "id": "e1", "source": "/shop", "type": "order.placed.v1", "data": PAYLOAD}
    return json.dumps({name: value for name, value in {**core, **members}.items() if value is not ...})


def test_the_structured_mode_has_the_contracts_attributes() -> None:
    message = encode(ORDER, source="/shop", id="e1", time=NOON)
    attributes = {"time": "2031-03-09T12:00:00Z", "subject": ID, "dataversion": "1.2.0", "partitionkey": ID}
    assert json.loads(message.body) == json.loads(document(**attributes, datacontenttype="application/json"))
    assert (message.headers["content-type"], message.key) == (
        "application/cloudevents+json; charset=utf-8",
        ID.encode(),
    )


@pytest.mark.parametrize(
    ("mode", "header", "value"), [("http", "ce-subject", "%C3%A9%20%22%25"), ("kafka", "ce_subject", 'é "%')]
)
def test_a_binary_mode_has_attributes_as_headers(mode: Mode, header: str, value: str) -> None:
    message = encode(ORDER, source="/shop", mode=mode, time=NOON, subject='é "%', extensions={"again": True})
    assert (message.headers[header], message.body) == (value, ORDER.to_json())
    for received in (decode(message.body, message.headers), decode(message.body, message.kafka_headers)):
        assert (received.event, received.subject, received.time, received.version) == (ORDER, 'é "%', NOON, "1.2.0")
        assert received.extensions == {"partitionkey": ID, "again": "true"}


def test_headers_may_be_bytes_as_asgi_gives_them() -> None:
    message = encode(ORDER, source="/shop", mode="http")
    assert decode(message.body, [(name.encode(), value) for name, value in message.kafka_headers]).event == ORDER


def test_only_an_attribute_from_a_sensitive_payload_is_redacted() -> None:
    with pytest.raises(EventError, match="my shop"):
        encode(ORDER, source="my shop")
    with pytest.raises(EventError) as refusal:
        encode(ORDER, source="/shop", subject="4711\n")
    assert refusal.value.pointer == "/subject" and "4711" not in str(refusal.value)


def test_parsed_json_is_pointed_to_from_value() -> None:
    parsed: Any = PAYLOAD
    with pytest.raises(TypeError, match="found dict; `from_value`"):
        OrderPlaced.from_json(parsed)


def test_an_unknown_mode_is_named() -> None:
    mode: Any = "binary"
    with pytest.raises(ValueError, match="the mode must be one of .*'kafka'.*, not 'binary'"):
        encode(ORDER, source="/shop", mode=mode)


@pytest.mark.parametrize("members", [{"type": "order.placed.v2"}, {"type": "order.lost.v1", "data": ...}])
def test_an_unknown_event_is_a_value(members: dict[str, Any]) -> None:
    event = decode(document(**members), {"X-Hop": "1"}).event
    assert isinstance(event, UnknownEvent)
    assert (event.message.body.decode(), event.message.headers) == (document(**members), {"x-hop": "1"})


def test_the_version_decides_the_reading() -> None:
    data = {**PAYLOAD, "coupon": "WINTER"}
    for lenient in (document(data=data), document(data=data, dataversion="1.3.0"), document(data=data, minorversion=3)):
        assert isinstance(decode(lenient).event, OrderPlaced)
        with pytest.raises(EventError, match="maxLength"):
            decode(lenient, strict=True)
    with pytest.raises(EventError, match=r"order.placed 1.2.0: at /coupon: .* \(maxLength\)"):
        decode(document(data=data, dataversion="1.2.0"))


def test_data_may_be_in_base64() -> None:
    assert decode(document(data=..., data_base64=base64.b64encode(ORDER.to_json()).decode())).event == ORDER


@pytest.mark.parametrize(
    ("body", "headers", "rule"),
    [
        ("[]", [], "type"),
        ("{", [], "json"),
        (document(id=...), [], "required"),
        (document(id=""), [], "non-empty"),
        (document(id="a\n"), [], "string"),
        (document(source="a b"), [], "uri-reference"),
        (document(specversion="0.3"), [], "specversion"),
        (document(time="noon"), [], "timestamp"),
        (document(data=...), [], "data"),
        (document(data_base64="e30="), [], "data"),
        (document(data=..., data_base64="e30"), [], "base64"),
        (document(data="a", datacontenttype="text/plain"), [], "datacontenttype"),
        (document(), [("content-type", "application/cloudevents+avro")], "unsupported-format"),
        ("{}", [("ce-id", "1"), ("CE-ID", "2")], "header"),
        ("{}", [("ce-id", "%ff")], "header"),
    ],
)
def test_a_broken_message_is_refused(body: str, headers: list[tuple[str, str]], rule: str) -> None:
    with pytest.raises(EventError) as caught:
        decode(body, headers)
    assert caught.value.rule == rule


@pytest.mark.parametrize("extensions", [{"Hop": "a"}, {"id": "a"}, {"hop": "a\r\nb"}, {"hop": 2**31}])
def test_an_ill_formed_extension_is_not_written(extensions: dict[str, str | int]) -> None:
    with pytest.raises(EventError, match=r"\(extension\)"):
        encode(ORDER, source="/shop", mode="kafka", extensions=extensions)
