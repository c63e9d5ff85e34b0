//! `Faults`, for generated and derived events alike.

use evolvent::{Error, Event, Faults};
use serde::{Deserialize, Serialize};

use crate::modes::events::ride_asked::v1::{Class, RideAsked};

#[derive(Default, Serialize, Deserialize, Event)]
#[event(id = "ride.asked", version = "1.0.0", registry = "kinds")]
struct Ride {
    seats: u8,
    mail: String,
    class: Option<String>,
    stops: Option<Vec<String>>,
    card: Option<String>,
    holder: Option<String>,
    note: Option<String>,
    rating: Option<f64>,
}

fn places(faults: &[Error]) -> Vec<String> {
    let mut places: Vec<String> = faults.iter().map(|fault| format!("{} {}", fault.pointer(), fault.rule())).collect();
    places.sort();
    places
}

#[test]
fn a_value_and_its_json_have_the_same_faults() {
    let stops = || vec!["A".to_owned(), "Bø".to_owned(), "Bø".to_owned()];
    let generated = RideAsked::new(0, "ann").with_class(Class::Unknown("royal".into())).with_stops(stops());
    let generated = generated.with_card("x4711").with_note("none");
    let [class, card, note] = ["royal", "x4711", "none"].map(|text| Some(text.to_owned()));
    let derived = Ride { mail: "ann".into(), class, stops: Some(stops()), card, note, ..Ride::default() };
    let json = r#"{"seats":0,"mail":"ann","class":"royal","stops":["A","Bø","Bø"],"card":"x4711","note":"none"}"#;
    let expected = [
        " dependentRequired",
        "/card pattern",
        "/class enum",
        "/mail format",
        "/note not",
        "/seats minimum",
        "/stops uniqueItems",
        "/stops/0 minLength",
    ];
    let json = json.as_bytes();
    for faults in [generated.faults(), derived.faults(), RideAsked::faults_in_json(json), Ride::faults_in_json(json)] {
        assert_eq!(places(&faults), expected);
        assert!(faults.iter().all(|fault| fault.to_string().starts_with("ride.asked 1.0.0: ")));
        assert!(!format!("{faults:?}").contains("4711"));
    }
}

#[test]
fn a_valid_event_has_none() {
    let json = br#"{"seats": 1, "mail": "a@example.com"}"#;
    let (generated, derived) = (RideAsked::from_json(json).unwrap(), Ride::from_json(json).unwrap());
    for faults in [generated.faults(), derived.faults(), RideAsked::faults_in_json(json), Ride::faults_in_json(json)] {
        assert_eq!(faults, []);
    }
}

#[test]
fn json_can_have_faults_that_no_value_has() {
    let both =
        |json: &str| [RideAsked::faults_in_json, Ride::faults_in_json].map(|list| places(&list(json.as_bytes())));
    assert_eq!(both(r#"{"note": 5}"#), [[" required", " required", "/note type"]; 2]);
    assert_eq!(both(r#"{"seats": 0, "#), [[" json"]; 2]);
    assert_eq!(both(r#"{"seats": 3000000000, "mail": "a@example.com"}"#), [["/seats range"]; 2]);
    assert_eq!(both(r#"{"seats": 3000000000, "mail": "ann"}"#)[0], ["/mail format", "/seats range"]);
    assert_eq!(both(&" ".repeat(Ride::MAX_BYTES + 1)), [[" size"]; 2]);
}

#[test]
fn a_value_that_json_cannot_hold_is_reported() {
    let generated = RideAsked::new(1, "a@example.com").with_rating(f64::NAN);
    let derived = Ride { seats: 1, mail: "a@example.com".into(), rating: Some(f64::NAN), ..Ride::default() };
    assert_eq!(generated.faults(), [generated.validate().unwrap_err()]);
    assert_eq!(derived.faults(), [derived.validate().unwrap_err()]);
}

#[test]
fn the_list_has_an_end() {
    let stops: Vec<String> = (0..5000).filter_map(|code| char::from_u32(0x4E00 + code)).map(String::from).collect();
    assert_eq!(RideAsked::new(1, "a@example.com").with_stops(stops).faults().len(), 100);
}
