//! Existing structs, checked against the contracts in `contracts/` by `#[derive(Event)]`.
//!
//! Rename a field, or make `note` a plain `String`, and the build fails at that field.

use evolvent::{Error, Event, Format, Part, Producer, Timestamp, Uuid};
use serde::{Deserialize, Serialize};

/// This program does not need the contract's optional `dock`, so it has no field for it.
#[derive(Debug, Serialize, Deserialize, Event)]
#[event(id = "parcel.dispatched", version = "1.0.0")]
#[serde(rename_all = "camelCase")]
struct ParcelDispatched {
    parcel_id: Uuid,
    destination: Address,
    service: Service,
    weight_grams: u16,
    note: Option<String>,
}

#[derive(Debug, Serialize, Deserialize, Part)]
#[serde(rename_all = "camelCase")]
struct Address {
    city: String,
    postal_code: String,
    country: String,
}

#[derive(Debug, Serialize, Deserialize, Part)]
#[serde(rename_all = "snake_case")]
enum Service {
    Standard,
    Express,
    /// A minor version may add a value, and without this variant such an event could not be read.
    #[serde(untagged)]
    Other(String),
}

#[derive(Debug, Serialize, Deserialize, Event)]
#[event(id = "parcel.delivered", version = "1.0.0")]
#[serde(rename_all = "camelCase")]
struct ParcelDelivered {
    parcel_id: Uuid,
    delivered_at: Timestamp,
    handover: Handover,
}

#[derive(Debug, Serialize, Deserialize, Part)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Handover {
    Person {
        signer: String,
    },
    Locker {
        compartment: u32,
    },
    #[serde(other)]
    Other,
}

evolvent::any_event! {
    /// What the tracking service listens to.
    enum Tracked {
        Dispatched(ParcelDispatched),
        Delivered(ParcelDelivered),
    }
}

fn main() -> Result<(), Error> {
    let mut parcel = ParcelDispatched {
        parcel_id: Uuid::new_v4(),
        destination: Address { city: "Ghent".into(), postal_code: "9000".into(), country: "BE".into() },
        service: Service::Express,
        weight_grams: 40_000,
        note: None,
    };
    if let Err(error) = parcel.to_json() {
        println!("refused: {error}");
    }

    parcel.weight_grams = 1_200;
    println!("written: {}", String::from_utf8_lossy(&parcel.to_json()?));

    let handover = Handover::Locker { compartment: 12 };
    let delivery = ParcelDelivered { parcel_id: parcel.parcel_id, delivered_at: Timestamp::now(), handover };
    let producer = Producer::new("/warehouse");
    for message in [producer.encode(&parcel)?, producer.wrap(delivery).encode(Format::Oec)?] {
        match Tracked::decode(&message)?.event {
            Tracked::Dispatched(parcel) => println!("on its way to {}", parcel.destination.city),
            Tracked::Delivered(delivery) => println!("delivered: {:?}", delivery.handover),
            Tracked::Unknown(other) => println!("not ours: {:?}", other.wire_type()),
        }
    }
    Ok(())
}
