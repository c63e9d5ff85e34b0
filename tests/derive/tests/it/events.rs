//! A hand-written type for each contract, wide enough to hold all that a generated one does.

use std::collections::BTreeMap;

use evolvent::{Event, Part, Timestamp, Uuid};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
pub struct OrderPlaced {
    pub order_id: Uuid,
    pub total: Money,
    pub quantity: Option<u64>,
    pub coupon: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Part)]
pub struct Money {
    pub amount: u64,
    pub currency: Currency,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Part)]
#[serde(rename_all = "UPPERCASE")]
pub enum Currency {
    Eur,
    Gbp,
    Usd,
    #[serde(untagged)]
    Other(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Event)]
#[event(id = "order.refunded", version = "1.0.0")]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct OrderRefunded {
    pub refunded_at: Timestamp,
    pub reason: Option<String>,
    pub agent: Option<String>,
    pub lines: Vec<Line>,
    pub method: Method,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Part)]
#[serde(deny_unknown_fields)]
pub struct Line {
    pub sku: String,
    pub price: Option<Money>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Part)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Method {
    Card {
        digits: String,
        holder: Option<String>,
    },
    Cash,
    #[serde(other)]
    Other,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Event)]
#[event(id = "sensor.read", version = "1.0.0")]
pub struct SensorRead {
    pub value: f64,
    pub unit: String,
    pub step: Option<f64>,
    pub offset: Option<i64>,
    pub position: Option<(f64, f64)>,
    pub labels: Option<BTreeMap<String, String>>,
    pub tags: Option<Vec<String>>,
    pub channel: Option<Channel>,
    pub alarm: Option<Alarm>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Part)]
#[serde(untagged)]
pub enum Channel {
    Name(String),
    Number(i64),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Part)]
pub struct Alarm {
    pub raised: bool,
    pub cause: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Event)]
#[event(id = "tree.pruned", version = "1.0.0")]
pub struct TreePruned {
    pub name: String,
    pub branches: Option<Vec<Self>>,
    pub graft: Option<Box<TreePruned>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Event)]
#[event(id = "cart.changed", version = "1.0.0")]
pub struct CartChanged {
    pub cart: i64,
    pub note: Option<String>,
    #[serde(flatten)]
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Part)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Change {
    Added {
        data: Money,
    },
    Emptied,
    #[serde(other)]
    Other,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Event)]
#[event(id = "note.left", version = "1.0.0")]
pub struct NoteLeft {
    pub body: Body,
    pub state: Option<State>,
    #[serde(default, skip_serializing_if = "serde_json::Value::is_null")]
    pub raw: serde_json::Value,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Part)]
#[serde(untagged)]
pub enum Body {
    Text { text: String, language: Option<String>, font: Option<String> },
    Link { url: String },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Part)]
#[serde(rename_all = "lowercase")]
pub enum State {
    Open,
    Closed { by: String, why: Option<String> },
    Moved(i64, i64),
    Pinned(bool),
}

pub const ID: &str = "0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71";

pub fn order() -> OrderPlaced {
    let total = Money { amount: 1999, currency: Currency::Eur };
    OrderPlaced { order_id: ID.parse().unwrap(), total, quantity: None, coupon: None }
}

/// That order as JSON, with more members.
pub fn order_with(members: &str) -> Vec<u8> {
    format!(r#"{{"order_id":"{ID}","total":{{"amount":1999,"currency":"EUR"}}{members}}}"#).into_bytes()
}

pub fn written(event: &impl Event) -> String {
    String::from_utf8(event.to_json().unwrap()).unwrap()
}

/// The pointer and the rule of a refusal.
pub fn fault<T: std::fmt::Debug>(outcome: Result<T, evolvent::Error>) -> String {
    let error = outcome.unwrap_err();
    format!("{} {}", error.pointer(), error.rule())
}
