//! Times the relay against a loop that only claims and updates rows.

use std::time::{Duration, Instant};

use evolvent::Uuid;
use evolvent_outbox::{PublishError, Publisher, Record, Relay, Store};
use sqlx::{AssertSqlSafe, PgPool, Postgres, Row};

use crate::Result;
use crate::tables::{self, BATCH};

const EVENTS: usize = 5_000;
const ROUNDS: usize = 12;

/// Returns the ordering key of the nth event.
type Keys = fn(usize) -> Option<usize>;

const BACKLOGS: [(&str, Keys); 4] = [
    ("no ordering keys", |_| None),
    ("a key for each event", Some),
    ("100 keys in turn", |number| Some(number % 100)),
    ("100 keys, one after another", |number| Some(number / (EVENTS / 100))),
];

struct Discard;

impl Publisher for Discard {
    async fn publish(&self, _: &Record) -> Result<(), PublishError> {
        Ok(())
    }
}

pub async fn compare(pool: &PgPool) -> Result<()> {
    let store = tables::outbox(pool, "drain").await?;
    tables::plain(pool, "drain").await?;
    println!("drain of {EVENTS} events, in events a second (best of {ROUNDS})");
    println!("  {:<30} {:>8} {:>16} {:>24}", "", "relay", "bare loop", "bare loop, plain table");
    for (name, keys) in BACKLOGS {
        let mut best = [Duration::MAX; 3];
        for _ in 0..ROUNDS {
            refill(&store, keys).await?;
            best[0] = best[0].min(relay(&store).await?);
            refill(&store, keys).await?;
            copy_to_plain(pool).await?;
            best[1] = best[1].min(bare_loop(pool, "drain", "seq").await?);
            best[2] = best[2].min(bare_loop(pool, "plain", "created_at").await?);
        }
        let [relay, bare, plain] = best.map(|time| EVENTS as f64 / time.as_secs_f64());
        println!("  {name:<30} {relay:>8.0} {bare:>9.0} {:>5.2}x {plain:>17.0} {:>5.2}x", relay / bare, relay / plain);
    }
    Ok(())
}

async fn refill(store: &Store<Postgres>, keys: Keys) -> Result<()> {
    tables::run(store.pool(), "TRUNCATE drain".to_owned()).await?;
    tables::fill(store, (0..EVENTS).map(keys).map(tables::event)).await?;
    tables::run(store.pool(), "ANALYZE drain".to_owned()).await
}

async fn copy_to_plain(pool: &PgPool) -> Result<()> {
    let columns = "event_id, event_type, partition_key, ordering_key, payload, headers, available_at";
    let copy = format!("TRUNCATE plain; INSERT INTO plain ({columns}) SELECT {columns} FROM drain; ANALYZE plain");
    tables::run(pool, copy).await
}

async fn relay(store: &Store<Postgres>) -> Result<Duration> {
    let started = Instant::now();
    let report = Relay::new(store.clone(), Discard).batch_size(BATCH).drain().await?;
    assert_eq!(report.published, EVENTS as u64);
    Ok(started.elapsed())
}

/// The baseline: two statements per batch, on one connection. It does not keep order or check that it holds a claim.
async fn bare_loop(pool: &PgPool, table: &str, tie_break: &str) -> Result<Duration> {
    let claim = format!(
        "UPDATE {table} SET status = 'DELIVERING', locked_by = 'bare', locked_at = now(), updated_at = now()
         WHERE event_id = ANY(ARRAY(
             SELECT event_id FROM {table} WHERE status = 'PENDING' AND available_at <= now()
             ORDER BY available_at, {tie_break} LIMIT {BATCH} FOR UPDATE SKIP LOCKED))
         RETURNING event_id, event_type, partition_key, payload, headers"
    );
    let update = format!(
        "UPDATE {table} SET status = 'DELIVERED', delivered_at = now(), updated_at = now(),
             locked_by = NULL, locked_at = NULL
         WHERE event_id = ANY($1)"
    );
    let mut connection = pool.acquire().await?;
    let (started, mut published) = (Instant::now(), 0);
    loop {
        let rows = sqlx::query(AssertSqlSafe(&*claim)).fetch_all(&mut *connection).await?;
        if rows.is_empty() {
            assert_eq!(published, EVENTS as u64);
            return Ok(started.elapsed());
        }
        let ids: Vec<Uuid> = rows.iter().map(|row| row.get(0)).collect();
        published += sqlx::query(AssertSqlSafe(&*update)).bind(ids).execute(&mut *connection).await?.rows_affected();
    }
}
