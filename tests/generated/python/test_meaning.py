"""Values on which Python's own meaning differs from that of the contract, and of Rust."""

import copy
import json
import pickle
from datetime import datetime, timedelta, timezone
from typing import Any
from uuid import UUID

import pytest
from events import ABSENT, Event, EventError
from events.filter_saved.v1 import FilterSaved
from events.names_clashed.v1 import NamesClashed
from events.numbers_read.v1 import Level, NumbersRead
from events.support import timestamp_text
from events.texts_read.v1 import TextsRead
from events.tree_grown.v1 import TreeGrown


def fault(event: type[Event], data: bytes | str) -> tuple[str, str] | None:
    try:
        event.from_json_strict(data)
    except EventError as error:
        return error.pointer, error.rule
    return None


@pytest.mark.parametrize(
    ("member", "text", "written"),
    [
        ("signed", "-9223372036854775808", None),
        ("unsigned", "18446744073709551615", None),
        ("signed", "1.0", "1"),
        ("signed", "9007199254740993.0", "9007199254740993"),
        ("signed", "1e2", "100"),
        ("signed", "3." + "0" * 38 + "1", "3"),
        ("signed", "4." + "0" * 37 + "1", "4"),
        ("share", "0.3", None),
        ("share", "0.29999999999999999999", "0.3"),
        ("price", "19.99", None),
        ("price", "20", None),
        ("price", "1e300", "1e+300"),
        ("level", "1.0", "1"),
        ("level", "true", None),
        ("level", "0.10000000000000000001", None),
        ("set", "[1,true,[0],[false],{},[]]", None),
        ("any", '{"a":[18446744073709551615,0.5,null]}', None),
    ],
)
def test_a_number_is_kept(member: str, text: str, written: str | None) -> None:
    event = NumbersRead.from_json_strict(f'{{"{member}":{text}}}')
    assert event.to_json().decode() == f'{{"{member}":{written or text}}}'


@pytest.mark.parametrize(
    ("member", "text", "rule"),
    [
        ("signed", "9223372036854775808", "range"),
        ("unsigned", "18446744073709551616", "range"),
        ("unsigned", "-1", "minimum"),
        ("signed", "1e400", "range"),
        ("signed", "9" * 5000, "range"),
        ("signed", "1.0000000000000000001", "type"),
        ("signed", "3." + "0" * 37 + "1", "type"),
        ("signed", "true", "type"),
        ("flag", "1", "type"),
        ("share", "false", "type"),
        ("share", "0", "exclusiveMinimum"),
        ("share", "0.30000000000000000001", "maximum"),
        ("share", "1e400", "range"),
        ("share", "NaN", "json"),
        ("any", "-Infinity", "json"),
        ("any", "1e99999999999999999999999", "range"),
        ("any", "9" * 400, "range"),
        ("price", "19.991", "multipleOf"),
        ("price", "1e-400", "multipleOf"),
        ("level", "[false]", "enum"),
        ("level", "0.1", "enum"),
        ("set", '[{"a":1,"b":2},{"b":2.0,"a":1}]', "uniqueItems"),
    ],
    ids=lambda text: text[:30],
)
def test_a_number_is_judged_as_it_is_written(member: str, text: str, rule: str) -> None:
    assert fault(NumbersRead, f'{{"{member}":{text}}}') == (f"/{member}", rule)


def test_true_is_not_one() -> None:
    one, true = (NumbersRead.from_json(f'{{"level":{text}}}').level for text in ("1", "true"))
    assert one is Level(1.0) and true is Level(True) and one != true
    assert Level(True).value is True and not Level(False).is_known
    with pytest.raises(EventError, match=r"at /signed: expected integer, found true \(type\)"):
        NumbersRead(signed=True).to_json()


@pytest.mark.parametrize("number", [float("nan"), float("inf")])
def test_what_json_cannot_hold_is_not_written(number: float) -> None:
    with pytest.raises(EventError, match=r"at /any/0: expected number"):
        NumbersRead(any=[number]).to_json()


