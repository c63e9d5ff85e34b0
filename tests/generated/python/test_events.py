"""The generated classes, as a program uses them."""

import dataclasses
import json
import pickle
import traceback
from typing import Any
from uuid import UUID

import pytest
from events import ABSENT, EventError, UnknownVariant
from events.light_switched.v1 import LightSwitched
from events.order_placed.v1 import Bank, Cash, Cents, OrderPlaced, Place, Size
from events_versioned import EventError as VersionedError
from events_versioned.sale_stayed.v1 import SaleStayed

ID = UUID("6f1c2b9e-0000-4d58-9b0c-7e5d4a3f2c1b")


def order(**members: Any) -> str:
    return json.dumps({"order_id": str(ID), "total": 5, **members}, separators=(",", ":"))


def test_an_event_is_a_dataclass_with_slots_and_keywords_only() -> None:
    event = OrderPlaced(order_id=ID, total=Cents(5), method=Bank(iban="NO93"), place=Place(item_0=1.5, item_1=2))
    assert event.to_json().decode() == order(place=[1.5, 2], method={"kind": "bank", "iban": "NO93"})
    assert OrderPlaced.from_json(event.to_json()) == event == pickle.loads(pickle.dumps(event))
    assert all(field.kw_only for field in dataclasses.fields(event)) and not hasattr(event, "__dict__")


def test_absent_is_not_none() -> None:
    absent, null = OrderPlaced.from_json(order()), OrderPlaced.from_json(order(coupon=None))
    assert absent.coupon is ABSENT and null.coupon is None and not absent.coupon
    assert (absent.to_json().decode(), null.to_json().decode()) == (order(), order(coupon=None))


def test_a_payload_that_is_no_object_is_under_value() -> None:
    assert LightSwitched.from_json('"on"').value is LightSwitched.Value.ON
    assert LightSwitched(value=LightSwitched.Value.OFF).to_json() == b'"off"'


def test_a_tolerant_reading_keeps_what_it_does_not_know() -> None:
    data = order(size="huge", method={"kind": "card", "last": 4}, gift=True)
    event = OrderPlaced.from_json(data)
    assert isinstance(event.size, Size) and (event.size.value, event.size.is_known) == ("huge", False)
    assert event.method == UnknownVariant(union_tag="card", members={"kind": "card", "last": 4})
    assert event.to_value() == json.loads(data)
    for strict in (event.to_json, event.validate, lambda: OrderPlaced.from_json_strict(data)):
        with pytest.raises(EventError, match=r'at /size: expected one of "large", "small", found "huge" \(enum\)'):
            strict()


def test_a_closed_object_drops_what_it_does_not_know() -> None:
    assert OrderPlaced.from_json(order(method={"kind": "cash", "till": 1})).method == Cash()
    with pytest.raises(EventError, match=r"at /method/till: .* \(additionalProperties\)"):
        OrderPlaced.from_json_strict(order(method={"kind": "cash", "till": 1}))


@pytest.mark.parametrize(
    ("version", "rule"),
    [("1.3.0", None), ("1", None), (None, None), ("1.2", "maxLength"), ("2.0.0", "version"), ("1.x", "version")],
)
def test_only_a_newer_minor_may_pass_a_limit(version: str | None, rule: str | None) -> None:
    try:
        assert OrderPlaced.from_json_at(order(coupon="WINTER"), version).coupon == "WINTER" and rule is None
    except EventError as error:
        assert error.rule == rule


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ('{"size":1,"total":-1}', "at /size: expected string, found 1 (type)"),
        ('{"total":-1,"size":1}', "at /total: expected at least 0, found -1 (minimum)"),
        ('{"other":1e999,"size":1}', "at /other: 1e999 is past the range of f64 (range)"),
        ('{"total":1,"coupon":"a","card":"1234"}', "the required member `order_id` is missing (required)"),
        (order(card="1234"), "`method` is missing, which `card` requires (dependentRequired)"),
        (order(card="1234", coupon="a", method={"kind": "cash"}), "the value is one that the schema rules out (not)"),
        (order(method={}), "at /method: the required member `kind` is missing (required)"),
        (order(contact={"email": "a"}), 'at /contact: none of the 2 branches matches {"email":"a"} (anyOf)'),
        (order(place=[1]), "at /place: expected at least 2 items, found 1 (minItems)"),
        ('{"place":[1,\n]}', "at /place/1: expected a value, found ']' at line 2, column 1 (json)"),
        ('{"place":[1 2]}', "at /place: expected `,` or `]`, found '2' at line 1, column 13 (json)"),
        ('{"total":-1,"size":NaN}', "at /total: expected at least 0, found -1 (minimum)"),
        ('{"size":"\\udc00","total":-1}', "at /size: expected both halves of a surrogate pair"),
        ('{"total":-1,"size":"\\udc00"}', "at /total: expected at least 0, found -1 (minimum)"),
        ('{"total":[1,]}', "at /total: expected a value, found ']' at line 1, column 13 (json)"),
        ('{"total":1.}', "at /total: expected a digit, found '}' at line 1, column 12 (json)"),
        ('{"contact":{"phone":', "at /contact: expected a value, found the end of the text"),
        ('{"total":1', "expected `,` or `}`, found the end of the text at line 1, column 11 (json)"),
        ('{"total":1} x', "the required member `order_id` is missing (required)"),
        pytest.param('{"total":' + "[" * 128 + "]" * 128 + "}", "at /total: arrays and objects nest", id="deep"),
        ('{"method":{"kind" 1}}', "at /method: expected `:`, found '1' at line 1, column 19 (json)"),
    ],
)
def test_the_first_fault_in_the_text_is_named(data: str, words: str) -> None:
    with pytest.raises(ValueError) as caught:
        OrderPlaced.from_json(data)
    assert str(caught.value).startswith(f"order.placed 1.2.0: {words}")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_sensitive_value_is_in_no_repr_and_no_error() -> None:
    secret = "4711x"
    event = OrderPlaced(order_id=ID, total=Cents(5), card=secret)
    assert repr(event) == f"OrderPlaced(order_id={ID!r}, total=5, card=<redacted>)"
    for refused in (event.to_json, lambda: OrderPlaced.from_json(order(card=secret))):
        with pytest.raises(EventError, match=r"at /card: expected a match of .*, found <redacted>") as caught:
            refused()
        assert secret not in repr(caught.value) + "".join(traceback.format_exception(caught.value))


@pytest.mark.parametrize(
    ("price", "pointer"),
    [({"currency": "CHF"}, "/price/currency"), ({"note": "a"}, "/price/note"), ({"cents": 1500}, "/price/cents")],
)
def test_an_event_holds_a_shared_type_to_its_own_minor(price: dict[str, object], pointer: str) -> None:
    event = SaleStayed.from_json_at(json.dumps({"price": {"cents": 1, "currency": "EUR", **price}}), "1.1")
    with pytest.raises(VersionedError) as caught:
        event.to_json()
    assert caught.value.pointer == pointer
