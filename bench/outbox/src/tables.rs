//! Tables to measure on, and events to fill them with.

use evolvent::Uuid;
use evolvent_outbox::{Backend, NewEvent, Store};
use sqlx::{AssertSqlSafe, PgPool, Pool};

use crate::Result;

pub const BATCH: usize = 100;

pub async fn outbox<DB: Backend>(pool: &Pool<DB>, table: &str) -> Result<Store<DB>> {
    let store = Store::with_table(pool.clone(), table)?;
    store.migrate().await?;
    Ok(store)
}

/// Creates the table `plain`, with the columns of `model`, only the reference relay's indexes, and no guard triggers.
pub async fn plain(pool: &PgPool, model: &str) -> Result<()> {
    let table = format!(
        "DROP TABLE IF EXISTS plain;
         CREATE TABLE plain (LIKE {model} INCLUDING DEFAULTS, PRIMARY KEY (event_id));
         ALTER TABLE plain DROP COLUMN seq;
         CREATE INDEX ON plain (available_at, created_at) WHERE status = 'PENDING';
         CREATE INDEX ON plain (locked_at) WHERE status = 'DELIVERING'"
    );
    run(pool, table).await
}

pub async fn run(pool: &PgPool, sql: String) -> Result<()> {
    sqlx::raw_sql(AssertSqlSafe(sql)).execute(pool).await?;
    Ok(())
}

/// An event of 400 bytes. Its id is random, which is the worst case for the primary key's index.
pub fn event(key: Option<usize>) -> NewEvent {
    let event = NewEvent::new("order.placed", [b'x'; 400])
        .with_event_id(Uuid::new_v4())
        .with_header("content-type", "application/cloudevents+json");
    match key {
        Some(key) => event.with_ordering_key(format!("order-{key}")).with_partition_key(format!("order-{key}")),
        None => event,
    }
}

pub async fn fill<DB: Backend>(store: &Store<DB>, events: impl Iterator<Item = NewEvent>) -> Result<()> {
    let mut transaction = store.pool().begin().await?;
    for events in events.collect::<Vec<_>>().chunks(BATCH) {
        store.enqueue_all(&mut transaction, events).await?;
    }
    Ok(transaction.commit().await?)
}
