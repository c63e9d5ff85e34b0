//! The example itself, and generated events through the outbox in every envelope.

use std::error::Error as _;
use std::process::Command;

use evolvent::envelope::{Encoding, Mode};
use evolvent::{Envelope, Event, Format, Producer};
use evolvent_outbox::{ErrorKind, Filter, NewEvent, Record, Store};
use sqlx::sqlite::SqlitePoolOptions;

use events::order_placed::{v1, v2};

#[allow(deprecated)]
mod events {
    evolvent::include_events!();
}

const ORDER_ID: &str = "0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71";

fn order<E: Event>() -> E {
    let json = format!(r#"{{"order_id": "{ORDER_ID}", "customer": "c-1", "cents": 5, "currency": "EUR"}}"#);
    E::from_json(json.as_bytes()).unwrap()
}

fn producer() -> Producer {
    Producer::new("/shop/checkout/web").source_host("shop.example.com")
}

async fn stored(events: &[NewEvent]) -> Vec<Record> {
    let store = Store::new(SqlitePoolOptions::new().max_connections(1).connect("sqlite::memory:").await.unwrap());
    store.migrate().await.unwrap();
    store.enqueue_all(&mut store.pool().acquire().await.unwrap(), events).await.unwrap();
    store.list(Filter::all(), 10).await.unwrap()
}

#[test]
fn the_example_saves_and_relays_only_the_valid_order() {
    let output = Command::new(env!("CARGO_BIN_EXE_outbox-example")).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let lines: Vec<_> = str::from_utf8(&output.stdout).unwrap().lines().collect();
    assert!(lines[0].starts_with("rolled back: the event cannot be enqueued: order.placed 2.0.0: at /cents"));
    let rest = [
        "placed an order of 1999 cents",
        "received: c-1 pays 1999 cents in EUR",
        "orders saved: 1; events published: 1",
    ];
    assert_eq!(lines[1..], rest);
}

#[tokio::test]
async fn an_event_comes_back_from_every_envelope() {
    let modes = [
        Format::CloudEvents.mode(Mode::KafkaBinary),
        Format::CloudEvents.mode(Mode::HttpBinary),
        Format::Mega.mode(Mode::Bson),
    ];
    let event: v2::OrderPlaced = order();
    for encoding in Format::ALL.iter().copied().map(Encoding::from).chain(modes) {
        let record = &stored(&[NewEvent::encode(&producer().encoding(encoding), &event).unwrap()]).await[0];
        assert_eq!(record.event_type(), "order.placed");
        assert_eq!((record.partition_key(), record.ordering_key()), (Some("c-1"), Some(ORDER_ID)));
        assert!(record.headers().contains_key("content-type"), "{encoding:?}");

        let received = Envelope::<v2::OrderPlaced>::decode(&record.to_message()).unwrap();
        assert_eq!(received.event, event, "{encoding:?}");
        assert_eq!(received.metadata.id, Some(record.event_id().to_string()));
    }
}

#[tokio::test]
async fn given_keys_win_over_the_contract() {
    let event = NewEvent::encode(&producer(), &order::<v2::OrderPlaced>()).unwrap();
    let record = &stored(&[event.with_partition_key("mine").unordered()]).await[0];
    assert_eq!((record.partition_key(), record.ordering_key()), (Some("mine"), None));
}

#[tokio::test]
async fn the_trace_context_is_also_in_the_headers() {
    let parent = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
    let mut envelope = producer().wrap(order::<v2::OrderPlaced>());
    (envelope.metadata.traceparent, envelope.metadata.tracestate) = (Some(parent.into()), Some("a=1".into()));
    let record = &stored(&[envelope.encode(Format::Oec).unwrap().try_into().unwrap()]).await[0];
    assert_eq!((&*record.headers()["traceparent"], &*record.headers()["tracestate"]), (parent, "a=1"));
}

#[tokio::test]
#[allow(deprecated)]
async fn a_dual_write_stores_two_majors_with_one_time() {
    let both = NewEvent::dual_write(&producer(), &order::<v1::OrderPlaced>(), &order::<v2::OrderPlaced>()).unwrap();
    let records = stored(&both).await;
    let old = Envelope::<v1::OrderPlaced>::decode(&records[0].to_message()).unwrap();
    let new = Envelope::<v2::OrderPlaced>::decode(&records[1].to_message()).unwrap();
    assert_eq!(old.metadata.time.unwrap(), new.metadata.time.unwrap());
    assert_ne!(records[0].event_id(), records[1].event_id());
}

#[tokio::test]
async fn a_newer_event_is_stored_at_its_version_whatever_its_id() {
    let data = format!(r#"{{"order_id":"{ORDER_ID}","customer":"c-1","cents":5,"currency":"EURO","gift":true}}"#);
    for id in [ORDER_ID, "42"] {
        let head = r#""specversion": "1.0", "source": "/shop", "type": "com.example.shop.order.placed.v2",
            "dataversion": "2.3.0""#;
        let received = events::AnyEvent::decode(&format!(r#"{{{head}, "id": "{id}", "data": {data}}}"#)).unwrap();
        let forwarded = NewEvent::forward(&received, Format::CloudEvents.mode(Mode::KafkaBinary)).unwrap();
        let record = &stored(&[forwarded]).await[0];
        assert_eq!(str::from_utf8(record.payload()), Ok(&*data));
        assert_eq!((&*record.headers()["ce_dataversion"], &*record.headers()["ce_id"]), ("2.3.0", id));
        assert_eq!((record.event_type(), record.partition_key()), ("order.placed", Some("c-1")));
        assert_eq!(record.event_id().to_string() == id, id == ORDER_ID);
    }
}

#[test]
fn an_invalid_event_or_id_is_refused() {
    let mut event: v2::OrderPlaced = order();
    let error = NewEvent::encode(&producer().ids(|| "42".to_owned()), &event).unwrap_err();
    assert_eq!(error.to_string(), r#"order.placed cannot be enqueued: its id must be a UUID, and is "42""#);

    event.currency.push('O');
    let error = NewEvent::encode(&producer(), &event).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid);
    let cause: &evolvent::Error = error.source().unwrap().downcast_ref().unwrap();
    assert_eq!((cause.pointer(), cause.rule()), ("/currency", "maxLength"));
}
