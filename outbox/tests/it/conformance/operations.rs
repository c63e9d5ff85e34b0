use std::time::Duration;

use evolvent::Uuid;
use evolvent_outbox::State::{Claimed, Dead, Pending, Published};
use evolvent_outbox::{ErrorKind, Filter};

use crate::support::{Database, HOUR, MOMENT, Outbox, event, keyed, text};

on_every_store!(
    events_are_counted_and_listed,
    a_replay_starts_a_new_lifecycle,
    a_bulk_replay_takes_only_what_matches,
    a_kill_frees_the_key_and_fences_the_holder,
    a_purge_takes_only_old_finished_events,
);

async fn events_are_counted_and_listed<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let mut records = Vec::new();
    for (number, state) in [Dead, Published, Dead, Claimed, Dead, Pending].into_iter().enumerate() {
        let id = outbox.add_in(state, keyed(number, 0).with_event_type(["even", "odd"][number % 2])).await;
        records.push(outbox.record(id).await);
        tokio::time::sleep(MOMENT).await;
    }
    let between = Filter::all().created_since(records[1].created_at()).created_before(records[3].created_at());
    let cases: [(Filter, &[usize]); 9] = [
        (Dead.into(), &[0, 2, 4]),
        (Published.into(), &[1]),
        (Claimed.into(), &[3]),
        (Pending.into(), &[5]),
        (Filter::all().event_type("odd"), &[1, 3, 5]),
        (Filter::all().ordering_key("4"), &[4]),
        (Filter::all().event_type("' OR ''='"), &[]),
        (Filter::from(Dead).event_type("even").after(&records[0]), &[2, 4]),
        (between, &[1, 2]),
    ];
    for (filter, numbers) in cases {
        let expected: Vec<_> = numbers.iter().map(|&number| records[number].clone()).collect();
        assert_eq!(outbox.list(filter.clone(), 10).await.unwrap(), expected, "{filter:?}");
        assert_eq!(outbox.count(filter).await.unwrap(), numbers.len() as u64);
    }
    assert_eq!(outbox.list(Filter::all(), 2).await.unwrap(), records[..2]);
    assert_eq!(outbox.get(Uuid::nil()).await.unwrap(), None);
}

async fn a_replay_starts_a_new_lifecycle<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    for state in [Dead, Published] {
        let id = outbox.add_in(state, event("again")).await;
        assert!(outbox.replay(id).await.unwrap());
        let record = outbox.record(id).await;
        assert_eq!((record.state(), record.attempts()), (Pending, 0));
        assert_eq!((record.last_error(), record.published_at()), (None, None));
        assert_eq!(outbox.take(10).await, ["again"]);
    }
    for state in [Claimed, Pending] {
        let id = outbox.add_in(state, event("")).await;
        assert!(!outbox.replay(id).await.unwrap());
        assert_eq!(outbox.record(id).await.state(), state);
    }
    assert!(!outbox.replay(Uuid::nil()).await.unwrap());
}

async fn a_bulk_replay_takes_only_what_matches<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add_in(Dead, event("wanted")).await;
    outbox.add_in(Dead, event("other").with_event_type("other")).await;
    outbox.add_in(Published, event("done")).await;
    for filter in [Filter::all(), Pending.into(), Claimed.into()] {
        assert_eq!(outbox.replay_all(filter).await.unwrap_err().kind(), ErrorKind::Config);
    }
    assert_eq!(outbox.replay_all(Filter::from(Dead).event_type("order.placed")).await.unwrap(), 1);
    assert_eq!(outbox.take(10).await, ["wanted"]);
}

async fn a_kill_frees_the_key_and_fences_the_holder<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let delayed = outbox.add(keyed("a", 1).with_delay(HOUR)).await;
    outbox.add(keyed("a", 2)).await;
    assert!(outbox.kill(delayed, "sent by hand").await.unwrap());
    assert!(!outbox.kill(delayed, "again").await.unwrap());
    let record = outbox.record(delayed).await;
    assert_eq!((record.state(), record.last_error(), record.attempts()), (Dead, Some("sent by hand"), 0));

    let claim = outbox.claim_one().await;
    assert_eq!(text(&claim), "a:2");
    assert!(outbox.kill(claim.event_id(), "stuck").await.unwrap());
    assert_eq!(outbox.settle(&[claim.published()]).await.unwrap(), [false]);
    assert_eq!(outbox.count(Dead).await.unwrap(), 2);
}

async fn a_purge_takes_only_old_finished_events<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    // More rows than a purge deletes in one transaction.
    outbox.add_all((0..5001).map(event)).await;
    outbox.sql("UPDATE {t} SET status = 'DELIVERING', locked_by = 'x', locked_at = {time}").await.unwrap();
    let publish = "UPDATE {t} SET status = 'DELIVERED', locked_by = NULL, locked_at = NULL, delivered_at = {time}";
    outbox.sql(publish).await.unwrap();
    for state in [Published, Dead, Claimed, Pending] {
        outbox.add_in(state, event("")).await;
    }
    assert_eq!(outbox.purge_published(Duration::MAX).await.unwrap(), 0);
    assert_eq!(outbox.purge_published(HOUR).await.unwrap(), 5001);
    assert_eq!(outbox.purge_dead(HOUR).await.unwrap(), 0);
    assert_eq!(outbox.purge_published(Duration::ZERO).await.unwrap(), 1);
    assert_eq!(outbox.purge_dead(Duration::ZERO).await.unwrap(), 1);
    let left: Vec<_> = outbox.list(Filter::all(), 10).await.unwrap().iter().map(|record| record.state()).collect();
    assert_eq!(left, [Claimed, Pending]);
}
