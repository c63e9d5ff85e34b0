//! The types of `chrono`, `jiff`, `time` and `rust_decimal`. Run with `--features foreign`.

use evolvent::derived::type_check::{Deepest, Described, Member, Purpose, Term, Want, compare};
use evolvent::{Event, Part, Value};
use serde::{Deserialize, Serialize};
use serde_json::json;

#[derive(Serialize, Deserialize, Event)]
#[event(id = "shift.worked", version = "1.0.0", registry = "kinds")]
struct Chrono {
    start: Option<chrono::DateTime<chrono::Utc>>,
    // A producer may write less than the contract allows: never `null`, and only times as text.
    #[serde(default)]
    end: chrono::DateTime<chrono::FixedOffset>,
    text: Option<chrono::NaiveDateTime>,
    day: Option<chrono::NaiveDate>,
    #[serde(default, with = "chrono::serde::ts_seconds_option")]
    stamp: Option<chrono::DateTime<chrono::Utc>>,
    wage: Option<rust_decimal::Decimal>,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "shift.worked", version = "1.0.0", registry = "kinds")]
struct Jiff {
    start: Option<jiff::Timestamp>,
    day: Option<jiff::civil::Date>,
    text: Option<jiff::civil::DateTime>,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "shift.worked", version = "1.0.0", registry = "kinds")]
struct Time {
    #[serde(default, with = "time::serde::rfc3339::option")]
    start: Option<time::OffsetDateTime>,
    day: Option<time::Date>,
}

fn round_trip<E: Event>(event: &Value, members: &[&str]) {
    let written = E::from_json(event.to_string().as_bytes()).unwrap().to_json().unwrap();
    let written: Value = serde_json::from_slice(&written).unwrap();
    members.iter().for_each(|name| assert_eq!(written[name], event[name], "{name}"));
}

#[test]
fn what_compiles_is_read_and_written() {
    let event = json!({
        "start": "2030-01-02T03:04:05Z", "end": "2030-01-02T09:00:00+01:00", "day": "2030-01-02",
        "text": "2030-01-02T03:04:05", "stamp": 1900000000, "wage": "12.50",
    });
    round_trip::<Chrono>(&event, &["start", "end", "day", "text", "stamp", "wage"]);
    round_trip::<Jiff>(&event, &["start", "day", "text"]);
    round_trip::<Time>(&event, &["start", "day"]);
}

#[test]
fn what_is_refused_for_its_format_is_never_valid() {
    let at = time::OffsetDateTime::UNIX_EPOCH;
    let (naive, zoned) =
        (chrono::NaiveDateTime::default(), jiff::Timestamp::UNIX_EPOCH.to_zoned_datetime(jiff::tz::TimeZone::UTC));
    let events = [
        json!({"start": at}),
        json!({"start": time::PrimitiveDateTime::new(at.date(), at.time())}),
        json!({"pause": at.time()}),
        json!({"start": naive}),
        json!({"pause": naive.time()}),
        json!({"start": zoned}),
        json!({"start": zoned.datetime()}),
        json!({"pause": zoned.time()}),
    ];
    for event in events {
        assert_eq!(Time::from_json(event.to_string().as_bytes()).err().unwrap().rule(), "format", "{event}");
    }
}

/// The compile error for a `T` where the contract has `want`. This is the function that the derive evaluates.
fn refusal<T: Described<Deepest>>(want: Want) -> Option<String> {
    let terms = Box::leak(Box::new([Term { at: "1.0.0.yaml:9", name: "this", want, mentions: &[] }]));
    compare("shift.worked", terms, T::FORM, Purpose::Event).at(0).map(|text| text.as_str().to_owned())
}

#[test]
fn a_type_is_refused_only_where_it_can_never_be_valid() {
    type Utc = chrono::DateTime<chrono::Utc>;
    let text = |format| Want::Text { format, is_patterned: false };
    let [date_time, date, time] = ["date-time", "date", "time"].map(|format| text(Some(format)));
    let refused = [
        (refusal::<Utc>(date), "expects this (1.0.0.yaml:9)"),
        (refusal::<Utc>(Want::Integer), "expects this"),
        (refusal::<chrono::NaiveTime>(time), "without an offset"),
        (refusal::<jiff::ZonedDateTime>(date_time), "zone in brackets"),
        (refusal::<jiff::civil::Date>(date_time), "expects this"),
        (refusal::<time::OffsetDateTime>(date_time), "time::serde::rfc3339"),
        (refusal::<rust_decimal::Decimal>(Want::Boolean), "expects this"),
    ];
    for (message, part) in refused {
        assert!(message.as_ref().is_some_and(|message| message.contains(part)), "{part}: {message:?}");
    }
    assert_eq!(refusal::<Utc>(text(None)), None);
    assert_eq!(refusal::<rust_decimal::Decimal>(Want::Number), None);
}

#[test]
fn a_module_for_with_is_compared_by_what_it_writes() {
    #[derive(Serialize, Deserialize, Part)]
    struct Shift {
        #[serde(with = "time::serde::rfc3339")]
        day: time::OffsetDateTime,
    }

    const fn term(name: &'static str, want: Want) -> Term {
        Term { at: "1.0.0.yaml:9", name, want, mentions: &[] }
    }
    const DAY: Member = Member { name: "day", at: "", required: Some(""), term: 1 };
    const TERMS: &[Term] = &[
        term("an object", Want::Object(&[DAY], None)),
        term("a date", Want::Text { format: Some("date"), is_patterned: false }),
    ];
    let report = compare("shift.worked", TERMS, <Shift as Described<Deepest>>::FORM, Purpose::Event);
    let message = (0..3).find_map(|site| report.at(site)).unwrap();
    assert_eq!(
        message.as_str(),
        "`Shift::day` is written as a date-time, but shift.worked expects a date (1.0.0.yaml:9)"
    );
}
