//! Events with no registry, views, and newtypes.

use evolvent::{Event, Format, Part, Producer, Uuid};
use serde::{Deserialize, Serialize};

pub mod events {
    evolvent::include_events!("kinds.rs");
}

const RIDE: &str =
    r#"{"rider":"0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71","fare":950,"pickup":{"city":"Oslo","street":"Storgata"}}"#;

#[derive(Debug, PartialEq, Serialize, Deserialize, Event)]
#[event(id = "door.opened", version = "1.2.0", standalone)]
struct DoorOpened {
    door: String,
    by: Option<String>,
}

#[derive(Debug, PartialEq, Deserialize, Event)]
#[event(id = "ride.booked", version = "1.0.0", registry = "kinds", view)]
struct Fare {
    fare: Option<u32>,
    pickup: City,
    #[serde(skip_deserializing)]
    is_billed: bool,
}

#[derive(Debug, PartialEq, Deserialize, Part)]
struct City {
    city: String,
}

evolvent::any_event! {
    #[derive(Debug)]
    enum Wanted {
        Door(DoorOpened),
        Fare(Fare),
    }
}

fn received(event: &impl Event) -> Wanted {
    let sent = Producer::new("/test").encoding(Format::CloudEvents).encode(event).unwrap();
    Wanted::decode(sent.body()).unwrap().event
}

#[test]
fn a_standalone_event_is_written_as_serde_writes_it_and_dispatched() {
    let door = DoorOpened { door: "front".into(), by: None };
    assert_eq!(door.to_json().unwrap(), serde_json::to_vec(&door).unwrap());
    assert!(matches!(received(&door), Wanted::Door(read) if read == door));
    assert_eq!(DoorOpened::from_json_at(br#"{"door":"a"}"#, "2.0.0").unwrap_err().kind(), evolvent::ErrorKind::Version);
    let error = DoorOpened::from_json(br#"{"door":5}"#).unwrap_err();
    assert_eq!((error.pointer(), error.rule()), ("/door", "rust-type"));
}

#[test]
fn a_view_takes_its_fields_from_a_whole_valid_event() {
    let ride = events::ride_booked::v1::RideBooked::from_json(RIDE.as_bytes()).unwrap();
    let expected = Fare { fare: Some(950), pickup: City { city: "Oslo".into() }, is_billed: false };
    assert!(matches!(received(&ride), Wanted::Fare(read) if read == expected));
    let error = Fare::from_json(RIDE.replace("Storgata", "").as_bytes()).unwrap_err();
    assert_eq!((error.pointer(), error.rule()), ("/pickup/street", "minLength"));
}

#[test]
fn a_view_is_never_written() {
    let view = Fare::from_json(RIDE.as_bytes()).unwrap();
    assert_eq!(view.to_json().unwrap_err().rule(), "view");
    assert_eq!(Producer::new("/test").encode(&view).unwrap_err().rule(), "view");
}

#[test]
fn a_named_scalar_may_be_a_generated_newtype_a_hand_written_one_or_the_scalar() {
    #[derive(Serialize, Deserialize, Part)]
    struct Rider(Uuid);

    #[derive(Serialize, Deserialize, Event)]
    #[event(id = "ride.booked", version = "1.0.0", registry = "kinds")]
    struct Ride {
        rider: Rider,
        fare: events::types::Cents,
        tip: Option<u32>,
        pickup: serde_json::Value,
    }

    assert_eq!(Ride::from_json(RIDE.as_bytes()).unwrap().to_json().unwrap(), RIDE.as_bytes());
    let error = Ride::from_json(RIDE.replace("950", "0").as_bytes()).err().unwrap();
    assert_eq!((error.pointer(), error.rule()), ("/fare", "minimum"));
}

#[cfg(not(feature = "foreign"))]
#[test]
fn a_module_for_with_is_not_compared_without_its_feature() {
    // The real module of this name writes a number, but reads strings too.
    mod rust_decimal {
        pub mod serde {
            pub mod float {
                pub fn serialize<S: serde::Serializer>(value: &f64, out: S) -> Result<S::Ok, S::Error> {
                    out.serialize_f64(*value)
                }

                pub fn deserialize<'de, D: serde::Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
                    <String as serde::Deserialize>::deserialize(from)?.parse().map_err(serde::de::Error::custom)
                }
            }
        }
    }

    #[derive(Serialize, Deserialize, Event)]
    #[event(id = "shift.worked", version = "1.0.0", registry = "kinds")]
    struct Shift {
        #[serde(default, with = "rust_decimal::serde::float")]
        text: f64,
    }

    assert_eq!(Shift::from_json(br#"{"text": "12.5"}"#).unwrap().text.to_string(), "12.5");
}
