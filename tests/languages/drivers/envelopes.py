"""Sends and receives CloudEvents, with the generated code or with the `cloudevents` package. See `cloudevents.rs`."""

import json
import sys
from typing import Any

from cloudevents.core.bindings import http, kafka
from cloudevents.core.v1.event import CloudEvent
from shop.cloudevents import Mode, OrderPlacedV2, decode, encode

ATTRIBUTES = ["id", "source", "type", "subject", "correlationid"]


def send(is_ours: bool, mode: Mode, facts: dict[str, Any]) -> tuple[dict[str, str], bytes]:
    if is_ours:
        order, extensions = OrderPlacedV2.from_value(facts["data"]), {"correlationid": facts["correlationid"]}
        ours = encode(order, id=facts["id"], source=facts["source"], mode=mode, extensions=extensions)
        return ours.headers, ours.body
    attributes = {name: facts[name] for name in ATTRIBUTES}
    event = CloudEvent({**attributes, "datacontenttype": "application/json"}, facts["data"])
    if mode == "kafka":
        record = kafka.to_binary_event(event)
        return {name: value.decode() for name, value in record.headers.items()}, record.value
    message = http.to_binary_event(event) if mode == "http" else http.to_structured_event(event)
    return message.headers, message.body


def receive(is_ours: bool, mode: Mode, headers: dict[str, str], body: bytes) -> dict[str, Any]:
    if is_ours:
        ours = decode(body, headers)
        assert isinstance(ours.event, OrderPlacedV2), ours
        values = [ours.id, ours.source, ours.type, ours.subject, ours.extensions["correlationid"]]
        return {**dict(zip(ATTRIBUTES, values, strict=True)), "data": ours.event.to_value()}
    if mode == "kafka":
        binary = {name: value.encode() for name, value in headers.items()}
        event = kafka.from_kafka_event(kafka.KafkaMessage(binary, None, body))
    else:
        event = http.from_http_event(http.HTTPMessage(headers, body))
    return {**{name: event.get_attributes()[name] for name in ATTRIBUTES}, "data": event.get_data()}


for line in sys.stdin:
    request = json.loads(line)
    if "facts" in request:
        headers, body = send(request["is_ours"], request["mode"], request["facts"])
        print(json.dumps({"headers": headers, "body": body.decode()}))
    else:
        headers, body = request["message"]["headers"], request["message"]["body"].encode()
        print(json.dumps(receive(request["is_ours"], request["mode"], headers, body)))
