"""Events as pydantic fields and FastAPI bodies."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from events.light_switched.v1 import LightSwitched
from events.order_placed.v1 import Bank, OrderPlaced
from events.tree_grown.v1 import TreeGrown
from fastapi import FastAPI
from fastapi.testclient import TestClient
from pydantic import BaseModel, ValidationError

ORDER = {"order_id": "6f1c2b9e-0000-4d58-9b0c-7e5d4a3f2c1b", "total": 5, "placedAt": "2031-03-09T08:15:00.000000001Z"}


class Job(BaseModel):
    events: list[OrderPlaced | LightSwitched]
    refund_to: Bank | None = None


app = FastAPI()


@app.post("/orders")
def place(order: OrderPlaced) -> OrderPlaced:
    order.coupon = None
    return order


@app.post("/trees")
def grow(tree: TreeGrown) -> int:
    return len(tree.value)


def test_a_field_is_read_and_written_with_our_checks() -> None:
    job = {"events": [{**ORDER, "size": "huge"}, "on"], "refund_to": {"kind": "bank", "iban": "NO93"}}
    read = Job.model_validate_json(json.dumps(job))
    assert [type(event) for event in read.events] == [OrderPlaced, LightSwitched]
    assert json.loads(read.model_dump_json()) == read.model_dump() == job
    assert Job(events=read.events, refund_to=Bank(iban="NO93")) == read
    with pytest.raises(ValidationError, match=r"at /total: expected integer, found \"5\" \(type\)"):
        Job.model_validate({"events": [{**ORDER, "total": "5"}]})


def test_a_body_is_read_and_written_with_our_checks() -> None:
    client = TestClient(app)
    assert client.post("/orders", json=ORDER).json() == {**ORDER, "coupon": None}
    assert client.post("/trees", json=[[], [[]]]).json() == 2
    refused = client.post("/orders", json={**ORDER, "total": -1})
    assert refused.status_code == 422
    assert "at /total: expected at least 0, found -1 (minimum)" in refused.json()["detail"][0]["msg"]


def test_openapi_has_the_contracts_schema() -> None:
    schema = app.openapi()["paths"]["/orders"]["post"]["requestBody"]["content"]["application/json"]["schema"]
    assert schema["properties"]["total"] == {"type": "integer", "minimum": 0}


def test_the_package_needs_nothing_installed() -> None:
    subprocess.run([sys.executable, "-S", "-c", "import events.cloudevents"], cwd=Path(__file__).parent, check=True)
