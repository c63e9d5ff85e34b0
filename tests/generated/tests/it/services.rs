//! A service's `Incoming`, and the upgrade steps that its handlers call. No deprecation may warn here.
#![deny(warnings)]

use evolvent::envelope::Encoded;
use evolvent::{
    Envelope, Error, Event, EventSet, Metadata, Producer, Timestamp, Upgrade, UpgradeWithMetadata, Version,
};
use generated_tests::billing::{self, Incoming};
use generated_tests::rides::ride_rated::{AnyVersion, v1, v2, v3};
use generated_tests::rides::{self, driver_joined, ride_booked};
use serde_json::json;

use crate::{fault, read};

fn sent(event: &impl EventSet) -> Encoded {
    Producer::new("/rides").encode(event).unwrap()
}

#[expect(deprecated)]
fn liked() -> AnyVersion {
    v1::RideRated::new(true).into()
}

/// It compiles only while `Incoming` has exactly these variants, and can be matched whole from another crate.
fn handler(message: &Encoded) -> String {
    match Incoming::decode(message).unwrap().event {
        Incoming::RideBookedV1(booked) => format!("booked {}", booked.ride),
        Incoming::RideRatedV1(_) => "rated, the old way".into(),
        Incoming::RideRatedV2(rated) => format!("liked: {}", rated.liked),
        Incoming::Unknown(other) => format!("unknown {}", other.wire_type().unwrap()),
    }
}

#[test]
fn incoming_has_what_is_consumed_and_all_else_is_unknown() {
    let booked: ride_booked::v1::RideBooked = read(json!({"ride": "r1", "class": "van"})).unwrap();
    assert_eq!(handler(&sent(&booked)), "booked r1");
    assert_eq!(handler(&sent(&v2::RideRated::new(true, Timestamp::UNIX_EPOCH))), "liked: true");
    assert_eq!(handler(&sent(&v3::RideRated::new(5, Timestamp::UNIX_EPOCH))), "unknown ride.rated.v3");
    assert_eq!(handler(&sent(&driver_joined::v1::DriverJoined::new())), "unknown driver.joined.v1");

    let own = sent(&billing::ride_billed::v1::RideBilled::new());
    assert_eq!(handler(&own), "unknown ride.billed.v1");
    assert!(matches!(billing::AnyEvent::decode(&own).unwrap().event, billing::AnyEvent::RideBilledV1(_)));
    let rides::Incoming::Unknown(unheard) = rides::Incoming::decode(&own).unwrap().event;
    assert_eq!(unheard.message(), &own.message);
}

#[test]
fn a_major_comes_from_the_newest_version_in_the_range() {
    assert_eq!(billing::ride_booked::v1::RideBooked::DESCRIPTOR.version, Version::new(1, 0, 0));
    assert_eq!(ride_booked::v1::RideBooked::DESCRIPTOR.version, Version::new(1, 1, 0));
}

struct Steps;

#[expect(deprecated)]
impl UpgradeWithMetadata<v1::RideRated, v2::RideRated> for Steps {
    fn upgrade_with_metadata(&self, old: v1::RideRated, metadata: &Metadata) -> Result<v2::RideRated, Error> {
        Ok(v2::RideRated::new(old.liked, metadata.time.ok_or_else(|| Error::conversion("it has no time"))?))
    }
}

impl Upgrade<v2::RideRated, v3::RideRated> for Steps {
    fn upgrade(&self, old: v2::RideRated) -> Result<v3::RideRated, Error> {
        Ok(v3::RideRated::new(if old.liked { 5 } else { 1 }, old.at))
    }
}

#[test]
fn steps_with_and_without_metadata_run_in_one_chain() {
    let time = "2026-03-01T09:30:00Z".parse().unwrap();
    let metadata = Metadata::new("e1", "/rides", time);
    let latest = Envelope::new(metadata.clone(), liked()).into_latest(&Steps).unwrap();
    assert_eq!(latest, Envelope::new(metadata, v3::RideRated::new(5, time)));
    assert_eq!(fault(Envelope::new(Metadata::default(), liked()).into_latest(&Steps)), " conversion");
}

#[test]
fn an_upgraded_event_is_forwarded_as_its_new_major() {
    let message = sent(&v2::RideRated::new(false, Timestamp::UNIX_EPOCH));
    let Envelope { metadata, event } = Envelope::<v2::RideRated>::decode(&message).unwrap();
    let latest = Envelope::new(metadata, AnyVersion::from(event)).into_latest(&Steps).unwrap();
    let passed_on = Envelope::<v3::RideRated>::decode(&latest.forward(evolvent::Format::CloudEvents).unwrap()).unwrap();
    assert_eq!((passed_on.metadata.version().to_string(), passed_on.event.stars), ("3.0.0".into(), 1));
    assert_eq!(passed_on.metadata.id, message.id);
}
