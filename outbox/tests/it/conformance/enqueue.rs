use std::collections::BTreeMap;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use evolvent_outbox::{ErrorKind, Filter, NewEvent, State};

use crate::support::{Broker, Database, HOUR, Outbox, event, eventually, keyed, text};

on_every_store!(
    a_rolled_back_transaction_publishes_nothing,
    every_field_comes_back,
    a_batch_keeps_its_order,
    a_batch_is_all_or_nothing,
    an_id_is_stored_once,
    a_delayed_event_waits,
    what_cannot_be_carried_is_refused,
);

async fn a_rolled_back_transaction_publishes_nothing<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.sql("CREATE TABLE {t}_orders (name TEXT)").await.unwrap();
    for name in ["rolled back", "dropped", "committed"] {
        let mut transaction = outbox.pool().begin().await.unwrap();
        DB::run(&mut transaction, format!("INSERT INTO {}_orders VALUES ('{name}')", outbox.table())).await.unwrap();
        outbox.enqueue(&mut transaction, &event(name)).await.unwrap();
        outbox.enqueue_all(&mut transaction, &[event(name)]).await.unwrap();
        assert_eq!(outbox.count(Filter::all()).await.unwrap(), 0);
        match name {
            "rolled back" => transaction.rollback().await.unwrap(),
            "committed" => transaction.commit().await.unwrap(),
            _ => drop(transaction),
        }
    }
    let broker = Broker::new();
    outbox.relay(broker.clone()).drain().await.unwrap();
    assert_eq!(broker.payloads(), ["committed", "committed"]);
    assert_eq!(outbox.sql("DELETE FROM {t}_orders").await.unwrap(), 1);
}

async fn every_field_comes_back<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let awkward = r#"'); DROP TABLE x; -- "{table}" $1 \ ü🦀"#;
    let time = UNIX_EPOCH + Duration::from_micros(1_700_000_000_123_456);
    let bytes: Vec<u8> = (0..=255).collect();
    let full = || {
        NewEvent::new("Order_v2.placed-now", bytes.clone())
            .with_partition_key(awkward)
            .with_ordering_key("line\nbreak")
            .with_header("x-note", awkward)
            .with_metadata(awkward, "a\r\nb")
            .with_available_at(time)
    };
    let empty = || NewEvent::new("a", []);
    outbox.add(full()).await;
    outbox.add(empty()).await;
    outbox.add_all([full(), empty()]).await;
    outbox.add_all([empty()]).await;

    let records = outbox.list(Filter::all(), 10).await.unwrap();
    let entry = |name: &str, value: &str| BTreeMap::from([(name.to_owned(), value.to_owned())]);
    for record in [&records[0], &records[2]] {
        assert_eq!((record.event_type(), record.payload()), ("Order_v2.placed-now", &bytes[..]));
        assert_eq!((record.partition_key(), record.ordering_key()), (Some(awkward), Some("line\nbreak")));
        assert_eq!((record.headers(), record.metadata()), (&entry("x-note", awkward), &entry(awkward, "a\r\nb")));
        assert_eq!(record.available_at(), time);
    }
    for record in [&records[1], &records[3], &records[4]] {
        assert_eq!((record.payload(), record.partition_key(), record.ordering_key()), (&[][..], None, None));
        assert!(record.headers().is_empty() && record.metadata().is_empty());
    }
    for record in &records {
        assert_eq!((record.state(), record.attempts(), record.last_error()), (State::Pending, 0, None));
        assert_eq!((record.claimed_at(), record.claimed_by(), record.published_at()), (None, None, None));
        assert!(record.created_at().elapsed().unwrap() < HOUR);
    }
}

