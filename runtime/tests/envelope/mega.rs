use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use evolvent::envelope::{Envelope, Format, Mode, RawEvent, Reader};
use serde_json::{Value, json};

use crate::fixtures::*;

const MEGA: Reader = Reader::new().format(Format::Mega);

pub fn minimal() -> Value {
    json!({"protocol": "mega", "version": 1, "event": {"name": "parcel.sent", "timestamp": "2026-03-01T09:30:00Z"}})
}

fn bson(attributes: &str) -> Result<Vec<u8>, evolvent::Error> {
    let event = RawEvent::new(&PARCEL, full_metadata(), attributes.as_bytes())?;
    event.encode(Format::Mega.mode(Mode::Bson)).map(|sent| sent.into_body())
}

fn find(bytes: &[u8], part: &[u8]) -> usize {
    bytes.windows(part.len()).position(|window| window == part).unwrap()
}

#[test]
fn every_field_is_written() {
    let mut metadata = full_metadata();
    metadata.set_member(Format::Mega, "/event/domain", "post").unwrap();
    metadata.set_member(Format::Mega, "/object/current", json!({"a": 1})).unwrap();
    metadata.set_member(Format::Mega, "/object/version", 2).unwrap();
    assert!(metadata.set_member(Format::Mega, "/object/version", json!({})).is_err());
    let expected = json!({
        "protocol": "mega", "version": 1,
        "event": {"name": "parcel.sent", "timestamp": "2026-03-01T09:30:00.500Z", "version": 1, "domain": "post",
            "subject": "Paket ü 100%", "publisher": "/post/depot/web", "attributes": {"code": "P-1", "grams": 5}},
        "object": {"current": {"a": 1}, "version": 2},
        "extra": {"event_id": ID_V1, "correlation_id": "flow-1", "causation_id": "cause-1", "traceparent": TRACE,
            "tracestate": "vendor=a", "sourcehost": "depot.example"},
    });
    assert_eq!(document(&write(metadata, Format::Mega).unwrap()), expected);
    assert_eq!(metadata_of(&expected).member(Format::Mega, "/object/current/a"), Some(json!(1)));
}

#[test]
fn reading_is_liberal() {
    let nulls = ["/object", "/extra", "/event/version", "/event/publisher", "/event/attributes"];
    assert_eq!(rewritten(&with(minimal(), &nulls.map(|pointer| (pointer, json!(null)))), Format::Mega), minimal());
    assert_eq!(metadata_of(&minimal()).version().to_string(), "1.x.x");
    assert_eq!(metadata_of(&with(minimal(), &[("/event/subject", json!(42))])).subject.as_deref(), Some("42"));
    for time in ["09:30:00", "09:30:00.000000000", "10:30:00+01:00", "10:30:00.0+0100", "08:30:00-01"] {
        let spelled = with(minimal(), &[("/event/timestamp", json!(format!("2026-03-01T{time}")))]);
        assert_eq!(rewritten(&spelled, Format::Mega), minimal(), "{time}");
    }
    let plural = with(minimal(), &[("/objects", json!([{"current": 1}]))]);
    assert_eq!(rewritten(&plural, Format::Mega), plural);
    assert_eq!(rewritten(&with(minimal(), &[("/object/previous", json!({}))]), Format::Mega), minimal());
}

#[test]
fn unlisted_keys_join_the_attributes_and_lose_a_clash() {
    let spread = [("/event/code", json!("P-1")), ("/event/grams", json!(1)), ("/event/attributes/grams", json!(5))];
    let folded = with(minimal(), &[("/event/attributes", json!({"code": "P-1", "grams": 5}))]);
    assert_eq!(rewritten(&with(minimal(), &spread), Format::Mega), folded);
}

#[test]
fn the_contract_is_found_by_name_and_then_with_the_domain() {
    let short = [("/event/name", json!("sent")), ("/event/attributes", json!({"code": "P-1", "grams": 5}))];
    let short = with(minimal(), &short);
    assert_eq!(Envelope::<Parcel>::decode(&short.to_string()).unwrap_err().rule(), "event-type");
    let qualified = with(short, &[("/event/domain", json!("parcel"))]);
    assert_eq!(Envelope::<Parcel>::decode(&qualified.to_string()).unwrap().event.grams, 5);
}

