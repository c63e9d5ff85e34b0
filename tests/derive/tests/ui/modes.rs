use evolvent::{Event, Part};
use serde::{Deserialize, Serialize};

#[derive(Deserialize, Event)]
#[event(id = "ride.booked", version = "1.0.0", registry = "kinds", view)]
struct View {
    fare: String,
    tip: u32,
    driver: String,
}

#[derive(Deserialize, Part)]
struct Cents(String);

#[derive(Deserialize, Event)]
#[event(id = "ride.booked", version = "1.0.0", registry = "kinds", view)]
struct WrongNewtype {
    fare: Cents,
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "door.opened", version = "1.0.0", standalone, view)]
struct TwoModes;

#[derive(Serialize, Deserialize, Event)]
#[event(id = "door.opened", version = "1.0.0", standalone, registry = "kinds")]
struct WithRegistry;

#[derive(Serialize, Deserialize, Event)]
#[event(id = "door opened", version = "1.0.0", standalone)]
struct WithSpace;

fn main() {}
