use std::future::pending;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use evolvent_outbox::{ErrorKind, PublishError, State};
use tokio::sync::Semaphore;

use crate::support::{Broker, Database, HOUR, MOMENT, Outbox, Running, event, keyed, text};

on_every_store!(
    an_event_that_always_fails_ends_dead_and_holds_up_no_other_key,
    an_event_that_hangs_holds_up_no_other_key,
    a_failure_is_retried_after_its_backoff,
    a_permanent_failure_is_not_retried,
    a_panic_of_the_publisher_is_a_failed_attempt,
    no_attempt_outlasts_its_timeout_or_its_lease,
    the_claims_of_a_crashed_relay_are_taken_over,
    a_relay_whose_lease_ran_out_is_fenced,
    a_shutdown_finishes_what_is_under_way,
    a_shutdown_gives_up_at_its_timeout,
    foreign_headers_kill_only_their_own_event,
    what_waiting_cannot_cure_ends_the_relay,
);

/// A broker that acknowledges one event for each permit.
fn gated() -> (Arc<Broker>, Arc<Semaphore>) {
    let gate = Arc::new(Semaphore::new(0));
    let permits = gate.clone();
    let broker = Broker::answering(move |_| {
        let permits = permits.clone();
        async move {
            permits.acquire().await.unwrap().forget();
            Ok(())
        }
    });
    (broker, gate)
}

async fn an_event_that_always_fails_ends_dead_and_holds_up_no_other_key<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let poison = outbox.add(keyed("bad", 0)).await;
    outbox.add_all((1..=3).flat_map(|number| ["bad", "a", "b"].map(|key| keyed(key, number)))).await;
    let broker = Broker::answering(|event| async move {
        let refusal = PublishError::transient(format!("refusal {}", event.attempts()));
        if text(&event) == "bad:0" { Err(refusal) } else { Ok(()) }
    });

    // While it waits for its retry, only events with its key are blocked.
    outbox.relay(broker.clone()).backoff(HOUR, HOUR).drain().await.unwrap();
    let mut others = broker.payloads();
    others.sort();
    assert_eq!(others, ["a:1", "a:2", "a:3", "b:1", "b:2", "b:3"]);

    outbox.sql("UPDATE {t} SET available_at = {time} WHERE status = 'PENDING'").await.unwrap();
    let report = outbox.relay(broker.clone()).max_attempts(4).drain().await.unwrap();
    assert_eq!((report.published, report.retried, report.dead), (3, 2, 1));
    let record = outbox.record(poison).await;
    assert_eq!((record.state(), record.attempts(), record.last_error()), (State::Dead, 4, Some("refusal 4")));
    assert_eq!(broker.payloads()[6..], ["bad:1", "bad:2", "bad:3"]);
}

async fn an_event_that_hangs_holds_up_no_other_key<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let hanging = outbox.add(keyed("slow", 0)).await;
    outbox.add_all((0..20).map(|number| keyed("a", number))).await;
    let broker =
        Broker::answering(|event| async move { if text(&event) == "slow:0" { pending().await } else { Ok(()) } });
    let relay = Running::start(outbox.relay(broker).lease(HOUR).publish_timeout(HOUR).shutdown_timeout(MOMENT));
    outbox.reaches(State::Published, 20).await;
    assert_eq!(outbox.record(hanging).await.state(), State::Claimed);
    relay.stop().await;
}

async fn a_failure_is_retried_after_its_backoff<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let id = outbox.add(event("")).await;
    let broker = Broker::answering(|_| async { Err(PublishError::transient("busy")) });
    for hours in [1, 2, 3] {
        let before = SystemTime::now();
        let report = outbox.relay(broker.clone()).backoff(HOUR, 3 * HOUR).drain().await.unwrap();
        assert_eq!(report.retried, 1);
        let available_at = outbox.record(id).await.available_at();
        assert!(before + hours * HOUR <= available_at && available_at <= SystemTime::now() + hours * HOUR * 115 / 100);
        outbox.sql("UPDATE {t} SET available_at = {time}").await.unwrap();
    }
}

async fn a_permanent_failure_is_not_retried<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let id = outbox.add(event("")).await;
    outbox.relay(Broker::answering(|_| async { Err(PublishError::permanent("too large")) })).drain().await.unwrap();
    let record = outbox.record(id).await;
    assert_eq!((record.state(), record.attempts(), record.last_error()), (State::Dead, 1, Some("too large")));
}

async fn a_panic_of_the_publisher_is_a_failed_attempt<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let id = outbox.add(event("")).await;
    let broker = Broker::answering(|event| async move {
        assert!(event.attempts() > 1, "not yet");
        Ok(())
    });
    outbox.relay(broker).drain().await.unwrap();
    let record = outbox.record(id).await;
    assert_eq!((record.state(), record.last_error()), (State::Published, Some("the publisher panicked: not yet")));
}

