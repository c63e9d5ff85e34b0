use evolvent::{Event, Part, Uuid};
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.refunded", version = "1.0.0")]
struct Refund {
    refunded_at: String,
    reason: String,
    #[serde(skip_serializing)]
    lines: Vec<Value>,
    method: Value,
    #[serde(deserialize_with = "Option::deserialize")]
    agent: Option<String>,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
#[serde(deny_unknown_fields)]
struct Closed {
    #[serde(rename(serialize = "id"))]
    order_id: Uuid,
    total: Value,
    quantity: Option<u8>,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct Flattened {
    total: Value,
    #[serde(flatten)]
    head: Head,
}

#[derive(Serialize, Deserialize, Part)]
struct Head {
    order_id: u32,
}

fn main() {}
