//! Converting rows to Rust values.

use std::collections::BTreeMap;

use serde_json::Value;

use super::Backend;
use crate::record::{Lease, Stage};
use crate::{NewEvent, Record};

/// The columns that [`record`] reads, in order.
pub(super) const COLUMNS: &str = "seq, event_id, event_type, payload, created_at, partition_key, ordering_key, \
    headers{text}, metadata{text}, CAST(attempts AS BIGINT), last_error, available_at, \
    status, locked_at, locked_by, delivered_at";

pub(super) fn record<DB: Backend>(row: &DB::Row) -> sqlx::Result<Record> {
    let text = |column| DB::text(row, column).map(|text| text.map(str::to_owned));
    let (headers, has_valid_headers) = entries(present(DB::text(row, 7)?)?);
    Ok(Record {
        sequence: DB::int(row, 0)?,
        event_id: present(DB::id(row, 1)?)?,
        event_type: present(text(2)?)?,
        payload: DB::bytes(row, 3)?,
        created_at: present(DB::time(row, 4)?)?,
        partition_key: text(5)?,
        ordering_key: text(6)?,
        headers,
        has_valid_headers,
        metadata: DB::text(row, 8)?.map(|json| entries(json).0).unwrap_or_default(),
        attempts: u32::try_from(DB::int(row, 9)?).unwrap_or(u32::MAX),
        last_error: text(10)?,
        available_at: present(DB::time(row, 11)?)?,
        stage: match (present(DB::text(row, 12)?)?, DB::time(row, 13)?, text(14)?, DB::time(row, 15)?) {
            ("PENDING", None, None, None) => Stage::Pending,
            ("DELIVERING", Some(at), Some(by), None) => Stage::Claimed(Lease { at, by }),
            ("DELIVERED", None, None, Some(at)) => Stage::Published(at),
            ("DEAD", None, None, None) => Stage::Dead,
            (status, ..) => {
                return Err(sqlx::Error::Decode(format!("a row disagrees with its state, {status}").into()));
            }
        },
    })
}

pub(super) fn present<T>(value: Option<T>) -> sqlx::Result<T> {
    value.ok_or_else(|| sqlx::Error::decode(sqlx::error::UnexpectedNullError))
}

/// Reads an object of strings, and returns whether it really was one. Other code may have written the row, and
/// one unreadable row must not fail every claim, so other values are kept as JSON text.
fn entries(json: &str) -> (BTreeMap<String, String>, bool) {
    if let Ok(strings) = serde_json::from_str::<Option<_>>(json) {
        return (strings.unwrap_or_default(), true);
    }
    let values: BTreeMap<String, Value> = serde_json::from_str(json).unwrap_or_default();
    let as_text = |value: Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    (values.into_iter().map(|(name, value)| (name, as_text(value))).collect(), false)
}

pub(super) fn headers_json(event: &NewEvent) -> String {
    json(&event.headers)
}

pub(super) fn metadata_json(event: &NewEvent) -> Option<String> {
    (!event.metadata.is_empty()).then(|| json(&event.metadata))
}

fn json(entries: &BTreeMap<String, String>) -> String {
    serde_json::to_string(entries).expect("a map of strings is always JSON")
}
