use evolvent::Event;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Event)]
#[event(id = "shift.worked", version = "1.0.0", registry = "kinds")]
struct Shift {
    start: Option<time::OffsetDateTime>,
    end: Option<jiff::ZonedDateTime>,
    day: Option<chrono::DateTime<chrono::Utc>>,
    pause: Option<chrono::NaiveTime>,
    stamp: Option<jiff::Timestamp>,
    #[serde(default, with = "chrono::serde::ts_seconds_option")]
    text: Option<chrono::DateTime<chrono::Utc>>,
    paid: Option<rust_decimal::Decimal>,
}

fn main() {}
