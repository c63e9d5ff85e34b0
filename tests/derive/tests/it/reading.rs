//! From JSON to a derived event.

use evolvent::envelope::{Format, Reader};
use evolvent::{Envelope, ErrorKind, Event, Producer, Uuid};
use serde::{Deserialize, Serialize};

use crate::events::*;

/// Leaves out `coupon`, has narrow integers, and a nested type that does not derive `Part`.
#[derive(Debug, Serialize, Deserialize, Event)]
#[event(id = "order.placed", version = "1.1.0")]
struct Narrow {
    order_id: Uuid,
    total: Foreign,
    quantity: Option<u8>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Foreign {
    amount: i32,
    currency: OnlyEuro,
}

#[derive(Debug, Serialize, Deserialize)]
enum OnlyEuro {
    #[serde(rename = "EUR")]
    Euro,
}

#[test]
fn the_three_readings_forgive_what_they_should() {
    let past_a_bound = order_with(r#","quantity":0"#);
    assert_eq!(fault(OrderPlaced::from_json(&past_a_bound)), "/quantity minimum");
    assert_eq!(fault(OrderPlaced::from_json_at(&past_a_bound, "1.1")), "/quantity minimum");
    assert_eq!(OrderPlaced::from_json_at(&past_a_bound, "1.2").unwrap().quantity, Some(0));
    assert_eq!(fault(OrderPlaced::from_json_at(&order_with(""), "2.0")), " version");

    let yen = String::from_utf8(order_with("")).unwrap().replace("EUR", "JPY");
    assert_eq!(fault(OrderPlaced::from_json_strict(yen.as_bytes())), "/total/currency enum");
    assert_eq!(OrderPlaced::from_json(yen.as_bytes()).unwrap().total.currency, Currency::Other("JPY".into()));
    assert_eq!(fault(Narrow::from_json(yen.as_bytes())), "/total/currency rust-type");
}

#[test]
fn a_member_that_the_struct_leaves_out_is_still_checked() {
    assert_eq!(fault(Narrow::from_json(&order_with(r#","coupon":"far too long""#))), "/coupon maxLength");
    assert!(Narrow::from_json(&order_with(r#","coupon":"short""#)).is_ok());
}

#[test]
fn an_integer_that_the_type_cannot_hold_is_an_error() {
    let error = Narrow::from_json(&order_with(",\n  \"quantity\": 256\n")).unwrap_err();
    let expected = "order.placed 1.1.0: at /quantity: the Rust type cannot hold this: \
                    invalid value: integer `256`, expected u8 (range)";
    assert_eq!((error.to_string().as_str(), error.kind()), (expected, ErrorKind::Limit));
    assert_eq!(fault(OrderPlaced::from_json(&order_with(r#","quantity":18446744073709551616"#))), "/quantity range");
    assert_eq!(fault(Narrow::from_json(&order_with(r#","quantity":256.0"#))), "/quantity range");
}

#[test]
fn a_whole_float_is_an_integer() {
    assert_eq!(Narrow::from_json_strict(&order_with(r#","quantity":2.5e1"#)).unwrap().quantity, Some(25));
    assert_eq!(SensorRead::from_json_strict(br#"{"value":1,"unit":"K","offset":-0}"#).unwrap().offset, Some(0));
}

#[test]
fn null_is_not_absence() {
    assert_eq!(fault(OrderPlaced::from_json(&order_with(r#","quantity":null"#))), "/quantity type");
}

#[test]
fn unknown_members_pass_a_struct_that_denies_them() {
    let json = br#"{"refundedAt":"2026-03-01T09:30:00Z","reason":null,"method":{"kind":"cash"},
                    "lines":[{"sku":"ABC-01","colour":"red"}],"later":1}"#;
    assert_eq!(fault(OrderRefunded::from_json_strict(json)), "/later additionalProperties");
    assert_eq!(OrderRefunded::from_json(json).unwrap().lines, [Line { sku: "ABC-01".into(), price: None }]);
}

#[test]
fn members_that_the_contract_provides_for_are_never_dropped_to_make_it_fit() {
    #[derive(Debug, Serialize, Deserialize, Event)]
    #[event(id = "sensor.read", version = "1.0.0")]
    struct Sensor {
        value: f64,
        unit: String,
        labels: Option<std::collections::BTreeMap<String, char>>,
    }

    assert_eq!(fault(Sensor::from_json(br#"{"value":1,"unit":"K","labels":{"a":"long"}}"#)), "/labels/a rust-type");
}

#[test]
fn bad_input_is_an_error() {
    let order = order_with("");
    for length in 0..order.len() {
        assert_eq!(OrderPlaced::from_json(&order[..length]).unwrap_err().kind(), ErrorKind::Syntax);
    }
    assert_eq!(fault(OrderPlaced::from_json(&[&order[..], b"{}"].concat())), " json");
    assert_eq!(fault(OrderPlaced::from_json(&[0xFF, 0xFE, b'{', 0])), " utf-8");
    assert_eq!(fault(OrderPlaced::from_json(format!(r#"["{ID}",[1,"EUR"],null,null]"#).as_bytes())), " type");
    assert_eq!(fault(OrderPlaced::from_json(&order_with(r#","quantity":2,"quantity":1"#))), "/quantity unique-keys");
    assert_eq!(fault(OrderPlaced::from_json(&order_with(r#","a":1,"b":{"a":1},"a":1"#))), "/a unique-keys");
    let deep = r#"{"name":"a","graft":"#.repeat(10_000);
    assert_eq!(TreePruned::from_json(deep.as_bytes()).unwrap_err().rule(), "depth");
    let deep = order_with(&format!(r#","x":{}"#, "[".repeat(10_000)));
    assert_eq!(OrderPlaced::from_json(&deep).unwrap_err().rule(), "depth");
}

#[test]
fn a_byte_order_mark_and_escapes_change_nothing() {
    let json = [b"\xEF\xBB\xBF", &*order_with(r#","c\u006fupon":"\u00e9\ud83c\udf89""#), b"\r\n"].concat();
    assert_eq!(OrderPlaced::from_json_strict(&json).unwrap().coupon.as_deref(), Some("é🎉"));
    assert_eq!(fault(OrderPlaced::from_json(&order_with(r#","qu\u0061ntity":0"#))), "/quantity minimum");
}

evolvent::any_event! {
    #[derive(Debug, PartialEq)]
    enum Incoming {
        Placed(OrderPlaced),
        Pruned(TreePruned),
    }
}

#[test]
fn a_derived_event_travels_in_envelopes_and_is_dispatched() {
    for format in [Format::CloudEvents, Format::Oec, Format::Mega, Format::CdEvents] {
        let message = Producer::new("/checkout").encoding(format).encode(&order()).unwrap();
        let received = Incoming::decode(&message).unwrap();
        assert_eq!(received.metadata.subject.as_deref(), Some(ID), "{format:?}");
        assert_eq!(received.event, Incoming::Placed(order()));
        assert_eq!(Envelope::<OrderPlaced>::decode(&message).unwrap().event, order());
    }

    let sensor = Producer::new("/lab").encode(&SensorRead::default()).unwrap();
    assert!(matches!(Incoming::decode(&sensor).unwrap().event, Incoming::Unknown(_)));

    let message = Producer::new("/checkout").encode(&order()).unwrap();
    let yen = String::from_utf8_lossy(message.body()).replace("EUR", "JPY");
    assert!(yen.contains(r#""type":"com.example.shop.order.placed.v1""#), "{yen}");
    assert!(Incoming::decode(yen.as_str()).is_ok());
    assert_eq!(Reader::new().strict().read::<Incoming>(yen.as_str()).unwrap_err().rule(), "enum");
}
