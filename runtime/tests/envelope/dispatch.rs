use evolvent::envelope::{Envelope, Format, Message, Mode, Reader};
use evolvent::{ErrorKind, Reading};
use serde_json::json;

use crate::cloudevents::minimal;
use crate::fixtures::*;

evolvent::any_event! {
    #[derive(Debug, PartialEq)]
    enum Any {
        Early(Parcel<0, 1>),
        Later(Parcel<0, 2>),
        First(Parcel<1, 2>),
        Second(Parcel<2, 0>),
    }
}

fn at(version: &str, data: serde_json::Value) -> String {
    let wire_type = format!("com.example.parcel.sent.v{}", &version[..1]);
    let event = with(minimal(), &[("/type", json!(wire_type)), ("/data", data)]);
    if version.len() > 1 { with(event, &[("/dataversion", json!(version))]) } else { event }.to_string()
}

#[test]
fn every_encoding_reaches_the_right_major_named_or_detected() {
    for encoding in encodings() {
        let [old, new] =
            producer(encoding).source_host("h").dual_write(&parcel::<1, 2>(5), &parcel::<2, 0>(6)).unwrap();
        for reader in [Reader::new(), Reader::new().format(encoding.format())] {
            let old: Envelope<Any> = reader.read(&old).unwrap();
            assert!(matches!(old.event, Any::First(Parcel { grams: 5, .. })), "{encoding:?}");
            assert_eq!(old.metadata.format(), Some(encoding.format()));
            assert!(matches!(reader.read(&new).unwrap().event, Any::Second(Parcel { grams: 6, .. })), "{encoding:?}");
        }
    }
}

#[test]
fn below_one_the_minor_decides_and_an_unknown_part_takes_the_highest() {
    let version = |wire| {
        let event = Any::decode(&at(wire, json!({"code": "a", "grams": 1}))).unwrap().event;
        event.descriptor().map(|contract| contract.version.to_string())
    };
    assert_eq!(
        ["0.1.7", "0.2.0", "0", "0.3.0"].map(version),
        [Some("0.1.0"), Some("0.2.0"), Some("0.2.0"), None].map(|it| it.map(String::from))
    );
}

#[test]
fn the_wires_version_sets_the_tolerance_unless_the_reader_is_strict() {
    let heavy = json!({"code": "a", "grams": 2000});
    for newer in ["1.3.0", "1"] {
        let body = at(newer, heavy.clone());
        assert_eq!(Envelope::<Parcel>::decode(&body).unwrap().event.reading, Some(Reading::Newer));
        assert!(matches!(Any::decode(&body).unwrap().event, Any::First(_)));
        assert_eq!(Reader::new().strict().read::<Any>(&body).unwrap_err().rule(), "maximum");
    }
    assert_eq!(
        Any::decode(&at("1.2.9", heavy)).unwrap_err().to_string(),
        "parcel.sent 1.2.0: at /grams: too heavy (maximum)"
    );
    let extra = at("1.0.0", json!({"code": "a", "grams": 1, "more": 1}));
    assert!(Any::decode(&extra).is_ok());
    assert_eq!(Reader::new().strict().read::<Parcel>(&extra).unwrap_err().rule(), "additionalProperties");
}

#[test]
fn an_unknown_event_holds_its_message_unchanged() {
    let sent = producer(Format::CloudEvents.mode(Mode::KafkaBinary).keyed()).encode(&parcel::<3, 0>(5)).unwrap();
    let message = sent.message.with_headers([("opaque", [0xFF, 0])]);
    let envelope = Any::decode(&message).unwrap();
    let Any::Unknown(unknown) = &envelope.event else { panic!("{envelope:?}") };
    assert_eq!((unknown.message(), unknown.wire_type()), (&message, Some("com.example.parcel.sent.v3")));
    assert_eq!((unknown.version().major, envelope.metadata.id.as_deref()), (Some(3), Some(ID_V1)));
    let forwarded = document(&envelope.encode(Format::CloudEvents).unwrap());
    assert_eq!([&forwarded["dataversion"], &forwarded["data"]["code"]], ["3.0.0", "P-1"]);
    assert_eq!(Envelope::<Parcel>::decode(&message).unwrap_err().kind(), ErrorKind::Version);
}

#[test]
fn a_name_counts_only_in_its_own_format() {
    let body =
        with(minimal(), &[("/type", json!("parcel.sent.v1")), ("/data", json!({"code": "a", "grams": 1}))]).to_string();
    assert!(matches!(Any::decode(&body).unwrap().event, Any::Unknown(_)));
    assert_eq!(Envelope::<Parcel>::decode(&body).unwrap_err().rule(), "event-type");
}

#[test]
fn a_message_that_is_not_mega_is_a_value() {
    let envelope: Envelope<Any> = Reader::new().format(Format::Mega).read("test").unwrap();
    let Any::Unknown(unknown) = envelope.event else { panic!() };
    assert_eq!((unknown.format(), unknown.into_message()), (None, Message::new("test")));
}

#[test]
fn an_events_own_size_limit_holds_in_an_envelope() {
    let body = at("1.2.0", json!({"code": "a".repeat(4096), "grams": 1}));
    assert_eq!(Any::decode(&body).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(Envelope::<Parcel>::decode(&body).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_known_event_needs_json_data() {
    assert_eq!(
        Any::decode(&minimal().to_string()).unwrap_err().to_string(),
        "parcel.sent 1.2.0: the event has no data (data)"
    );
    let encoded = with(minimal(), &[("/data_base64", json!("eyJjb2RlIjoiYSIsImdyYW1zIjoxfQ=="))]);
    assert_eq!(Envelope::<Parcel>::decode(&encoded.to_string()).unwrap().event.grams, 1);
    let avro = with(encoded, &[("/datacontenttype", json!("application/avro"))]);
    assert_eq!(Any::decode(&avro.to_string()).unwrap_err().rule(), "datacontenttype");
}

#[test]
fn a_typed_event_is_written_at_the_version_that_checked_it() {
    let envelope = Any::decode(&at("1.0.0", json!({"code": "a", "grams": 1}))).unwrap();
    assert_eq!(document(&envelope.encode(Format::CloudEvents).unwrap())["dataversion"], "1.2.0");
}
