//! The types of `chrono`, `jiff`, `time` and `rust_decimal`. Run with `--features foreign`.

use evolvent::{Event, Value};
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
