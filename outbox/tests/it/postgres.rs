//! What only PostgreSQL has: row locks, roles, lost connections and the reference relay's table.

use std::sync::Arc;

use evolvent_outbox::{Relay, State, Store};
use sqlx::postgres::PgConnectOptions;
use sqlx::{PgPool, Postgres};
use tokio::sync::Barrier;

use crate::support::{Broker, Database, MOMENT, Outbox, Running, event, keyed, server_url};

fn options() -> PgConnectOptions {
    server_url("OUTBOX_POSTGRES_URL").parse().unwrap()
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_locked_head_is_skipped_and_its_followers_wait() {
    let outbox = Outbox::<Postgres>::new().await;
    // Enough followers that the search also goes by key.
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

/// The statements are ours, written from the description of that relay's steps.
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
