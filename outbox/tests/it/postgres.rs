//! What only PostgreSQL has: row locks, roles, lost connections and the reference relay's table.

use std::sync::Arc;

use evolvent_outbox::{Claim, Relay, State, Store};
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::{PgPool, Postgres};
use tokio::sync::Barrier;

use crate::support::{Broker, Database, HOUR, MOMENT, Outbox, Running, event, keyed, server_url};

fn options() -> PgConnectOptions {
    server_url("OUTBOX_POSTGRES_URL").parse().unwrap()
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_locked_head_is_skipped_and_its_followers_wait() {
    let outbox = Outbox::<Postgres>::new().await;
    // Enough blocked events that the claim also searches by key.
    outbox.add_all((1..100).map(|number| keyed("a", number)).chain([keyed("b", 1)])).await;
    let mut other = outbox.pool().begin().await.unwrap();
    Postgres::run(&mut other, format!("SELECT FROM {} WHERE seq = 1 FOR UPDATE", outbox.table())).await.unwrap();
    assert_eq!(outbox.take(10).await, ["b:1"]);
    other.rollback().await.unwrap();
    assert_eq!(outbox.take(10).await, ["a:1"]);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn an_event_that_commits_late_is_not_passed_over() {
    let outbox = Outbox::<Postgres>::new().await;
    let mut slow = outbox.pool().begin().await.unwrap();
    outbox.enqueue(&mut slow, &event("slow")).await.unwrap();
    outbox.add(event("quick")).await;
    assert_eq!(outbox.take(10).await, ["quick"]);
    slow.commit().await.unwrap();
    assert_eq!(outbox.take(10).await, ["slow"]);
}

/// These statements were written from the description of the reference relay, not copied from it.
#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn the_steps_of_the_reference_relay_pass_the_guards() {
    let outbox = Outbox::<Postgres>::new().await;
    let id = outbox.add(event("")).await;
    let claim = "UPDATE {t} SET status = 'DELIVERING', locked_by = 'go', locked_at = now(), updated_at = now()
                 WHERE event_id IN (SELECT event_id FROM {t} WHERE status = 'PENDING' AND available_at <= now()
                                    ORDER BY available_at, created_at LIMIT 100 FOR UPDATE SKIP LOCKED)";
    let endings = [
        ("status = 'PENDING'", State::Pending),
        ("status = 'PENDING', attempts = attempts + 1, last_error = 'busy', available_at = now()", State::Pending),
        ("status = 'DEAD', attempts = attempts + 1, last_error = 'broken'", State::Dead),
        ("status = 'DELIVERED', delivered_at = now()", State::Published),
    ];
    for (ending, state) in endings {
        outbox.replay(id).await.unwrap();
        assert_eq!(outbox.sql(claim).await.unwrap(), 1);
        let end = format!("UPDATE {{t}} SET {ending}, locked_by = NULL, locked_at = NULL, updated_at = now()");
        outbox.sql(&end).await.unwrap();
        assert_eq!(outbox.record(id).await.state(), state);
    }
    assert_eq!(outbox.sql("DELETE FROM {t} WHERE status = 'DELIVERED' AND delivered_at < now()").await.unwrap(), 1);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_table_of_the_reference_relay_is_taken_over() {
    let outbox = Outbox::<Postgres>::unmigrated().await;
    let table = "CREATE TABLE {t} (
            event_id uuid PRIMARY KEY, event_type text NOT NULL, partition_key text, payload bytea NOT NULL,
            headers jsonb NOT NULL DEFAULT '{}', status text NOT NULL DEFAULT 'PENDING',
            attempts int NOT NULL DEFAULT 0, last_error text, available_at timestamptz NOT NULL DEFAULT now(),
            locked_by text, locked_at timestamptz, delivered_at timestamptz,
            created_at timestamptz NOT NULL DEFAULT now(), updated_at timestamptz NOT NULL DEFAULT now());
        INSERT INTO {t} (event_id, event_type, payload, available_at)
        VALUES (gen_random_uuid(), 'a', 'old', '-infinity'), (gen_random_uuid(), 'a', 'parked', 'infinity')";
    outbox.sql(table).await.unwrap();
    outbox.migrate().await.unwrap();
    outbox.add(keyed("a", 1)).await;
    assert_eq!(outbox.take(10).await, ["old", "a:1"]);
    assert_eq!(outbox.list(State::Pending, 10).await.unwrap()[0].payload(), b"parked");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn the_search_path_picks_the_schema() {
    let outbox = Outbox::<Postgres>::new().await;
    outbox.add(event("public")).await;
    outbox.sql("CREATE SCHEMA {t}").await.unwrap();
    let path = format!("{},public", outbox.table());
    let pool = PgPool::connect_with(options().options([("search_path", path)])).await.unwrap();
    let store = Store::with_table(pool, outbox.table()).unwrap();
    store.migrate().await.unwrap();
    assert_eq!(store.count(State::Pending).await.unwrap(), 0);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_relay_with_few_rights_outlasts_a_database_that_goes_away() {
    let outbox = Outbox::<Postgres>::new().await;
    let role = "CREATE ROLE {t} LOGIN PASSWORD 'test'; GRANT SELECT, UPDATE ON {t} TO {t};
                GRANT SELECT ON {t}_migrations TO {t}; ALTER ROLE {t} SET default_transaction_isolation = serializable";
    outbox.sql(role).await.unwrap();
    let pool = PgPool::connect_with(options().username(outbox.table()).password("test")).await.unwrap();
    let store = Store::with_table(pool, outbox.table()).unwrap();
    store.migrate().await.unwrap();

    // The database goes away between the broker's acknowledgement and its recording.
    let id = outbox.add(keyed("a", 1)).await;
    let meeting = Arc::new(Barrier::new(2));
    let publisher_side = meeting.clone();
    let broker = Broker::answering(move |event| {
        let meeting = publisher_side.clone();
        async move {
            if event.event_id() == id {
                meeting.wait().await;
                meeting.wait().await;
            }
            Ok(())
        }
    });
    let relay = Running::start(Relay::new(store, broker.clone()).poll_interval(MOMENT));
    meeting.wait().await;
    outbox.sql("ALTER ROLE {t} NOLOGIN").await.unwrap();
    outbox.sql("SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE usename = '{t}'").await.unwrap();
    meeting.wait().await;
    outbox.add(keyed("a", 2)).await;
    tokio::time::sleep(40 * MOMENT).await;
    assert_eq!(outbox.record(id).await.state(), State::Claimed);

    outbox.sql("ALTER ROLE {t} LOGIN").await.unwrap();
    outbox.reaches(State::Published, 2).await;
    assert_eq!(relay.stop().await.published, 2);
    assert_eq!(broker.payloads(), ["a:1", "a:2"]);
}

/// The rows and index entries that the server has read from the table so far.
async fn rows_read(store: &Store<Postgres>) -> i64 {
    sqlx::query("SELECT pg_stat_force_next_flush()").execute(store.pool()).await.unwrap();
    let read = "SELECT (seq_tup_read + (SELECT sum(idx_tup_read) FROM pg_stat_user_indexes WHERE relname = $1))::bigint
                FROM pg_stat_user_tables WHERE relname = $1";
    sqlx::query_scalar(read).bind(store.table()).fetch_one(store.pool()).await.unwrap()
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_round_reads_few_rows_whatever_the_statistics_say() {
    for analysed in ["when empty", "when all was published", "when full"] {
        let outbox = Outbox::<Postgres>::new().await;
        outbox.sql("ALTER TABLE {t} SET (autovacuum_enabled = false)").await.unwrap();
        let analyse = async |now: &str| {
            if now == analysed {
                outbox.sql("VACUUM ANALYZE {t}").await.unwrap();
            }
        };
        // One connection, which keeps its plans from the first round to the last.
        let pool = PgPoolOptions::new().max_connections(1).connect_with(options()).await.unwrap();
        let store = Store::with_table(pool, outbox.table()).unwrap();
        let round = async || {
            store.expire_leases(HOUR, 1).await.unwrap();
            let claims = store.claim("test", 10).await.unwrap();
            store.settle(&claims.into_iter().map(Claim::published).collect::<Vec<_>>()).await.unwrap().len()
        };
        let backlog = |key: &'static str, count| (0..count).map(move |number| keyed(key, number));

        analyse("when empty").await;
        outbox.add_all(backlog("first", 40).chain(backlog("second", 1)).chain([event("")])).await;
        while round().await > 0 {}
        analyse("when all was published").await;
        outbox.add(keyed("later", 0)).await;
        assert_eq!(round().await, 1);
        outbox.add(keyed("blocked", 0).with_delay(HOUR)).await;
        outbox.add_all(backlog("blocked", 3000).chain(backlog("a", 1000)).chain([event("")])).await;
        analyse("when full").await;

        let before = rows_read(&store).await;
        assert_eq!(round().await, 2);
        let read = rows_read(&store).await - before;
        assert!((1..400).contains(&read), "analysed {analysed}: {read} rows");
    }
}