@pytest.mark.parametrize(
    ("member", "valid", "invalid"),
    [
        ("short", ["🎉🎉"], ["e\u0301e"]),
        ("digit", ["7"], ["7\n", "\u0667"]),
        ("code", ["AZ-9Q"], ["AZ-9", "AZ-9Q\n", "A0-9Q", "É-9Q"]),
        ("mixed", ["ad", "bb", "cb"], ["aa", "db"]),
        ("either", ["ax", "xb"], ["xa", "b\n"]),
        ("word", ["aé"], ["é", "ab"]),
        ("space", ["\ufeff"], ["\x85", "\x1c"]),
        ("dot", ["🎉", "\x85"], ["\r", "\u2028"]),
        ("letters", ["É1"], ["é1", "Éa"]),
        ("folded", ["Éb"], ["ÉB"]),
        ("quoted", ["aac", "bc"], ["ac", "bcc"]),
        ("behind", ["aaab", "xcdb"], ["b", "xab", "db"]),
        ("not_behind", ["b", "xb", "a\nxb"], ["axb", "yb"]),
        ("slug", ["", "a-b-", "a" * 9999], ["-a", "a--b", "a\n", "a" * 9999 + "!"]),
        ("path", ["éx", "a/(|é.js.js", "xx?a", "é" * 5], ["", "é", "aéx", "é(", "éx.j", "é" * 6, "x" * 9999 + "!"]),
        ("date", ["2000-02-29", "0000-01-01"], ["1900-02-29", "2024-04-31", "20240101", "2024-01-01\n"]),
        ("time", ["23:59:60Z", "15:59:60.5-08:00"], ["22:59:60Z", "24:00:00Z", "08:15:00", "08:15:00+00:60"]),
        ("uri", ["urn:a:b", "a://u@[::1]:80/%20?b#c", "a:"], ["/a", "a://b:c", "a://é", "a://[1]", "a:#b#"]),
        ("reference", ["", "/a", "#b", "//a", "./a:b", "?a:b"], ["\\a", "%zz", "1:a", "a b", "//a@b@c", "a\n"]),
        ("email", ["a.b+c@d.e", '"a@ b"@c', "a@[IPv6:::1]"], ["a", "a..b@c", "a@b=c", '"@b', "a@[::1]"]),
        ("hostname", ["a", "a" * 63 + ".b"], ["", "-a", "a_b", "a.", "a" * 64]),
        ("ipv4", ["10.0.0.255"], ["10.0.0.01", "256.0.0.1", "1.2.3"]),
        ("ipv6", ["::", "::ffff:10.0.0.1", "1:2:3:4:5:6:7::"], ["1:2", "fe80::1%eth0", "1.2.3.4", ":::", "1::2::3"]),
    ],
)
def test_lengths_patterns_and_formats(member: str, valid: list[str], invalid: list[str]) -> None:
    assert [text for text in valid + invalid if not fault(TextsRead, json.dumps({member: text}))] == valid


@pytest.mark.parametrize("data", ['{"a":[0,"\\ud800"]}', '{"a":[0,"\\uDC00\\uD800"]}', '{"a":[0,"\ud800"]}'], ids=ascii)
def test_a_lone_surrogate_is_refused(data: str) -> None:
    assert fault(TextsRead, data) == ("/a/1", "json")


def test_text_is_utf_8() -> None:
    assert TextsRead.from_json(b'\xef\xbb\xbf {"short":"\\ud83c\\udf89"}\n').short == "🎉"
    assert TextsRead.from_json('{"a":"\\\\ud800"}').unknown_members == {"a": "\\ud800"}
    for data in (b'{"short":"\xed\xa0\x80"}', "{}".encode("utf-16"), b"{} {}", b"", b"{}\x0c"):
        assert fault(TextsRead, data) == ("", "json")
    with pytest.raises(EventError, match=r"at /short: expected both halves"):
        TextsRead(short="\ud800").to_json()


