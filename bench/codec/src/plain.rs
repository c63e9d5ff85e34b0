//! The baseline: derived serde with `String` fields and no checks.
#![allow(missing_docs)]

use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Money {
    pub amount: u64,
    pub currency: String,
}

#[derive(Serialize, Deserialize)]
pub struct Order {
    pub order_id: String,
    pub total: Money,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantity: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coupon: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Address {
    pub recipient: String,
    pub street: String,
    pub city: String,
    pub postal_code: String,
    pub country: String,
}

#[derive(Serialize, Deserialize)]
pub struct Parcel {
    pub sku: String,
    pub quantity: u64,
    pub weight_kg: f64,
    pub value: Money,
    pub packed_at: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fragile: Option<bool>,
}

#[derive(Serialize, Deserialize)]
pub struct Shipment {
    pub shipment_id: String,
    pub order_id: String,
    pub carrier: String,
    pub tracking_code: String,
    pub dispatched_at: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected_at: Option<String>,
    pub from: Address,
    pub to: Address,
    pub parcels: Vec<Parcel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Shelf {
    pub item_id: String,
    pub sku: String,
    pub condition: String,
    pub on_hand: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<i64>,
    pub unit_cost: f64,
    pub counted_at: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remark: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Batch {
    pub count_id: String,
    pub warehouse: String,
    pub shelves: Vec<Shelf>,
}
