//! A small shop that writes and reads its events.

mod steps;

use std::collections::HashSet;

use evolvent::{Downgrade, Error, Event, Producer, Required, Timestamp, Uuid};
use shop::events::AnyEvent;
use shop::events::order_placed::AnyVersion;
use shop::events::order_placed::v2::{Currency, Money, OrderId, OrderLine, OrderPlaced};
use shop::events::payment_captured::v1::{Brand, Card, PaymentCaptured, PaymentId};
use shop::shipping;

use crate::steps::Steps;

fn euro_cents(amount: u64) -> Money {
    Required::<Money> { amount, currency: Currency::Eur }.build()
}

fn main() -> Result<(), Error> {
    let line = Required::<OrderLine> { sku: "MUG-0042".into(), quantity: 2, unit_price: euro_cents(1999) }.build();
    let order =
        Required::<OrderPlaced> { order_id: OrderId(Uuid::new_v4()), lines: vec![line], total: euro_cents(3598) }
            .build()
            .with_coupon("WINTER10");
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
    let payment = Required::<PaymentCaptured> {
        payment_id: PaymentId(Uuid::new_v4()),
        order_id: order.order_id,
        amount: order.total.clone(),
        method: Required::<Card> { brand: Brand::Visa, last_digits: "4242".into() }.build().into(),
        captured_at: Timestamp::now(),
    };
    let message = Producer::new("/shop/billing").encode(&payment.build())?;
    println!("Billing sends a CloudEvent:\n  {}", message.wire_type);
    println!("Shipping gets it:\n  it {}", shipping::handle(&message)?);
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