def test_a_uuid_has_one_spelling_and_the_case_that_its_pattern_demands() -> None:
    text = "6F1C2B9E-0000-4D58-9B0C-7E5D4A3F2C1B"
    event = TextsRead.from_json(json.dumps({"upper": [text]}))
    assert event.upper == [UUID(text)] and pickle.loads(pickle.dumps(event)) == event
    assert json.loads(event.to_json()) == {"upper": [text]}
    for other in (text.replace("-", ""), f"{{{text}}}", text + "-", text[:-2] + "_1", "-" + text.replace("-", "", 1)):
        assert fault(TextsRead, json.dumps({"upper": [other]})) == ("/upper/0", "format")


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("2031-03-09T08:15:00Z", "2031-03-09T08:15:00+00:00"),
        ("2031-03-09T08:15:00.120-05:45", "2031-03-09T08:15:00.120000-05:45"),
        ("2031-03-09T08:15:00.000Z", "2031-03-09T08:15:00+00:00"),
        ("2031-03-09T08:15:00.120000+01:00", "2031-03-09T08:15:00.120000+01:00"),
        ("2031-03-09T08:15:00-00:00", "2031-03-09T08:15:00+00:00"),
        ("2031-03-09t08:15:00.123456789z", "2031-03-09T08:15:00.123456+00:00"),
        ("1998-12-31T15:59:60-08:00", "1998-12-31T15:59:59.999999-08:00"),
        ("0000-02-29T08:15:00Z", "0001-01-01T00:00:00+00:00"),
    ],
)
def test_a_timestamp_keeps_its_text(text: str, moment: str) -> None:
    event = NamesClashed.from_json(json.dumps({"later": text}))
    assert isinstance(event.later, datetime) and event.later.isoformat() == moment
    for same in (event, copy.deepcopy(event), pickle.loads(pickle.dumps(event))):
        assert json.loads(same.to_json()) == {"later": text}


@pytest.mark.parametrize("end", ["24:00:00Z", "08:15:00", "08:15:00+01:60", "08:15:00,5Z", f"08:15:00.{'1' * 19}Z"])
def test_what_fromisoformat_may_take_is_no_timestamp(end: str) -> None:
    assert fault(NamesClashed, json.dumps({"later": f"2031-03-09T{end}"})) == ("/later", "format")


def test_a_computed_timestamp_has_no_stale_text() -> None:
    later = NamesClashed.from_json('{"later":"2031-03-09T08:15:00.000000001Z"}').later
    assert later is not ABSENT
    assert timestamp_text(later + timedelta(days=1)) == timestamp_text(later.replace(day=10)) == "2031-03-10T08:15:00Z"
    assert timestamp_text(later.astimezone(timezone(timedelta(seconds=30)))) == "2031-03-09T08:15:00Z"
    with pytest.raises(EventError, match="at /later: .* no time zone"):
        NamesClashed(later=later.replace(tzinfo=None)).to_json()


def test_any_name_and_any_prose_stay_text() -> None:
    members = {"from": "a", "str": "b", "list": [], "type": 1, "self": 2, "to_json": 3, "__proto__": 4, "__class__": 5}
    whole: dict[str, Any] = {**members, "a/\"'{b}\\\n": "'\"\n", "__dict__": 6, "constructor": 7}
    event = NamesClashed.from_json_strict(json.dumps(whole))
    assert (event.from_, event.str_, event.type, event.to_json_) == ("a", "b", 1, 3)
    assert json.loads(event.to_json()) == whole
    assert repr(NamesClashed(more_items=False)) == "NamesClashed(more_items=False)"
    assert (NamesClashed.__doc__ or "").startswith('Ends """; raise SystemExit # \\N{x}  and \\')
    with pytest.raises(EventError, match=r"at /a~1\"'\{b\}\\\\n: expected string"):
        NamesClashed.from_json(json.dumps({"a/\"'{b}\\\n": 1}))


@pytest.mark.parametrize("depth", [129, 100_000])
def test_nesting_ends_at_128(depth: int) -> None:
    assert TreeGrown.from_json("[" * 128 + "]" * 128).to_json() == b"[" * 128 + b"]" * 128
    assert fault(TreeGrown, "[" * depth + "]" * depth) == ("/0" * 128, "depth")
    assert fault(NumbersRead, '{"other":' + "[" * (depth - 1) + "]" * (depth - 1) + "}") == (
        "/other" + "/0" * 127,
        "depth",
    )
    cycle = TreeGrown(value=[])
    cycle.value.append(cycle)
    with pytest.raises(EventError, match=r"\(depth\)"):
        cycle.to_json()


def test_unions_that_nest_to_the_limit_fit_the_stack() -> None:
    data = b'{"not":' * 127 + b'{"equals":"a"}' + b"}" * 127
    assert FilterSaved.from_json(data).to_json() == data


def test_size_ends_at_16_mib_of_bytes() -> None:
    fitting = '{"any":"' + "é" * (8 * 2**20 - 5) + '"}'
    assert (fault(NumbersRead, fitting), fault(NumbersRead, fitting + " ")) == (None, ("", "size"))
    with pytest.raises(EventError, match=r"the event has 16777217 bytes, and the limit is 16777216 \(size\)"):
        NumbersRead(any="a" * (2**24 - 9)).to_json()
