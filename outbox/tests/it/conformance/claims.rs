use std::time::Duration;

use evolvent_outbox::{ErrorKind, State};
use futures_util::future::join_all;

use crate::support::{Database, HOUR, Outbox, event, text};

on_every_store!(
    a_claim_counts_the_attempt_and_takes_the_oldest,
    each_outcome_clears_the_claim,
    concurrent_claims_share_nothing,
    an_expired_lease_returns_the_event_or_ends_it,
    a_stale_holder_changes_nothing,
    any_error_text_can_be_recorded,
);

async fn a_claim_counts_the_attempt_and_takes_the_oldest<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add_all((0..5).map(event)).await;
    assert!(outbox.claim("me", 0).await.unwrap().is_empty());
    assert_eq!(outbox.claim("", 1).await.unwrap_err().kind(), ErrorKind::Config);

    let claims = outbox.claim("me", 2).await.unwrap();
    assert_eq!(claims.iter().map(|claim| text(claim)).collect::<Vec<_>>(), ["0", "1"]);
    let stored = outbox.record(claims[0].event_id()).await;
    assert_eq!(stored, *claims[0]);
    assert_eq!((stored.state(), stored.attempts(), stored.claimed_by()), (State::Claimed, 1, Some("me")));
    assert!(stored.claimed_at().unwrap() >= stored.created_at());
    assert_eq!(outbox.take(usize::MAX).await, ["2", "3", "4"]);
}

async fn each_outcome_clears_the_claim<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add_all((0..3).map(event)).await;
    let [a, b, c] = outbox.claim("me", 3).await.unwrap().try_into().unwrap();
    let (ids, claimed_at) = ([a.event_id(), b.event_id(), c.event_id()], a.claimed_at().unwrap());
    let outcomes = [a.published(), b.retry("busy", HOUR), c.dead("too large")];
    assert_eq!(outbox.settle(&outcomes).await.unwrap(), [true; 3]);
    assert_eq!(outbox.settle(&outcomes).await.unwrap(), [false; 3]);

    let expected = [(State::Published, None), (State::Pending, Some("busy")), (State::Dead, Some("too large"))];
    for (id, (state, error)) in ids.into_iter().zip(expected) {
        let record = outbox.record(id).await;
        assert_eq!((record.state(), record.last_error(), record.attempts()), (state, error, 1));
        assert_eq!((record.claimed_at(), record.claimed_by()), (None, None));
        assert_eq!(record.published_at().is_some_and(|at| at >= claimed_at), state == State::Published);
        assert_eq!(record.available_at() >= claimed_at + HOUR, state == State::Pending);
    }
    assert!(outbox.take(10).await.is_empty());
}

async fn concurrent_claims_share_nothing<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add_all((0..300).map(event)).await;
    let take_all = async |_| {
        let mut taken = Vec::new();
        while let batch @ [_, ..] = &outbox.take(7).await[..] {
            taken.extend(batch.iter().map(|payload| payload.parse::<u32>().unwrap()));
        }
        taken
    };
    let mut taken = join_all((0..6).map(take_all)).await.concat();
    taken.sort_unstable();
    assert_eq!(taken, (0..300).collect::<Vec<_>>());
}

async fn an_expired_lease_returns_the_event_or_ends_it<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let id = outbox.add_in(State::Claimed, event("")).await;
    assert_eq!(outbox.expire_leases(HOUR, 2).await.unwrap(), []);
    assert_eq!(outbox.expire_leases(Duration::ZERO, 2).await.unwrap(), [(id, State::Pending)]);
    let record = outbox.record(id).await;
    assert_eq!((record.attempts(), record.last_error()), (1, Some("the lease of test ran out")));

    assert_eq!(outbox.claim_one().await.attempts(), 2);
    assert_eq!(outbox.expire_leases(Duration::ZERO, 2).await.unwrap(), [(id, State::Dead)]);
    assert_eq!(outbox.record(id).await.state(), State::Dead);
}

async fn a_stale_holder_changes_nothing<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let id = outbox.add(event("")).await;
    // Every claim has the same owner, so only `claimed_at` tells them apart.
    let mut stale = Vec::new();
    for _ in 0..3 {
        stale.push(outbox.claim_one().await);
        outbox.expire_leases(Duration::ZERO, 100).await.unwrap();
    }
    let [a, b, c] = stale.try_into().unwrap();
    let mut outcomes = vec![a.published(), b.retry("late", HOUR), c.dead("late")];
    assert_eq!(outbox.settle(&outcomes).await.unwrap(), [false; 3]);

    let current = outbox.claim_one().await;
    assert_eq!(outbox.settle(&outcomes).await.unwrap(), [false; 3]);
    assert_eq!(outbox.record(id).await, *current);
    outcomes.push(current.published());
    assert_eq!(outbox.settle(&outcomes).await.unwrap(), [false, false, false, true]);
}

async fn any_error_text_can_be_recorded<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let id = outbox.add(event("")).await;
    let outcome = outbox.claim_one().await.dead(format!("a\0b'{}", "é".repeat(100_000)));
    assert_eq!(outbox.settle(&[outcome]).await.unwrap(), [true]);
    assert_eq!(outbox.record(id).await.last_error().unwrap(), format!("a\\0b'{}…", "é".repeat(2044)));
}
