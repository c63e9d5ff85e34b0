use evolvent::Event;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.plaecd", version = "1.1.0")]
struct UnknownId {}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.2.0")]
struct UnknownVersion {}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0", registry = "faulty/events")]
struct NoRegistry {}

// The trait is there all the same, so its uses add no errors.
fn main() {
    _ = UnknownId {}.to_json();
}
