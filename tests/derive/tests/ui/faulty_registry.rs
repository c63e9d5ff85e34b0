use evolvent::Event;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Event)]
#[event(id = "door.opened", version = "1.1.0", registry = "faulty")]
struct BreaksAnEarlierVersion {
    door: bool,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "door.closed", version = "1.0.0", registry = "faulty")]
struct DoesNotParse {}

// The faults of other events are not this one's.
#[derive(Serialize, Deserialize, Event)]
#[event(id = "door.locked", version = "1.0.0", registry = "faulty")]
struct Sound {}

fn main() {}
