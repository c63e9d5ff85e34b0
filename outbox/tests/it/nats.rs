//! The JetStream publisher against a real server.

use std::collections::BTreeMap;

use async_nats::jetstream::{self, Context, stream};
use evolvent_outbox::{NatsPublisher, NewEvent, State};
use sqlx::Sqlite;

use crate::support::{HOUR, Outbox, server_url, unique_name};

async fn connect() -> Context {
    jetstream::new(async_nats::connect(server_url("OUTBOX_NATS_URL")).await.unwrap())
}

/// A stream that takes messages of up to 1,000 bytes on the subjects under its name.
async fn stream(jetstream: &Context, name: &str) -> stream::Stream {
    let subjects = vec![format!("{name}.>")];
    let config = stream::Config { name: name.to_owned(), subjects, max_message_size: 1000, ..Default::default() };
    jetstream.create_stream(config).await.unwrap()
}

#[tokio::test]
#[ignore = "needs NATS"]
async fn the_payload_and_headers_arrive_but_not_the_metadata() {
    let (outbox, jetstream, name) = (Outbox::<Sqlite>::new().await, connect().await, unique_name());
    let stream = stream(&jetstream, &name).await;
    let event = NewEvent::new("order.placed", [0, 255, b'\r', b'\n'])
        .with_partition_key("a\r\nX-Forged: 1")
        .with_header("content-type", "text/plain; note=\"ü: x\"")
        .with_metadata("secret", "internal");
    let id = outbox.add(event).await;
    let prefix = name.clone();
    let publisher = NatsPublisher::new(jetstream).route(move |event| format!("{prefix}.{}", event.event_type()));
    outbox.relay(publisher).drain().await.unwrap();

    let message = stream.get_raw_message(1).await.unwrap();
    assert_eq!(message.subject.as_str(), format!("{name}.order.placed"));
    assert_eq!(message.payload[..], [0, 255, b'\r', b'\n']);
    let headers: BTreeMap<&str, _> =
        message.headers.iter().map(|(name, values)| (name.as_ref(), values[0].as_str())).collect();
    let id = id.to_string();
    let expected = [
        ("Nats-Msg-Id", id.as_str()),
        ("X-Partition-Key", "a%0D%0AX-Forged: 1"),
        ("content-type", "text/plain; note=\"ü: x\""),
    ];
    assert_eq!(headers, BTreeMap::from(expected));
}

#[tokio::test]
#[ignore = "needs NATS"]
async fn the_stream_drops_a_duplicate_by_its_id() {
    let (outbox, jetstream, name) = (Outbox::<Sqlite>::new().await, connect().await, unique_name());
    let mut stream = stream(&jetstream, &name).await;
    let event = || NewEvent::new(format!("{name}.a"), "").with_ordering_key("a");
    outbox.add_all([event(), event().with_header("Nats-Msg-Id", "mine")]).await;
    let relay = outbox.relay(NatsPublisher::new(jetstream));
    for _ in 0..2 {
        assert_eq!(relay.drain().await.unwrap().published, 2);
        outbox.replay_all(State::Published).await.unwrap();
    }
    assert_eq!(stream.info().await.unwrap().state.messages, 2);
    assert_eq!(stream.get_raw_message(2).await.unwrap().headers.get("Nats-Msg-Id").unwrap().as_str(), "mine");
}

#[tokio::test]
#[ignore = "needs NATS"]
async fn without_an_acknowledgement_nothing_is_published() {
    let (outbox, mut jetstream, name) = (Outbox::<Sqlite>::new().await, connect().await, unique_name());
    jetstream.set_timeout(std::time::Duration::from_secs(2));
    // A plain subscriber receives the message, but only a stream acknowledges it.
    let _subscriber = jetstream.client().subscribe(format!("{name}.heard")).await.unwrap();
    let unheard = outbox.add(NewEvent::new(format!("{name}.unheard"), "")).await;
    outbox.add(NewEvent::new(format!("{name}.heard"), "")).await;
    let report = outbox.relay(NatsPublisher::new(jetstream)).backoff(HOUR, HOUR).drain().await.unwrap();
    assert_eq!((report.published, report.retried), (0, 2));
    let expected = format!("NATS subject {name}.unheard: no stream found for given subject");
    assert_eq!(outbox.record(unheard).await.last_error(), Some(&*expected));
}

#[tokio::test]
#[ignore = "needs NATS"]
async fn what_nats_can_never_take_is_dead_at_once() {
    let (outbox, jetstream, name) = (Outbox::<Sqlite>::new().await, connect().await, unique_name());
    let mut stream = stream(&jetstream, &name).await;
    outbox.add_all([2000, 2 << 20].map(|size| NewEvent::new(format!("{name}.a"), vec![0; size]))).await;
    for (subject, headers) in [("a", r#"{"a": "1\r\nb: 2"}"#), ("a", r#"{"a b": ""}"#), ("*", "{}"), ("a b", "{}")] {
        let id = evolvent::Uuid::new_v4();
        let row = format!("('{id}', '{name}.{subject}', x'00', '{headers}')");
        outbox.sql(&format!("INSERT INTO {{t}} (event_id, event_type, payload, headers) VALUES {row}")).await.unwrap();
    }
    let report = outbox.relay(NatsPublisher::new(jetstream)).drain().await.unwrap();
    assert_eq!((report.dead, report.retried), (6, 0));
    let causes = ["exceeds maximum", "max payload", "line break", "header name", "not a subject", "not a subject"];
    for (record, cause) in outbox.list(State::Dead, 10).await.unwrap().iter().zip(causes) {
        assert!(record.last_error().unwrap().contains(cause), "{:?}", record.last_error());
    }
    assert_eq!(stream.info().await.unwrap().state.messages, 0);
}