async fn no_attempt_outlasts_its_timeout_or_its_lease<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let silent = || outbox.relay(Broker::answering(|_| pending())).max_attempts(1);
    let id = outbox.add(event("")).await;
    silent().publish_timeout(MOMENT).drain().await.unwrap();
    assert_eq!(outbox.record(id).await.last_error(), Some("no acknowledgement within 5.0ms"));

    let id = outbox.add(event("")).await;
    silent().publish_timeout(HOUR).lease(10 * MOMENT).drain().await.unwrap();
    assert_eq!(outbox.record(id).await.state(), State::Dead);

    let (id, broker) = (outbox.add(event("")).await, Broker::new());
    outbox.relay(broker.clone()).lease(Duration::from_nanos(1)).max_attempts(1).drain().await.unwrap();
    assert_eq!(outbox.record(id).await.last_error(), Some("the lease ran out before the attempt began"));
    assert!(broker.payloads().is_empty());
}

async fn the_claims_of_a_crashed_relay_are_taken_over<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add_all([keyed("a", 1), keyed("a", 2)]).await;
    let claim =
        "UPDATE {t} SET status = 'DELIVERING', attempts = 1, locked_by = 'gone', locked_at = {time} WHERE seq = 1";
    outbox.sql(claim).await.unwrap();
    let broker = Broker::new();
    let report = outbox.relay(broker.clone()).drain().await.unwrap();
    assert_eq!((report.expired, report.published), (1, 2));
    assert_eq!(broker.payloads(), ["a:1", "a:2"]);
}

async fn a_relay_whose_lease_ran_out_is_fenced<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let id = outbox.add(event("")).await;
    let (broker, gate) = gated();
    let slow = Running::start(outbox.relay(broker).name("slow").batch_size(1));
    outbox.reaches(State::Claimed, 1).await;
    assert_eq!(outbox.record(id).await.claimed_by(), Some("slow"));

    outbox.expire_leases(Duration::ZERO, 100).await.unwrap();
    let successor = outbox.claim_one().await;
    gate.add_permits(1);
    let report = slow.stop().await;
    assert_eq!((report.fenced, report.published), (1, 0));
    assert_eq!(outbox.record(id).await, *successor);
}

async fn a_shutdown_finishes_what_is_under_way<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add_all((0..5).map(event)).await;
    let (broker, gate) = gated();
    let relay = Running::start(outbox.relay(broker).batch_size(3).poll_interval(HOUR));
    outbox.reaches(State::Claimed, 3).await;
    let stopped = relay.stop();
    tokio::time::sleep(MOMENT).await;
    gate.add_permits(5);
    let report = stopped.await;
    assert_eq!((report.published, report.abandoned), (3, 0));
    assert_eq!((outbox.count(State::Claimed).await.unwrap(), outbox.count(State::Pending).await.unwrap()), (0, 2));
}

async fn a_shutdown_gives_up_at_its_timeout<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add(event("")).await;
    let began = Arc::new(Semaphore::new(0));
    let signal = began.clone();
    let broker = Broker::answering(move |_| {
        signal.add_permits(1);
        pending()
    });
    let report = outbox.relay(broker).shutdown_timeout(MOMENT).run(began.acquire()).await.unwrap();
    assert_eq!(report.abandoned, 1);
    assert_eq!(outbox.count(State::Claimed).await.unwrap(), 1);
}

async fn foreign_headers_kill_only_their_own_event<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    outbox.add(event("x")).await;
    for (headers, metadata) in [(r#"{"a": 1}"#, "{}"), ("[]", "{}"), ("null", "{}"), ("{}", r#"{"a": [1]}"#)] {
        let id = evolvent::Uuid::new_v4();
        let insert = format!(
            "INSERT INTO {{t}} (event_id, event_type, payload, headers, metadata)
             SELECT '{id}', 'a', payload, '{headers}', '{metadata}' FROM {{t}} LIMIT 1"
        );
        outbox.sql(&insert).await.unwrap();
    }
    let report = outbox.relay(Broker::new()).drain().await.unwrap();
    assert_eq!((report.published, report.dead), (3, 2));
    let dead = outbox.list(State::Dead, 10).await.unwrap();
    assert_eq!(dead[0].last_error(), Some("the headers are not a JSON object of strings"));
    assert_eq!(dead[0].headers()["a"], "1");
}

async fn what_waiting_cannot_cure_ends_the_relay<DB: Database>() {
    let outbox = Outbox::<DB>::new().await;
    let relay = || outbox.relay(Broker::new());
    let error = relay().batch_size(0).run(pending::<()>()).await.unwrap_err();
    assert_eq!(error.to_string(), "the relay's batch_size must be above zero");
    assert_eq!(relay().lease(Duration::ZERO).drain().await.unwrap_err().kind(), ErrorKind::Config);
    assert_eq!(relay().name("").run(pending::<()>()).await.unwrap_err().kind(), ErrorKind::Config);

    outbox.add(event("")).await;
    let endless = relay().batch_size(usize::MAX).lease(Duration::MAX).publish_timeout(Duration::MAX);
    assert_eq!(endless.poll_interval(Duration::MAX).drain().await.unwrap().published, 1);

    outbox.pool().close().await;
    assert_eq!(relay().run(pending::<()>()).await.unwrap_err().kind(), ErrorKind::Closed);
}
