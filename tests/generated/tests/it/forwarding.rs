//! A program that has `ride.booked` 1.0.0 passes on what one with 1.1.0 wrote.

use evolvent::envelope::{Encoded, Encoding, Mode, RawEvent, Reader};
use evolvent::{Envelope, Event, Format, Producer, ToJsonAt};
use generated_tests::billing::ride_booked::v1::RideBooked as Old;
use generated_tests::billing::{AnyEvent, Incoming};
use generated_tests::rides::ride_booked::v1::RideBooked as New;
use serde_json::{Value, json};

use crate::{fault, read};

/// Each has one thing that only 1.1.0 allows, and the last has them all.
fn newer_payloads() -> Vec<Value> {
    vec![
        json!({"ride": "r1", "class": "boat"}),
        json!({"ride": "r1", "class": "van", "zone": "WEST"}),
        json!({"ride": "r1", "class": "van", "seats": 9}),
        json!({"ride": "r1", "class": "van", "pier": "7"}),
        json!({"ride": "r1", "class": "van", "pays": {"by": "voucher", "code": "X"}}),
        newest(),
    ]
}

fn newest() -> Value {
    json!({"ride": "r1", "class": "boat", "zone": "WEST", "seats": 9, "pier": "7", "pays": {"by": "voucher", "code": "X"}})
}

fn sent(payload: &Value, encoding: impl Into<Encoding>) -> Encoded {
    let producer = Producer::new("/taxi/rides/web").source_host("taxi.example").encoding(encoding);
    producer.encode(&read::<New>(payload.clone()).unwrap()).unwrap()
}

fn without(mut payload: Value, members: &[&str]) -> Value {
    payload.as_object_mut().unwrap().retain(|name, _| !members.contains(&name.as_str()));
    payload
}

fn payload_of(message: &Encoded) -> Value {
    serde_json::from_str(RawEvent::decode(message).unwrap().json().unwrap()).unwrap()
}

#[test]
fn a_newer_event_is_forwarded_whole_and_at_its_version_in_every_envelope() {
    let modes = [Format::CloudEvents.mode(Mode::KafkaBinary), Format::Mega.mode(Mode::Bson)];
    for encoding in Format::ALL.iter().map(|&format| format.into()).chain(modes) {
        for payload in newer_payloads() {
            let original = sent(&payload, encoding);
            let received = Incoming::decode(&original).unwrap();
            let forwarded = received.forward(encoding).unwrap();
            assert_eq!((payload_of(&forwarded), &forwarded.warnings), (payload, &original.warnings));
            assert_eq!(Envelope::<New>::decode(&forwarded), Envelope::<New>::decode(&original));
            assert_eq!((&forwarded.wire_type, &forwarded.partition_key), (&original.wire_type, &Some("r1".into())));
        }
    }
}

#[test]
fn another_format_gets_the_version_that_came_and_no_part_of_ours() {
    let version = |from: Format, to: Format| {
        let forwarded = Envelope::<Old>::decode(&sent(&newest(), from)).unwrap().forward(to)?;
        assert_eq!(payload_of(&forwarded), newest());
        Ok(Envelope::<Old>::decode(&forwarded)?.metadata.version().to_string())
    };
    for to in [Format::CloudEvents, Format::Oec, Format::CdEvents] {
        assert_eq!(version(Format::Oec, to).as_deref(), Ok("1.1.0"));
    }
    assert_eq!(version(Format::CloudEvents, Format::Oep41).as_deref(), Ok("1.1.x"));
    assert_eq!(version(Format::Mega, Format::CloudEvents).as_deref(), Ok("1.x.x"));
    for to in [Format::Oec, Format::Oep41, Format::CdEvents] {
        assert_eq!(fault(version(Format::Mega, to)), " version");
    }
}

#[test]
fn the_kept_payload_shows_nowhere_else() {
    let message = sent(&json!({"ride": "r1", "class": "van", "pier": "hidden"}), Format::Oec);
    let received = Envelope::<Old>::decode(&message).unwrap();
    assert!(!format!("{received:?}").contains("hidden"));
    assert_eq!(received.metadata, RawEvent::decode(&message).unwrap().metadata);
    assert_eq!(payload_of(&received.encode(Format::Oec).unwrap()), json!({"ride": "r1", "class": "van"}));
}

