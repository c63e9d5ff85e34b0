use std::collections::HashMap;

use evolvent::{Event, Timestamp, Uuid};
use serde::{Deserialize, Serialize};

type Count = String;

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct Order {
    order_id: Timestamp,
    total: u64,
    quantity: Option<Count>,
    coupon: Option<Uuid>,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "sensor.read", version = "1.0.0")]
struct Sensor {
    value: i64,
    unit: bool,
    offset: Option<f64>,
    position: Option<(f64, f64, f64)>,
    labels: Option<HashMap<String, u8>>,
    tags: Option<Vec<Option<String>>>,
    channel: Option<String>,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct Root(Vec<u8>);

fn main() {}
