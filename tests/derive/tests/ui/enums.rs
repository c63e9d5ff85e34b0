use evolvent::{Event, Part};
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Serialize, Deserialize, Event)]
#[event(id = "cart.changed", version = "1.0.0")]
#[serde(tag = "type", rename_all = "lowercase")]
enum Variants {
    Added { cart: bool },
    Removed { cart: u8 },
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "cart.changed", version = "1.0.0")]
enum Tagging {
    Added { cart: u8, data: Value },
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "cart.changed", version = "1.0.0")]
struct Flattened {
    cart: String,
    #[serde(flatten)]
    change: Change,
}

#[derive(Serialize, Deserialize, Part)]
#[serde(tag = "type", content = "content", rename_all = "lowercase")]
enum Change {
    Added(Value),
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "sensor.read", version = "1.0.0")]
struct Sensor {
    value: f64,
    unit: Unit,
    channel: Option<Channel>,
}

#[derive(Serialize, Deserialize, Part)]
enum Unit {
    Kelvin,
}

#[derive(Serialize, Deserialize, Part)]
#[serde(untagged)]
enum Channel {
    Name(String),
    Flag(bool),
}

fn main() {}