async fn a_batch_keeps_its_order<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    // On a task of its own, as a request's handler would be.
    let store = outbox.store.clone();
    let nothing = async move { store.enqueue_all(&mut *store.pool().acquire().await?, &[]).await };
    tokio::spawn(nothing).await.unwrap().unwrap();
    // More values than either database allows as parameters of one statement.
    outbox.add_all((0..8000).rev().map(event)).await;
    let stored: Vec<_> = outbox.list(Filter::all(), usize::MAX).await.unwrap().iter().map(text).collect();
    assert_eq!(stored, (0..8000).rev().map(|number| number.to_string()).collect::<Vec<_>>());
}

async fn a_batch_is_all_or_nothing<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let taken = outbox.add(event("first")).await;
    let twice = event("twice");
    let batches = [
        ([event(1), event(2), event(3).with_event_id(taken)], ErrorKind::Duplicate),
        ([event(1), twice.clone(), twice], ErrorKind::Duplicate),
        ([event(1), event(2), event(3).with_header("a", "\n")], ErrorKind::Invalid),
    ];
    for (batch, kind) in batches {
        // There is no transaction to roll back, so the call itself must be atomic to leave out the first two.
        let mut connection = outbox.pool().acquire().await.unwrap();
        assert_eq!(outbox.enqueue_all(&mut connection, &batch).await.unwrap_err().kind(), kind);
        assert_eq!(outbox.count(Filter::all()).await.unwrap(), 1);
    }
}

async fn an_id_is_stored_once<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let id = outbox.add(event("first")).await;
    let mut connection = outbox.pool().acquire().await.unwrap();
    let error = outbox.enqueue(&mut connection, &event("second").with_event_id(id)).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Duplicate);
    assert_eq!(text(&outbox.record(id).await), "first");
}

async fn a_delayed_event_waits<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let later = outbox.add(keyed("a", 1).with_delay(HOUR)).await;
    outbox.add(event("never").with_delay(Duration::MAX)).await;
    outbox.add_all([keyed("a", 2), event("x").with_delay(HOUR), keyed("a", 3).unordered()]).await;
    outbox.add(event("dated").with_available_at(SystemTime::now() + HOUR)).await;
    assert_eq!(outbox.take(10).await, ["a:3"]);

    let record = outbox.record(later).await;
    let delay = record.available_at().duration_since(record.created_at()).unwrap();
    assert!(HOUR <= delay && delay < HOUR + HOUR / 60, "{delay:?}");

    outbox.add(event("soon").with_delay(Duration::from_millis(30))).await;
    eventually(async || outbox.take(10).await == ["soon"]).await;
}

async fn what_cannot_be_carried_is_refused<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let mut refused = vec![
        (event("").with_header("a", "1\r\nNats-Rollup: all"), r#"the value of the header "a" holds a line break"#),
        (event("").with_header("a", "\0"), "NUL"),
        (event("").with_header("a: b", "c"), r#"the header name "a: b" must be visible ASCII"#),
        (event("").with_header("", "c"), "the header name"),
        (event("").with_ordering_key("k".repeat(1025)), "its ordering key has 1025 bytes, and the limit is 1024"),
        (event("").with_partition_key("\0"), "its partition key holds a NUL"),
        (event("").with_metadata("note", "\0"), r#"the metadata entry "note" holds a NUL"#),
    ];
    let types = ["", "a b", "a..b", "a.", "a.>", "a.*", "$JS.API", "é", &"a".repeat(250)];
    refused.extend(types.map(|name| (NewEvent::new(name, ""), "its type must be a legal topic")));

    let mut transaction = outbox.pool().begin().await.unwrap();
    for (event, cause) in refused {
        let error = outbox.enqueue(&mut transaction, &event).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid);
        assert!(error.to_string().contains(cause), "{error}");
        assert!(error.to_string().contains(&event.event_id().to_string()), "{error}");
    }
    let mut random = fastrand::Rng::with_seed(1);
    let longest_key: String = (0..1024).map(|_| random.alphanumeric()).collect();
    outbox.enqueue(&mut transaction, &event("fine").with_ordering_key(longest_key)).await.unwrap();
    transaction.commit().await.unwrap();
    assert_eq!(outbox.take(100).await, ["fine"]);
}
