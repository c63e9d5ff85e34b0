//! Times a typed enqueue against a bare `INSERT` of the same row.
//!
//! All run in one open transaction, since a commit would add the same large cost to each.

use std::cell::RefCell;
use std::time::Duration;

use evolvent::{Event, Producer, Uuid};
use evolvent_outbox::{Filter, NewEvent};
use sqlx::{AssertSqlSafe, PgPool, SqlSafeStr};
use tokio::runtime::Runtime;

use crate::{Result, tables};
use events::order_placed::v2::OrderPlaced;

mod events {
    evolvent::include_events!();
}

const ORDER: &str =
    r#"{"order_id": "0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71", "customer": "c-1", "cents": 1999, "currency": "EUR"}"#;

pub fn compare(runtime: &Runtime, pool: &PgPool) -> Result<()> {
    let (producer, order) = (Producer::new("/shop/checkout"), OrderPlaced::from_json(ORDER.as_bytes())?);
    let store = runtime.block_on(tables::outbox(pool, "enqueue"))?;
    runtime.block_on(tables::plain(pool, "enqueue"))?;
    runtime.block_on(async { tables::fill(&store, [NewEvent::encode(&producer, &order)?].into_iter()).await })?;
    let row = runtime.block_on(store.list(Filter::all(), 1))?.remove(0);
    let headers = serde_json::to_string(row.headers())?;
    let transaction = RefCell::new(runtime.block_on(pool.begin())?);

    let bare = |table: &str| {
        let sql = format!(
            "INSERT INTO {table} (event_id, event_type, payload, partition_key, ordering_key, headers)
             VALUES ($1, $2, $3, $4, $5, $6::jsonb)"
        );
        let (sql, row, headers, transaction) = (AssertSqlSafe(&*sql).into_sql_str(), &row, &headers, &transaction);
        move || {
            let insert = sqlx::query(sql.clone()).bind(Uuid::new_v4()).bind(row.event_type()).bind(row.payload());
            let insert = insert.bind(row.partition_key()).bind(row.ordering_key()).bind(headers);
            runtime.block_on(insert.execute(&mut **transaction.borrow_mut())).expect("the insert works");
        }
    };
    let mut typed = || {
        let event = NewEvent::encode(&producer, &order).expect("the order is valid");
        runtime.block_on(store.enqueue(&mut transaction.borrow_mut(), &event)).expect("the enqueue works");
    };
    bench_harness::report(
        "one event into PostgreSQL",
        &mut [
            ("bare INSERT", &mut bare("enqueue")),
            ("validate, encode and enqueue", &mut typed),
            ("bare INSERT, plain table", &mut bare("plain")),
        ],
        Duration::from_secs(10),
    );
    Ok(runtime.block_on(transaction.into_inner().rollback())?)
}
