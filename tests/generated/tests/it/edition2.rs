//! Construction by name, newtypes, and the traits of edition 2.

use std::collections::{BTreeSet, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::net::Ipv4Addr;

use evolvent::{Contract, Event, Required, Uuid};
use generated_tests::edition2::ride_booked::v1::*;
use generated_tests::edition2::ride_counted::v1::RideCounted;
use generated_tests::edition2::ride_paid::v1::RidePaid;
use generated_tests::{edition2_replaced, events};
use serde_json::{Value, json};

use crate::{ID, fault, read, written};

fn ride() -> RideBooked {
    let stop = Required::<Stop> { name: "Pier".into(), next: None }.build();
    Required::<RideBooked> {
        stop,
        class: Class::Van,
        fare: Cents(950),
        plate: "ABC123".into(),
        rider: ID.parse().unwrap(),
    }
    .build()
}

#[test]
fn required_members_are_given_by_name_in_either_edition() {
    use events::invoice_sent::v3::{Currency, Money};
    assert_eq!(Required::<Money> { currency: Currency::Eur, amount: 5 }.build(), Money::new(5, Currency::Eur));
    let first = Required::<Stop> { name: "Park".into(), next: Some(ride().stop) }.build();
    assert_eq!(first.next.unwrap().name, "Pier");
    assert_eq!(ride().with_required_stop(RequiredStop::Last).required_stop, Some(RequiredStop::Last));
}

#[test]
fn a_newtype_is_its_inner_value_on_the_wire() {
    let stop = json!({"name": "Pier", "next": null});
    let expected = json!({"rider": ID, "plate": "ABC123", "fare": 950, "distance": 2.5, "class": "van", "stop": stop});
    assert_eq!(written(&ride().with_distance(Kilometres(2.5))), expected);
    assert_eq!(read(expected), Ok(ride().with_distance(2.5.into())));
    assert_eq!(serde_json::to_value(Cents(7)).unwrap(), json!(7));
    assert_eq!(ride().tip_or_default(), Cents(100));
}

#[test]
fn a_newtype_is_checked_by_its_own_rules_and_those_of_its_place() {
    assert_eq!(fault(ride().with_tip(Cents(49)).to_json()), "/tip minimum");
    assert_eq!(fault(ride().with_tip(Cents(100_001)).to_json()), "/tip maximum");
    assert_eq!(serde_json::from_str::<Cents>("49").unwrap(), Cents(49));
    assert!(serde_json::from_str::<Plate>(r#""abc""#).unwrap_err().to_string().contains("(pattern)"));
}

#[test]
fn a_newtype_has_the_conversions_and_traits_of_its_inner_type() {
    let rider: RiderId = ID.parse().unwrap();
    assert_eq!((rider.to_string(), Uuid::from(rider)), (ID.to_owned(), rider.0));
    assert!("nobody".parse::<RiderId>().is_err());
    assert_eq!([Cents(2), Cents::default(), Cents(10)].into_iter().max().map(u64::from), Some(10));
    assert_eq!(format!("{:>6.1}", Kilometres(2.25).as_ref() + 1.0), "   3.2");
    assert_eq!(format!("{:04}", Cents(7)), "0007");
    assert!(Kilometres(1.5) < Kilometres(2.0));
    assert!(HashSet::from([Plate::from("ABC123")]).contains("ABC123"));
    assert_eq!(String::from(ride().plate), ride().plate.as_str());
}

#[test]
fn a_newtype_of_a_users_type_has_the_traits_that_this_has() {
    use edition2_replaced::ride_booked::v1::Host;
    let (first, second) = (Host(Ipv4Addr::new(10, 0, 0, 2)), "10.0.0.10".parse::<Host>().unwrap());
    assert_eq!(first.max(second).to_string(), "10.0.0.10");
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(first), hasher.hash_one(Ipv4Addr::from(first)));
}

#[test]
fn an_enum_lists_its_values_and_is_ordered_by_them() {
    assert_eq!(Class::values(), [Class::Van, Class::Economy, Class::Premium]);
    let unknown = ["fast", "van"].map(|text| Class::Unknown(text.into()));
    let sorted = BTreeSet::from_iter(Class::values().iter().chain(&unknown));
    assert_eq!(Vec::from_iter(sorted), [&Class::Premium, &Class::Economy, &unknown[0], &Class::Van, &unknown[1]]);

    let mut seats = [Seats::values(), &[Seats::Unknown(json!(2.5)), Seats::Unknown(json!([]))]].concat();
    seats.sort();
    // These two round to one float.
    let (small, large) = (Seats::V18446744073709552000, Seats::V18446744073709552000_2);
    let (between, last) = (Seats::Unknown(json!(2.5)), Seats::Unknown(json!([])));
    assert_eq!(seats, [Seats::V2, between, Seats::V10, small, large, Seats::Many, last]);
}

#[test]
fn the_order_of_an_enum_agrees_with_its_equality() {
    let numbers =
        ["7", "7.0", "2", "2.0", "0", "0.0", "-0.0", "[7]", "[7.0]", r#"{"a":7,"b":7.0}"#, r#"{"b":7,"a":7.0}"#];
    let unknown = numbers.map(|json| Seats::Unknown(json.parse().unwrap()));
    let all = [Seats::values(), &unknown].concat();
    for left in &all {
        for right in &all {
            assert_eq!(left.cmp(right).is_eq(), left == right, "{left:?} and {right:?}");
        }
    }
}

#[test]
fn a_variant_keeps_its_conversion_when_a_minor_gives_another_its_type() {
    let Ok(RidePaid::BankCard(card)) = read(json!({"kind": "bank_card", "last_digits": "4242"})) else { panic!() };
    assert_eq!(written(&RidePaid::from(card))["kind"], "credit");
    assert_eq!(written(&ride().with_floor(3.into()))["floor"], 3);
    assert_eq!(written(&ride().with_floor("G".to_owned().into()))["floor"], "G");
}

#[test]
fn an_event_carries_its_examples_and_schema() {
    assert_eq!(RideBooked::examples(), Ok(vec![ride()]));
    assert_eq!(RidePaid::examples(), Ok(vec![]));
    let schema: Value = serde_json::from_str(RideBooked::SCHEMA).unwrap();
    assert_eq!(schema["description"], "Quotes such as \"## and é stay text.");
    let rider = schema["properties"]["rider"]["$ref"].as_str().unwrap();
    assert_eq!(schema.pointer(&rider[1..]).unwrap()["format"], "uuid");
    assert!(RideBooked::SCHEMA.contains("18446744073709551617"));
}

#[test]
fn samples_are_valid_and_follow_their_seed() {
    let samples = || Vec::from_iter((0..10).map(|seed| RideBooked::sample(seed).unwrap()));
    let first = samples();
    assert_eq!(first, samples());
    assert_eq!(first.iter().map(|ride| ride.to_json().unwrap()).collect::<HashSet<_>>().len(), 10);
}

#[test]
fn a_number_that_rounds_past_its_bound_is_read_but_not_written() {
    let counted = RideCounted::from_json_strict(b"18446744073709551615").unwrap();
    assert_eq!(counted.0, 2_f64.powi(64));
    assert_eq!(fault(counted.to_json()), " maximum");
}
