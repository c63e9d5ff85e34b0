//! One program, written for `parcel.evolved` 1.0.0, compiled against 1.0.0 and against 1.1.0.

use evolvent::Event;
use generated_tests::{events, first};
use serde_json::json;

macro_rules! program {
    ($name:ident, $root:ident) => {
        fn $name() -> Vec<u8> {
            use $root::parcel_evolved::v1::{Currency, Fee, Mode, ParcelEvolved, Route, Schema, Size, Stop, Van};
            let mut route = Route::new();
            route.stop = Some(Stop::default().with_city("Oslo"));
            let parcel = ParcelEvolved::new("from", "to", Fee::new(Currency::Eur, 5), Schema::One)
                .with_tracking_code("AB")
                .with_size(Size::Mb)
                .with_route(route)
                .with_mode(Mode::Van(Van::new()));
            assert_eq!(parcel.retries_or_default(), 3);
            assert!(std::collections::HashSet::from([parcel.clone()]).contains(&parcel));
            parcel.to_json().unwrap()
        }
    };
}

program!(with_the_first, first);
program!(with_the_latest, events);

#[test]
fn old_source_compiles_and_means_the_same() {
    let expected = json!({"sender": "from", "recipient": "to", "fee": {"amount": 5, "currency": "EUR"}, "schema": "one",
        "trackingCode": "AB", "size": "mb", "route": {"stop": {"city": "Oslo"}}, "mode": {"by": "van"}});
    for json in [with_the_first(), with_the_latest()] {
        assert_eq!(serde_json::from_slice::<serde_json::Value>(&json).unwrap(), expected);
    }
}

#[test]
fn the_old_program_reads_what_the_new_one_adds() {
    use events::parcel_evolved::v1::{Boat, Currency, Itinerary, Mode, Money, ParcelEvolved, Schema, Stop};
    let route = Itinerary::new().with_stop(Stop::new().with_then(Itinerary::new()));
    let new = ParcelEvolved::new("from", "to", Money::new(Currency::Gbp, 1), Schema::Two)
        .with_tracking_code("ABCDEFGH")
        .with_tracking_code_2(7)
        .with_route(route)
        .with_mode(Mode::Boat(Boat::new(2.5)));
    let old = first::parcel_evolved::v1::ParcelEvolved::from_json_at(&new.to_json().unwrap(), "1.1.0").unwrap();
    assert_eq!((old.schema.as_str(), &old.extra()["tracking_code"]), ("two", &json!(7)));
}
