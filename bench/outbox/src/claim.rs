//! Times a claim in tables that have many rows which it cannot claim.

use std::time::{Duration, Instant};

use evolvent_outbox::{Backend, Claim, NewEvent, Store};
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode};
use sqlx::{PgPool, Pool, SqlitePool};

use crate::Result;
use crate::tables::{self, BATCH, event};

const ROUNDS: usize = 40;
const BACKLOG: usize = 100_000;

/// Each case inserts the rows that come before the events to claim.
type Obstacle = fn() -> Vec<NewEvent>;

const OBSTACLES: [(&str, Obstacle); 6] = [
    ("nothing else", Vec::new),
    ("100,000 behind 100 keys", || (0..BACKLOG).map(|number| event(Some(number / (BACKLOG / 100)))).collect()),
    ("100,000 with a key each", || (0..BACKLOG).map(|number| event(Some(BATCH + number))).collect()),
    ("100,000 delayed, a key each", || (0..BACKLOG).map(|number| delayed(BATCH + number)).collect()),
    ("100,000 behind one blocked key", || blocked(1, BACKLOG)),
    ("5 behind each of 20,000 blocked keys", || blocked(20_000, 5)),
];

fn delayed(key: usize) -> NewEvent {
    event(Some(key)).with_delay(Duration::from_secs(24 * 3600))
}

fn blocked(keys: usize, followers: usize) -> Vec<NewEvent> {
    let queue = |key| [delayed(key)].into_iter().chain((0..followers).map(move |_| event(Some(key))));
    (BATCH..BATCH + keys).flat_map(queue).collect()
}

pub async fn compare(pool: &PgPool) -> Result<()> {
    let mut stores = obstructed(pool).await?;
    stores.insert(1, ("1,000,000 published", with_history(pool).await?));
    tables::run(pool, "VACUUM ANALYZE".to_owned()).await?;
    tables::run(pool, "CHECKPOINT".to_owned()).await?;
    race("PostgreSQL", &stores).await?;

    let folder = tempfile::tempdir()?;
    let options = SqliteConnectOptions::new().filename(folder.path().join("bench.db")).create_if_missing(true);
    let pool = SqlitePool::connect_with(options.journal_mode(SqliteJournalMode::Wal)).await?;
    race("SQLite", &obstructed(&pool).await?).await
}

async fn obstructed<DB: Backend>(pool: &Pool<DB>) -> Result<Vec<(&'static str, Store<DB>)>> {
    let mut stores = Vec::new();
    for (number, (name, obstacle)) in OBSTACLES.into_iter().enumerate() {
        let store = tables::outbox(pool, &format!("claim{number}")).await?;
        tables::fill(&store, obstacle().into_iter().chain(work())).await?;
        stores.push((name, store));
    }
    Ok(stores)
}

/// A batch for each round, on 100 keys.
fn work() -> impl Iterator<Item = NewEvent> {
    (0..ROUNDS * BATCH).map(|number| event(Some(number % BATCH)))
}

async fn with_history(pool: &PgPool) -> Result<Store<sqlx::Postgres>> {
    let store = tables::outbox(pool, "history").await?;
    let history = "
        ALTER TABLE history DISABLE TRIGGER history_insert;
        INSERT INTO history (event_id, event_type, payload, ordering_key, status, attempts, delivered_at)
        SELECT gen_random_uuid(), 'order.placed', repeat('x', 400)::bytea, 'order-' || n % 100, 'DELIVERED', 1, now()
        FROM generate_series(1, 1000000) AS n;
        ALTER TABLE history ENABLE TRIGGER history_insert";
    tables::run(pool, history.to_owned()).await?;
    tables::fill(&store, work()).await?;
    Ok(store)
}

/// Interleaves the tables as the harness does. The harness itself cannot exclude the time spent settling claims.
async fn race<DB: Backend>(title: &str, stores: &[(&str, Store<DB>)]) -> Result<()> {
    let mut times = vec![Vec::new(); stores.len()];
    for _ in 0..ROUNDS {
        for ((_, store), times) in stores.iter().zip(&mut times) {
            let started = Instant::now();
            let claims = store.claim("bench", BATCH).await?;
            times.push(started.elapsed().as_secs_f64() * 1e3);
            assert_eq!(claims.len(), BATCH);
            store.settle(&claims.into_iter().map(Claim::published).collect::<Vec<_>>()).await?;
        }
    }
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    println!("claim of {BATCH} events on {title} (best and median of {ROUNDS}), with in the table");
    for ((name, _), own) in stores.iter().zip(&times) {
        let [best, median] =
            [0, ROUNDS / 2].map(|rank| format!("{:>8.2} ms {:>7.2}x", own[rank], own[rank] / times[0][rank]));
        println!("  {name:<38} {best} {median}");
    }
    Ok(())
}
