//! The JSON that every implementation reads, with its members in the order of the contracts.

use evolvent::Uuid;
use serde::Serialize;

use crate::plain::{Address, Batch, Money, Order, Parcel, Shelf, Shipment};

fn json(event: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(event).expect("plain structs are JSON")
}

fn uuid(seed: u64) -> String {
    Uuid::from_u128(u128::from(seed + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835)).to_string()
}

fn time(seed: u64) -> String {
    format!(
        "2031-03-{:02}T{:02}:{:02}:{:02}.{:03}Z",
        seed % 28 + 1,
        seed % 24,
        seed % 60,
        seed * 7 % 60,
        seed * 37 % 1000
    )
}

fn sku(seed: u64) -> String {
    format!("{}-{:04}", ["MUG", "TEA", "POT"][seed as usize % 3], seed * 41 % 10_000)
}

fn euros(amount: u64) -> Money {
    Money { amount, currency: "EUR".into() }
}

/// `order.placed`, about 130 bytes.
pub fn order() -> Vec<u8> {
    json(&Order { order_id: uuid(0), total: euros(3598), quantity: Some(2), coupon: Some("WINTER10".into()) })
}

/// `shipment.dispatched`, about 1 KB.
pub fn shipment() -> Vec<u8> {
    let address = |[recipient, street, city, postal_code, country]: [&str; 5]| Address {
        recipient: recipient.into(),
        street: street.into(),
        city: city.into(),
        postal_code: postal_code.into(),
        country: country.into(),
    };
    let parcel = |seed: u64| Parcel {
        sku: sku(seed),
        quantity: seed,
        weight_kg: (seed * 135) as f64 / 100.0,
        value: euros(seed * 1999),
        packed_at: time(seed),
        fragile: (seed == 1).then_some(true),
    };
    json(&Shipment {
        shipment_id: uuid(1),
        order_id: uuid(2),
        carrier: "courier".into(),
        tracking_code: "RR123456785NO".into(),
        dispatched_at: time(5),
        expected_at: Some("2031-03-09T16:00:00+01:00".into()),
        from: address(["Central warehouse", "Havnegata 12", "Tromsø", "9008", "NO"]),
        to: address(["Front desk, second floor", "Königstraße 48", "Stuttgart", "70173", "DE"]),
        parcels: (1..=3).map(parcel).collect(),
        note: Some("Ring the bell marked \"Office\".\nDo not leave outside.".into()),
    })
}

/// `stock.counted`, about 50 KB.
pub fn batch() -> Vec<u8> {
    let shelf = |seed: u64| Shelf {
        item_id: uuid(seed),
        sku: sku(seed),
        condition: ["new", "new", "returned", "new", "damaged"][seed as usize % 5].into(),
        on_hand: seed * 13 % 900,
        difference: seed.is_multiple_of(3).then(|| seed as i64 % 11 - 5),
        unit_cost: (seed * 170 % 9000 + 99) as f64 / 100.0,
        counted_at: time(seed),
        remark: seed.is_multiple_of(7).then(|| "Moved to the lower shelf after the last count".into()),
    };
    json(&Batch { count_id: uuid(3), warehouse: "Central warehouse".into(), shelves: (0..285).map(shelf).collect() })
}
