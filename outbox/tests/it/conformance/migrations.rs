use evolvent_outbox::{ErrorKind, Store};
use futures_util::future::join_all;

use crate::support::{Broker, Database, Outbox, event, unique_name};

on_every_store!(
    many_may_migrate_at_once,
    an_older_table_is_brought_up_to_date,
    a_newer_table_is_refused,
    a_failed_migration_leaves_nothing,
    a_missing_table_is_named,
    the_tables_name_stays_a_name,
);

async fn many_may_migrate_at_once<DB: Database>() {
    let outbox = Outbox::<DB>::unmigrated().await;
    for result in join_all((0..8).map(|_| outbox.migrate())).await {
        result.unwrap();
    }
    let versions = outbox.sql("UPDATE {t}_migrations SET version = version").await.unwrap();
    assert_eq!(versions, outbox.migrations().len() as u64);
    assert!(outbox.sql("SELECT 1 FROM _sqlx_migrations").await.is_err());
}

async fn an_older_table_is_brought_up_to_date<DB: Database>() {
    let outbox = Outbox::<DB>::unmigrated().await;
    outbox.sql(&outbox.migrations()[0]).await.unwrap();
    outbox.add(event("kept")).await;
    outbox.sql("UPDATE {t} SET event_type = 'unguarded'").await.unwrap();
    outbox.migrate().await.unwrap();
    assert_eq!(outbox.take(10).await, ["kept"]);
    assert!(outbox.sql("UPDATE {t} SET event_type = 'guarded'").await.is_err());
}

async fn a_newer_table_is_refused<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.sql("INSERT INTO {t}_migrations VALUES (99)").await.unwrap();
    let error = outbox.migrate().await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Schema);
    assert!(error.to_string().contains("is at version 99"), "{error}");
}

async fn a_failed_migration_leaves_nothing<DB: Database>() {
    let outbox = Outbox::<DB>::unmigrated().await;
    outbox.sql("CREATE TABLE {t} (name TEXT)").await.unwrap();
    let error = outbox.migrate().await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Schema);
    assert!(error.to_string().starts_with(&format!("migration 1 of the outbox table {}", outbox.table())), "{error}");
    assert!(outbox.sql("SELECT seq FROM {t}").await.is_err());

    outbox.sql("DROP TABLE {t}").await.unwrap();
    outbox.migrate().await.unwrap();
    outbox.sql("DROP TABLE {t}").await.unwrap();
    assert!(outbox.migrate().await.unwrap_err().to_string().contains("_migrations records"));
}

async fn a_missing_table_is_named<DB: Database>() {
    let outbox = Outbox::<DB>::unmigrated().await;
    let enqueued = outbox.enqueue(&mut outbox.pool().acquire().await.unwrap(), &event("")).await;
    let relayed = outbox.relay(Broker::new()).run(std::future::pending::<()>()).await;
    for error in [enqueued.unwrap_err(), relayed.unwrap_err()] {
        assert_eq!(error.kind(), ErrorKind::Schema);
        assert!(error.to_string().contains("Store::migrate") && error.to_string().contains(outbox.table()), "{error}");
    }
}

async fn the_tables_name_stays_a_name<DB: Database>() {
    let outbox = Outbox::<DB>::unmigrated().await;
    assert_eq!(Store::new(outbox.pool().clone()).table(), "openoutbox_events");
    for name in ["", "a\"; DROP TABLE b; --", "a'b", "Events", "public.events", "{now}", &"a".repeat(49)] {
        assert_eq!(Store::with_table(outbox.pool().clone(), name).unwrap_err().kind(), ErrorKind::Config, "{name}");
    }
    // A keyword, a leading digit, the longest name, and names that our own SQL gives to subqueries.
    let (digit, longest) = (format!("1{}", unique_name()), format!("{:_<48}", unique_name()));
    for name in ["order", &digit, &longest, "heads", "due", "locked", "new", "next", "same", "earlier"] {
        let store = Store::with_table(outbox.pool().clone(), name).unwrap();
        store.migrate().await.unwrap();
        let events: Vec<_> = (0..40).map(|_| event("").with_ordering_key("a")).collect();
        store.enqueue_all(&mut store.pool().acquire().await.unwrap(), &events).await.unwrap();
        assert_eq!(store.claim("test", 2).await.unwrap().len(), 1, "{name}");
    }
}
