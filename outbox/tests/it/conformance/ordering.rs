use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::time::Duration;

use evolvent_outbox::{Claim, Filter, State};

use crate::support::{Broker, Database, HOUR, Outbox, Running, event, keyed, text};

on_every_store!(
    a_key_waits_for_its_first_unfinished_event,
    a_replayed_event_goes_before_those_that_wait,
    a_blocked_backlog_hides_nothing_behind_it,
    every_key_gets_its_turn_behind_a_backlog,
    a_claim_gives_exactly_what_the_rule_allows,
    concurrent_relays_keep_order_across_retries,
);

async fn a_key_waits_for_its_first_unfinished_event<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add_all((1..=3).map(|number| keyed("a", number))).await;
    let first = outbox.claim_one().await;
    assert!(outbox.take(10).await.is_empty());

    // A retry is due later than the events behind it, and still goes first.
    outbox.settle(&[first.retry("busy", Duration::ZERO)]).await.unwrap();
    assert_eq!(text(&*outbox.claim_one().await), "a:1");
    outbox.expire_leases(Duration::ZERO, 100).await.unwrap();
    let first = outbox.claim_one().await;
    assert_eq!(text(&first), "a:1");

    outbox.settle(&[first.dead("broken")]).await.unwrap();
    let second = outbox.claim_one().await;
    assert_eq!(text(&second), "a:2");
    outbox.settle(&[second.retry("busy", HOUR)]).await.unwrap();
    assert!(outbox.take(10).await.is_empty());
}

async fn a_replayed_event_goes_before_those_that_wait<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add_in(State::Dead, keyed("a", 1)).await;
    outbox.add_in(State::Dead, keyed("a", 2)).await;
    outbox.add(keyed("a", 3)).await;
    outbox.replay_all(State::Dead).await.unwrap();
    for expected in ["a:1", "a:2", "a:3"] {
        assert_eq!(outbox.take(10).await, [expected]);
    }
}

async fn a_blocked_backlog_hides_nothing_behind_it<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add(keyed("m", 0).with_delay(HOUR)).await;
    outbox.add_all((1..1500).map(|number| keyed("m", number))).await;
    outbox.add_all((0..700).map(|key| keyed(format!("idle{key}"), 0).with_delay(HOUR))).await;
    // Twice, since the second search starts where the first one ended.
    for _ in 0..2 {
        outbox.add_all([keyed("z", 1), event("free"), keyed("", 1), keyed("é", 1), keyed("Z", 1)]).await;
        assert_eq!(outbox.take(10).await, ["z:1", "free", ":1", "é:1", "Z:1"]);
    }
    assert!(outbox.take(10).await.is_empty());
}

async fn every_key_gets_its_turn_behind_a_backlog<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add(keyed("blocked", 0).with_delay(HOUR)).await;
    for key in ["blocked", "a", "b", "c", "d"] {
        outbox.add_all((1..100).map(|number| keyed(key, number))).await;
    }
    outbox.add_all((1..100).map(|number| event(format!("free:{number}")))).await;
    let mut taken = Vec::new();
    for _ in 0..10 {
        taken.extend(outbox.take(1).await);
    }
    assert_eq!(taken, ["a:1", "b:1", "c:1", "d:1", "free:1", "a:2", "b:2", "c:2", "d:2", "free:2"]);
}

/// Compares claims with a simple model of the ordering rule, on random tables and random operations.
async fn a_claim_gives_exactly_what_the_rule_allows<DB: Database>() {
    for (seed, keys) in [(1, 3), (2, 40), (3, 150)] {
        let outbox = Outbox::<DB>::new().await;
        let mut random = fastrand::Rng::with_seed(seed);
        let mut held: Vec<Claim> = Vec::new();
        for _ in 0..25 {
            let events = (0..random.usize(..40)).map(|number| match random.u8(..20) {
                0 => event(number),
                1 => keyed(random.u32(..keys), number).with_delay(HOUR),
                2..10 => keyed("hot", number),
                _ => keyed(random.u32(..keys), number),
            });
            outbox.add_all(events).await;

            let allowed = claimable(&outbox).await;
            let limit = random.usize(1..20);
            let claims = outbox.claim("test", limit).await.unwrap();
            assert_eq!(claims.len(), limit.min(allowed.len()), "seed {seed}");
            assert!(claims.iter().all(|claim| allowed.contains(&claim.event_id())), "seed {seed}");

            held.extend(claims);
            random.shuffle(&mut held);
            let outcomes = held.drain(random.usize(..=held.len() / 2)..).map(|claim| match random.u8(..10) {
                0 => claim.dead("broken"),
                1 => claim.retry("busy", HOUR),
                2 => claim.retry("busy", Duration::ZERO),
                _ => claim.published(),
            });
            outbox.settle(&outcomes.collect::<Vec<_>>()).await.unwrap();
            if random.u8(..6) == 0 {
                outbox.replay_all(State::Dead).await.unwrap();
            }
        }
    }
}

async fn claimable<DB: Database>(outbox: &Outbox<DB>) -> BTreeSet<evolvent::Uuid> {
    let records = outbox.list(Filter::all(), usize::MAX).await.unwrap();
    let soon = std::time::SystemTime::now() + HOUR / 2;
    let mut taken_keys = HashSet::new();
    records
        .iter()
        .filter(|record| matches!(record.state(), State::Pending | State::Claimed))
        .filter(|record| record.ordering_key().is_none_or(|key| taken_keys.insert(key)))
        .filter(|record| record.state() == State::Pending && record.available_at() < soon)
        .map(|record| record.event_id())
        .collect()
}

async fn concurrent_relays_keep_order_across_retries<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let mut random = fastrand::Rng::with_seed(7);
    let mut expected: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    let events = (0..300).map(|number| {
        let key = random.u8(..12).to_string();
        expected.entry(key.clone()).or_default().push(number);
        keyed(key, number)
    });
    outbox.add_all(events).await;

    let broker = Broker::answering(|event| async move {
        let number: u32 = text(&event).split_once(':').unwrap().1.parse().unwrap();
        tokio::time::sleep(Duration::from_millis((number % 3).into())).await;
        let fails = number.is_multiple_of(4) && event.attempts() <= 2;
        if fails { Err(evolvent_outbox::PublishError::transient("busy")) } else { Ok(()) }
    });
    let relays = [(); 4].map(|()| Running::start(outbox.relay(broker.clone()).batch_size(4)));
    outbox.reaches(State::Published, 300).await;
    let mut retried = 0;
    for relay in relays {
        retried += relay.stop().await.retried;
    }

    let mut arrived: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for payload in broker.payloads() {
        let (key, number) = payload.split_once(':').unwrap();
        arrived.entry(key.to_owned()).or_default().push(number.parse().unwrap());
    }
    assert_eq!(arrived, expected);
    assert_eq!(retried, 150);
}
