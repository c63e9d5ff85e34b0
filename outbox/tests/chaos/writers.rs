//! The service: it saves numbered changes, each with its event.

use std::time::Duration;

use evolvent_outbox::{NewEvent, Store};
use futures_util::future::try_join_all;
use sqlx::Postgres;

use crate::{KEYS, Result, SUBJECT};

const WRITERS: usize = 4;

/// Commits `events` changes, spread evenly over the keys. Returns the number of events rolled back on purpose.
pub async fn write(store: &Store<Postgres>, events: usize) -> Result<usize> {
    let table = "CREATE TABLE changes (key int, number int, event_id uuid NOT NULL, PRIMARY KEY (key, number))";
    sqlx::query(table).execute(store.pool()).await?;
    let writers = (0..WRITERS).map(|writer| write_keys(store, writer, events / KEYS));
    Ok(try_join_all(writers).await?.into_iter().sum())
}

/// Each key has a single writer, as the ordering guarantee requires.
async fn write_keys(store: &Store<Postgres>, writer: usize, per_key: usize) -> Result<usize> {
    let mut random = fastrand::Rng::with_seed(writer as u64);
    let mut keys: Vec<usize> = (writer..KEYS).step_by(WRITERS).flat_map(|key| vec![key; per_key]).collect();
    random.shuffle(&mut keys);
    let mut counts = [0; KEYS];
    let mut next_number = |key: usize| {
        counts[key] += 1;
        counts[key]
    };
    let changes: Vec<(i32, i32)> = keys.into_iter().map(|key| (key as i32, next_number(key))).collect();

    let (mut rest, mut rolled_back) = (&changes[..], 0);
    while !rest.is_empty() {
        let batch = &rest[..random.usize(1..=10).min(rest.len())];
        let commits = random.u8(..20) > 0;
        match save(store, batch, commits).await {
            Ok(()) if commits => rest = &rest[batch.len()..],
            Ok(()) => rolled_back += batch.len(),
            Err(_) => {
                // The crash may have come just after the commit.
                if is_saved(store, batch[0]).await {
                    rest = &rest[batch.len()..];
                }
            }
        }
    }
    Ok(rolled_back)
}

async fn save(store: &Store<Postgres>, batch: &[(i32, i32)], commits: bool) -> Result<()> {
    let event = |(key, number): &(i32, i32)| {
        NewEvent::new(SUBJECT, format!("{key} {number}")).with_ordering_key(key.to_string())
    };
    let events: Vec<_> = batch.iter().map(event).collect();
    let (keys, numbers): (Vec<_>, Vec<_>) = batch.iter().copied().unzip();
    let ids: Vec<_> = events.iter().map(NewEvent::event_id).collect();

    let mut transaction = store.pool().begin().await?;
    let insert = sqlx::query("INSERT INTO changes SELECT * FROM unnest($1, $2, $3)").bind(keys).bind(numbers).bind(ids);
    insert.execute(&mut *transaction).await?;
    match &events[..] {
        [event] => store.enqueue(&mut transaction, event).await?,
        events => store.enqueue_all(&mut transaction, events).await?,
    }
    Ok(if commits { transaction.commit().await } else { transaction.rollback().await }?)
}

/// Waits for the database to answer.
async fn is_saved(store: &Store<Postgres>, (key, number): (i32, i32)) -> bool {
    loop {
        tokio::time::sleep(Duration::from_millis(200)).await;
        let query = sqlx::query("SELECT FROM changes WHERE key = $1 AND number = $2").bind(key).bind(number);
        if let Ok(row) = query.fetch_optional(store.pool()).await {
            return row.is_some();
        }
    }
}
