use evolvent::{Event, Uuid};
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct RequiredMissing {
    quantity: Option<u32>,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct NotInTheContract {
    order_id: Uuid,
    total: Value,
    discount: Option<u32>,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct RequiredAsOption {
    order_id: Option<Uuid>,
    total: Value,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct OptionalNotOption {
    order_id: Uuid,
    total: Value,
    quantity: u32,
}

fn main() {}