#[test]
fn other_messages_are_told_apart() {
    let other_version = with(minimal(), &[("/version", json!(2))]).to_string();
    for body in
        ["test", "hello world!", "", "[1]", "{\"a\": 1}", "{\"protocol\":", "AQIDBA==", "BQAAAAA=", &other_version]
    {
        assert_eq!(MEGA.raw(body), Ok(None), "{body}");
        assert!(RawEvent::decode(body).is_err(), "{body}");
    }
    assert_eq!(MEGA.raw(&[0xFF, 0x00]), Ok(None));
}

#[test]
fn with_both_markers_a_fault_is_an_error() {
    let cases = [
        (without(minimal(), "/event"), "/event/name"),
        (without(minimal(), "/event/timestamp"), "/event/timestamp"),
        (with(minimal(), &[("/event/timestamp", json!("today"))]), "/event/timestamp"),
        (with(minimal(), &[("/event/version", json!("2"))]), "/event/version"),
        (with(minimal(), &[("/event/attributes", json!([]))]), "/event/attributes"),
        (with(minimal(), &[("/object/current", json!(1))]), "/object/current"),
    ];
    for (document, pointer) in cases {
        assert_eq!(MEGA.raw(&document.to_string()).unwrap_err().pointer(), pointer);
    }
    let shouted = with(minimal(), &[("/event/name", json!("Parcel Sent"))]).to_string();
    assert_eq!(RawEvent::decode(&shouted).unwrap().encode(Format::Mega).unwrap_err().rule(), "event-type");
}

#[test]
fn an_sns_notification_is_unwrapped() {
    let notification = |message: String| json!({"Type": "Notification", "MessageId": "m", "TopicArn": "a", "Timestamp": "t", "Message": message});
    for inner in [minimal().to_string(), STANDARD.encode(bson("{}").unwrap())] {
        assert_eq!(metadata_of(&notification(inner)).wire_type(), Some("parcel.sent"));
    }
    assert_eq!(MEGA.raw(&notification("hello".into()).to_string()), Ok(None));
}

#[test]
fn bson_takes_the_smallest_integer_and_refuses_what_it_lacks() {
    let bytes = bson(r#"{"s":2147483647,"l":2147483648,"d":1.0}"#).unwrap();
    find(&bytes, b"\x10s\0\xFF\xFF\xFF\x7F\x12l\0\0\0\0\x80\0\0\0\0\x01d\0\0\0\0\0\0\0\xF0\x3F");
    assert_eq!(RawEvent::decode(&bytes).unwrap().json(), Ok(r#"{"s":2147483647,"l":2147483648,"d":1.0}"#));
    assert_eq!(bson(r#"{"n":[9223372036854775808]}"#).unwrap_err().pointer(), "/event/attributes/n/0");
    assert_eq!(bson(r#"{"n":1e999}"#).unwrap_err().rule(), "bson");
    assert_eq!(bson(r#"{"a\u0000":1}"#).unwrap_err().rule(), "bson");
}

#[test]
fn bson_dates_are_read_and_other_types_refused() {
    let mut bytes = bson(r#"{"at":1772357400500}"#).unwrap();
    let kind = find(&bytes, b"\x12at\0");
    bytes[kind] = 0x09;
    assert_eq!(RawEvent::decode(&bytes).unwrap().json(), Ok(r#"{"at":"2026-03-01T09:30:00.500Z"}"#));
    bytes[kind] = 0x11;
    let error = MEGA.raw(&bytes).unwrap_err();
    assert_eq!((error.rule(), error.pointer()), ("bson", "/event/attributes/at"));
}

#[test]
fn bad_base64_and_bson_each_get_their_own_cause() {
    let bytes = bson("{}").unwrap();
    assert_eq!(RawEvent::decode(&bytes[..bytes.len() - 9]).unwrap_err().rule(), "bson");
    assert_eq!(RawEvent::decode(&STANDARD.encode(&bytes[..30])).unwrap_err().rule(), "bson");
    let mut text = STANDARD.encode(&bytes);
    text.replace_range(40..41, "!");
    assert_eq!(RawEvent::decode(&text).unwrap_err().rule(), "base64");
}
