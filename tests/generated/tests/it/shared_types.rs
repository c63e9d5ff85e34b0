//! Shared types with several versions. `sale.moved` is on their newest minors, and `sale.stayed` on the first.

use evolvent::{Event, Reading};
use generated_tests::versioned::{
    sale_moved::v1 as moved, sale_redone::v1 as redone, sale_stayed::v1 as stayed, types,
};
use generated_tests::{Price, versioned_replaced as replaced};
use serde_json::{Value, json};

use crate::{fault, written};

fn strictly<E: Event>(value: &Value) -> Result<E, evolvent::Error> {
    E::read_json(value.to_string().as_bytes(), Reading::Strict)
}

#[test]
fn the_minors_are_one_type_with_the_first_ones_names_and_constructor() {
    let price: types::Money = stayed::Money::new(5, stayed::Currency::UsD);
    let expected = json!({"price": {"cents": 5, "currency": "US-D"}});
    assert_eq!(written(&moved::SaleMoved::new(price.clone())), expected);
    assert_eq!(written(&stayed::SaleStayed::new(price)), expected);
    let (card, size): (moved::Card, moved::Size) = (stayed::Card::new(), stayed::Size::Large);
    assert_eq!((card.holder, size.as_str()), (None, "large"));
}

#[test]
fn a_later_major_is_another_type() {
    let price: types::MoneyV2 = redone::MoneyV2::new("1.50", types::MoneyV2Currency::Eur);
    assert_eq!(written(&redone::SaleRedone::new(price)), json!({"price": {"amount": "1.50", "currency": "EUR"}}));
}

#[test]
fn an_event_on_an_older_minor_refuses_to_write_what_is_newer() {
    let euros = |cents| types::Money::new(cents, moved::Currency::Eur);
    let cases = [
        (types::Money::new(1, moved::Currency::Chf), "/price/currency enum"),
        (euros(1001), "/price/cents maximum"),
        (euros(1).with_note("late"), "/price/note additionalProperties"),
    ];
    for (price, refusal) in cases {
        moved::SaleMoved::new(price.clone()).validate().unwrap();
        assert_eq!(fault(stayed::SaleStayed::new(price).to_json()), refusal);
    }
}

#[test]
fn its_strict_reading_refuses_what_is_newer_at_any_depth() {
    let (plain, noted) = (json!({"cents": 1, "currency": "EUR"}), json!({"cents": 1, "currency": "EUR", "note": "a"}));
    let cases = [
        ("fees", json!([null, noted]), "/fees/1/note additionalProperties"),
        ("taxes", json!({"vat": noted}), "/taxes/vat/note additionalProperties"),
        ("method", json!({"kind": "card", "limit": noted}), "/method/limit/note additionalProperties"),
        ("method", json!({"kind": "card", "holder": "a"}), "/method/holder additionalProperties"),
        ("previous", json!({"price": noted}), "/previous/price/note additionalProperties"),
        ("size", json!("large"), "/size enum"),
    ];
    for (member, value, refusal) in cases {
        let event = json!({"price": plain, member: value});
        assert_eq!(written(&strictly::<moved::SaleMoved>(&event).unwrap()), event);
        assert_eq!(fault(strictly::<stayed::SaleStayed>(&event)), refusal);
        let tolerated = stayed::SaleStayed::read_json(event.to_string().as_bytes(), Reading::Tolerant).unwrap();
        assert_eq!(fault(tolerated.to_json()), refusal);
    }
}

#[test]
fn a_replacement_applies_to_every_minor_of_its_major() {
    let price = Price { cents: 1, currency: "CHF".into() };
    replaced::sale_moved::v1::SaleMoved::new(price.clone()).validate().unwrap();
    assert_eq!(fault(replaced::sale_stayed::v1::SaleStayed::new(price).to_json()), "/price/currency enum");
    assert_eq!(replaced::types::MoneyV2::new("1", replaced::types::MoneyV2Currency::Eur).amount, "1");
}
