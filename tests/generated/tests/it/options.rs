//! The user's own types, and shared ones.

use std::net::Ipv4Addr;

use evolvent::Event;
use generated_tests::custom::invoice_sent::v3::InvoiceSent;
use generated_tests::{Cents, events};
use serde_json::json;

use crate::{fault, read, written};

fn cents(amount: i16) -> Cents {
    Cents { amount, currency: "EUR".into() }
}

#[test]
fn an_own_type_is_held_to_the_contract_both_ways() {
    let mut invoice = InvoiceSent::new(cents(1)).with_fees(vec![cents(2)]).with_from(Some(Ipv4Addr::new(10, 0, 0, 1)));
    invoice.extra_mut().insert("tip".into(), cents(3));
    assert_eq!(written(&invoice)["from"], "10.0.0.1");
    assert_eq!(read(written(&invoice)).as_ref(), Ok(&invoice));
    assert_eq!(fault(invoice.clone().with_fees(vec![cents(-1)]).to_json()), "/fees/0/amount minimum");
    let mut doubled = invoice.clone();
    doubled.extra_mut().insert("total".into(), cents(4));
    assert_eq!(fault(doubled.to_json()), "/total unique-keys");
    assert_eq!(fault(invoice.with_from(Some(Ipv4Addr::LOCALHOST)).to_json()), "/from pattern");
    assert_eq!(
        fault(read::<InvoiceSent>(json!({"total": {"amount": -1, "currency": "EUR"}}))),
        "/total/amount minimum"
    );
    assert_eq!(fault(read::<InvoiceSent>(json!({"total": {"amount": 70_000, "currency": "EUR"}}))), "/total type");
}

#[test]
fn the_size_limit_can_be_set() {
    assert_eq!(fault(InvoiceSent::new(cents(1)).with_fees(vec![cents(2); 20]).to_json()), " size");
}

#[test]
fn a_shared_type_is_generated_once() {
    let money: events::types::Money = events::invoice_sent::v3::Money::new(1, events::types::MoneyCurrency::Eur);
    assert_eq!(
        written(&events::invoice_sent::v3::InvoiceSent::new(money)),
        json!({"total": {"amount": 1, "currency": "EUR"}})
    );
}