#[test]
fn an_older_event_keeps_its_version_too() {
    let old: Old = read(json!({"ride": "r1", "class": "van"})).unwrap();
    let received = Envelope::<New>::decode(&Producer::new("/rides").encode(&old).unwrap()).unwrap();
    let version = |sent: Encoded| RawEvent::decode(&sent).unwrap().metadata.version().to_string();
    assert_eq!(version(received.forward(Format::Oec).unwrap()), "1.0.0");
    assert_eq!(version(received.encode(Format::Oec).unwrap()), "1.1.0");
}

#[test]
fn changes_are_forwarded_if_a_reader_would_take_them() {
    let mut received = Envelope::<Old>::decode(&sent(&newest(), Format::CloudEvents)).unwrap();
    received.event.zone = None;
    received.metadata.set_extension("hops", 1);
    let message = received.forward(Format::CloudEvents).unwrap();
    assert_eq!((payload_of(&message), message.warnings[0].rule()), (without(newest(), &["zone", "pier"]), "dropped"));
    let forwarded = Envelope::<New>::decode(&message).unwrap();
    assert_eq!((forwarded.event.zone, forwarded.metadata.extension_as("hops")), (None, Some(1)));

    let ours = Producer::new("/billing").encode(&read::<Old>(json!({"ride": "r1", "class": "van"})).unwrap()).unwrap();
    let mut received = Envelope::<Old>::decode(&ours).unwrap();
    received.event.seats = Some(9);
    assert_eq!(fault(received.forward(Format::CloudEvents)), "/seats maximum");
}

#[test]
fn an_event_that_came_in_no_message_is_checked_strictly() {
    let unknown_class: Old = read(json!({"ride": "r1", "class": "boat"})).unwrap();
    assert_eq!(fault(Producer::new("/billing").wrap(unknown_class).forward(Format::Mega)), "/class enum");
}

#[test]
fn a_payload_is_stored_at_the_version_that_it_was_read_at() {
    let stored = Old::from_json_at(newest().to_string().as_bytes(), "1.1.0").unwrap();
    // The object is closed, so its type has no room for `pier`.
    assert_eq!(
        serde_json::from_slice::<Value>(&stored.to_json_at("1.1.0").unwrap()).unwrap(),
        without(newest(), &["pier"])
    );
    let error = stored.to_json_at("1.0.0").unwrap_err();
    assert!(error.to_string().starts_with("ride.booked 1.0.0: at /zone"), "{error}");
    assert_eq!(fault(stored.to_json_at("2.0.0")), " version");
}

mod with_a_trait_of_its_own {
    use evolvent::Event;

    trait Stamped: Event {
        fn to_json_at(&self, time: &str) -> String {
            format!("{} at {time}", Self::DESCRIPTOR.id)
        }
    }

    impl<E: Event> Stamped for E {}

    #[test]
    fn a_program_keeps_its_method_of_that_name() {
        assert_eq!(
            generated_tests::billing::ride_billed::v1::RideBilled::new().to_json_at("noon"),
            "ride.billed at noon"
        );
    }
}

#[test]
fn the_enums_serialize_as_the_payload_that_they_hold() {
    for payload in newer_payloads() {
        let (message, payload) = (sent(&payload, Format::Oec), without(payload, &["pier"]));
        assert_eq!(serde_json::to_value(AnyEvent::decode(&message).unwrap().event).unwrap(), payload);
        assert_eq!(serde_json::to_value(Incoming::decode(&message).unwrap().event).unwrap(), payload);
    }
    let unknown = |rest: &str| {
        let body = format!(r#"{{"specversion": "1.0", "id": "e1", "source": "/a", "type": "cat.fed.v1"{rest}}}"#);
        serde_json::to_string(&AnyEvent::decode(&body).unwrap().event).map_err(|error| error.to_string())
    };
    assert_eq!(unknown(r#", "data": {"z": [1], "a": null}"#).as_deref(), Ok(r#"{"z":[1],"a":null}"#));
    assert!(unknown("").unwrap_err().contains("the event has no data"));
    assert!(unknown(r#", "data": {"far": 1e400}"#).unwrap_err().contains("1e400"));
}

#[test]
fn a_cautious_reader_keeps_the_bounds_where_no_minor_is_stated() {
    let read = |payload: Value, format| Reader::new().cautious().read::<Incoming>(&sent(&payload, format));
    assert!(read(newest(), Format::CloudEvents).is_ok());
    assert!(read(json!({"ride": "r1", "class": "boat", "pier": "7"}), Format::Mega).is_ok());
    assert_eq!(fault(read(json!({"ride": "r1", "class": "van", "zone": "WEST"}), Format::Mega)), "/zone pattern");
}
