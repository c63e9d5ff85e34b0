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

// A module is known by its path.
mod time {
    pub mod serde {
        pub mod rfc3339 {
            pub fn serialize<S: serde::Serializer>(value: &u32, out: S) -> Result<S::Ok, S::Error> {
                out.serialize_u32(*value)
            }

            pub fn deserialize<'de, D: serde::Deserializer<'de>>(from: D) -> Result<u32, D::Error> {
                serde::Deserialize::deserialize(from)
            }
        }
    }
}

#[derive(Serialize, Deserialize, Event)]
#[event(id = "shift.worked", version = "1.0.0", registry = "kinds")]
struct Shift {
    #[serde(default, with = "time::serde::rfc3339")]
    day: u32,
}

fn main() {}
