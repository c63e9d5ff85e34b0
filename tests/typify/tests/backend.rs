//! typify's types, with the contract's checks around them.

use evolvent::{Event, Producer};

mod shop {
    evolvent::include_events!("shop.rs");
}

mod ours {
    evolvent::include_events!("ours.rs");
}

use ours::order_placed::v1::OrderPlaced;
use ours::order_refunded::v1::OrderRefunded;
use ours::tree_pruned::v1::TreePruned;

const ORDER: &str = r#"{"order_id":"0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71","total":{"amount":1999,"currency":"EUR"}}"#;

fn refund(lines: &str, more: &str) -> Vec<u8> {
    format!(r#"{{"lines":{lines},"method":{{"kind":"cash"}},"reason":null,"refundedAt":"2026-03-01T09:30:00Z"{more}}}"#)
        .into()
}

#[test]
fn valid_events_are_read_and_written() {
    assert_eq!(OrderPlaced::from_json_strict(ORDER.as_bytes()).unwrap().to_json().unwrap(), ORDER.as_bytes());
    let json = refund(r#"[{"sku":"ABC-01"}]"#, "");
    assert_eq!(OrderRefunded::from_json_strict(&json).unwrap().to_json().unwrap(), json);
    let tree = TreePruned::from_json(br#"{"name":"a","graft":{"name":"b"}}"#).unwrap();
    assert_eq!(tree.graft.unwrap().name.as_str(), "b");
}

#[test]
fn what_typify_ignores_is_enforced() {
    let empty = refund("[]", "");
    let unchecked: OrderRefunded = serde_json::from_slice(&empty).unwrap();
    assert_eq!(unchecked.to_json().unwrap_err().rule(), "minItems");
    let error = OrderRefunded::from_json(&empty).unwrap_err();
    assert_eq!(error.to_string(), "order.refunded 1.0.0: at /lines: expected at least 1 item, found 0 (minItems)");
}

#[test]
fn unknown_members_are_tolerated_and_unknown_values_are_not() {
    let json = refund(r#"[{"sku":"ABC-01"}]"#, r#","later":1"#);
    assert_eq!(OrderRefunded::from_json_strict(&json).unwrap_err().rule(), "additionalProperties");
    assert_eq!(OrderRefunded::from_json(&json).unwrap().lines.len(), 1);
    let error = OrderPlaced::from_json(ORDER.replace("EUR", "JPY").as_bytes()).unwrap_err();
    assert_eq!((error.pointer(), error.rule()), ("/total/currency", "rust-type"));
}

#[test]
#[expect(deprecated, reason = "so is the contract")]
fn the_modules_and_dispatch_are_the_usual_ones() {
    let message = Producer::new("/checkout").encode(&OrderPlaced::from_json(ORDER.as_bytes()).unwrap()).unwrap();
    let shop::AnyEvent::OrderPlacedV1(order) = shop::AnyEvent::decode(&message).unwrap().event else { panic!() };
    assert_eq!(order.total.amount, 1999);
    assert_eq!(shop::order_placed::v2::OrderPlaced::DESCRIPTOR.version.major, 2);
}

#[test]
fn a_failure_or_a_panic_names_its_contract() {
    let refusal = include_str!(concat!(env!("OUT_DIR"), "/refusal.txt"));
    for expected in [
        "the event contracts have 2 errors",
        "error[typify-failed]: typify cannot make types for door.opened 1.0.0",
        "events/door.opened/1.0.0.yaml:",
        "it panicked: ",
        "typify cannot make types for door.closed 1.0.0",
        "it names two types `DoorClosed`",
    ] {
        assert!(refusal.contains(expected), "{expected} is not in:\n{refusal}");
    }
}
