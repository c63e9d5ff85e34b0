//! A small shop that writes and reads its events. Their types come from `contracts/`, by way of `build.rs`.

mod steps;

use std::collections::HashSet;

use evolvent::{Downgrade, Envelope, Error, Event, Producer, Timestamp, Uuid};

use crate::events::AnyEvent;
use crate::events::order_placed::AnyVersion;
use crate::events::order_placed::v2::{Currency, Money, OrderLine, OrderPlaced};
use crate::events::payment_captured::v1::{Brand, Card, PaymentCaptured, PaymentMethod};
use crate::steps::Steps;

/// The shop's events.
pub mod events {
    evolvent::include_events!();
}

fn main() -> Result<(), Error> {
    let line = OrderLine::new("MUG-0042", 2, Money::new(1999, Currency::Eur));
    let order = OrderPlaced::new(Uuid::new_v4(), vec![line], Money::new(3598, Currency::Eur)).with_coupon("WINTER10");
    write_and_read(&order)?;
    send_and_dispatch(&order)?;
    cross_majors(&order)
}

fn write_and_read(order: &OrderPlaced) -> Result<(), Error> {
    let json = order.to_json()?;
    println!("Checkout writes an order:\n  {}", String::from_utf8_lossy(&json));

    let read = OrderPlaced::from_json(&json)?;
    println!("Billing reads it:\n  {} {} to collect", read.total.amount, read.total.currency);

    let mut wrong = order.clone();
    wrong.lines[0].quantity = 0;
    if let Err(error) = wrong.to_json() {
        println!("An invalid order cannot be written:\n  {error}");
    }
    Ok(())
}

fn send_and_dispatch(order: &OrderPlaced) -> Result<(), Error> {
    let method = PaymentMethod::Card(Card::new(Brand::Visa, "4242"));
    let payment = PaymentCaptured::new(Uuid::new_v4(), order.order_id, order.total.clone(), method, Timestamp::now());
    let message = Producer::new("/shop/billing").encode(&payment)?;

    let Envelope { event, metadata, .. } = AnyEvent::decode(&message)?;
    match event {
        AnyEvent::PaymentCapturedV1(payment) => {
            let source = metadata.source.unwrap_or_default();
            println!("Shipping gets a CloudEvent from {source}:\n  order {} is paid", payment.order_id);
        }
        _ => println!("Shipping ignores an event"),
    }
    Ok(())
}

fn cross_majors(order: &OrderPlaced) -> Result<(), Error> {
    let stored =
        br#"{"order_id": "0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71", "total": {"amount": 1250, "currency": "GBP"}}"#;
    let upgraded = AnyVersion::from_json_at(stored, "1.0.0")?.into_latest(&Steps)?;
    println!("A stored 1.0.0 order is read as 2.0.0:\n  {}", String::from_utf8_lossy(&upgraded.to_json()?));

    let [old, new] = Producer::new("/shop/checkout").dual_write(&Steps.downgrade(order)?, order)?;
    println!("Until every consumer reads 2.x, checkout sends both:\n  {}\n  {}", old.wire_type, new.wire_type);

    let mut handled = HashSet::new();
    for message in [&old, &new] {
        let metadata = AnyEvent::decode(message)?.metadata;
        let occurrence = metadata.occurrence_id().map(String::from);
        if occurrence.is_none() || handled.insert((metadata.source, occurrence)) {
            println!("Billing reads both majors, and handles the order once");
        }
    }
    Ok(())
}
