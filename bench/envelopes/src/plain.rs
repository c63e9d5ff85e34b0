//! The same messages as plain serde structs, which check only what their types do.

#![allow(dead_code, reason = "reading the fields is what is timed")]

use evolvent::{Timestamp, Uuid};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct CloudEvent {
    specversion: String,
    id: String,
    source: String,
    r#type: String,
    time: Timestamp,
    subject: Option<String>,
    dataversion: Option<String>,
    datacontenttype: Option<String>,
    data: Order,
}

#[derive(Deserialize)]
pub struct Order {
    order_id: Uuid,
    placed_at: Timestamp,
    coupon: Option<String>,
    lines: Vec<Line>,
    total: Money,
}

#[derive(Deserialize)]
struct Line {
    sku: String,
    quantity: u64,
    unit_price: Money,
}

#[derive(Deserialize)]
struct Money {
    amount: u64,
    currency: Currency,
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Currency {
    Eur,
    Gbp,
    Usd,
}

#[derive(Deserialize)]
pub struct CdEvent {
    context: Context,
    subject: Subject,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Context {
    specversion: String,
    id: String,
    source: String,
    r#type: String,
    timestamp: Timestamp,
    chain_id: Option<String>,
    schema_uri: Option<String>,
    links: Option<Box<serde_json::value::RawValue>>,
}

#[derive(Deserialize)]
struct Subject {
    id: String,
    source: Option<String>,
    content: Deployment,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Deployment {
    environment: Environment,
    artifact_id: String,
}

#[derive(Deserialize)]
struct Environment {
    id: String,
    source: Option<String>,
}
