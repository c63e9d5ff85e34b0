//! The types that the branches of unions have in edition 2.

use evolvent::Event;
use generated_tests::branches::payment_made::v1::{Approver, Card, Cents, Outcome, Paid, PaymentMade, Receipt, User};
use serde_json::json;

use crate::{fault, read, written};

#[test]
fn a_shared_type_is_the_same_as_a_member_and_as_a_variant() {
    let user = User::new("ada");
    let event = PaymentMade::new().with_payer(user.clone()).with_approver(Approver::User(user));
    let json = json!({"payer": {"login": "ada"}, "approver": {"login": "ada"}});
    assert_eq!(written(&event), json);
    assert_eq!(read::<PaymentMade>(json).unwrap(), event);
}

#[test]
fn a_union_inside_a_variant_is_typed_and_writes_both_tags() {
    let event = PaymentMade::new().with_outcome(Outcome::Paid(Paid::Card(Card::new(4242).with_note("hi"))));
    let json = r#"{"outcome":{"type":"paid","kind":"card","note":"hi","last_digits":4242}}"#;
    assert_eq!(String::from_utf8(event.to_json().unwrap()).unwrap(), json);
    let reordered = br#"{"outcome":{"last_digits":4242,"kind":"card","note":"hi","type":"paid"}}"#;
    assert_eq!(PaymentMade::from_json_strict(reordered).unwrap(), event);
    for (members, expected) in [
        (r#""type":"paid","kind":"card","last_digits":"x""#, "/outcome/last_digits type"),
        (r#""type":"paid","last_digits":1"#, "/outcome required"),
        (r#""type":"paid","kind":"cash""#, "/outcome/kind oneOf"),
        (r#""type":"paid","kind":"card","last_digits":1,"type":"paid""#, "/outcome/type unique-keys"),
    ] {
        assert_eq!(
            fault(PaymentMade::from_json_strict(format!(r#"{{"outcome":{{{members}}}}}"#).as_bytes())),
            expected
        );
    }
}

#[test]
fn an_inner_union_on_its_own_still_needs_the_outer_tag() {
    let card = |json| serde_json::from_value::<Paid>(json).map_err(|error| error.to_string());
    assert!(card(json!({"type": "paid", "kind": "card", "last_digits": 1})).is_ok());
    assert!(card(json!({"kind": "card", "last_digits": 1})).unwrap_err().contains("`type` is missing"));
    assert!(card(json!({"type": "refused", "kind": "card", "last_digits": 1})).unwrap_err().contains("refused"));
}

#[test]
fn an_unknown_inner_variant_stays_under_its_outer_one() {
    let event: PaymentMade = read(json!({"outcome": {"type": "paid", "kind": "cash"}})).unwrap();
    let Some(Outcome::Paid(Paid::Unknown(mut members))) = event.outcome else { panic!("{event:?}") };
    assert_eq!(members["kind"], "cash");
    members.insert("type".into(), "refused".into());
    assert_eq!(
        fault(PaymentMade::new().with_outcome(Outcome::Paid(Paid::Unknown(members))).to_json()),
        "/outcome/type enum"
    );
}

#[test]
fn an_inline_branch_is_named_by_the_member_that_only_it_has() {
    let event: PaymentMade = read(json!({"receipt": {"id": "1", "sent": true, "phone": "555"}})).unwrap();
    assert!(matches!(event.receipt, Some(Receipt::Phone(receipt)) if receipt.phone == "555"));
}

#[test]
fn a_newtype_has_its_own_checks_and_those_beside_its_reference() {
    assert_eq!(written(&PaymentMade::new().with_fee(Cents(5))), json!({"fee": 5}));
    assert_eq!(fault(PaymentMade::new().with_tip(Cents(5)).to_json()), "/tip minimum");
    assert_eq!(fault(read::<PaymentMade>(json!({"tip": 1001}))), "/tip maximum");
    assert!(serde_json::from_str::<Cents>("1001").is_err());
}
