//! The Kafka publisher against librdkafka's mock cluster.

use std::time::Duration;

use evolvent_outbox::{ErrorKind, KafkaPublisher, NewEvent, State};
use rdkafka::consumer::{BaseConsumer, Consumer};
use rdkafka::message::{Headers, OwnedMessage};
use rdkafka::mocking::MockCluster;
use rdkafka::producer::DefaultProducerContext;
use rdkafka::types::{RDKafkaApiKey, RDKafkaRespErr};
use rdkafka::{ClientConfig, Message, Offset, TopicPartitionList};
use sqlx::Sqlite;

use crate::support::{HOUR, Outbox, event, keyed};

const TOPIC: &str = "order.placed";
const PARTITIONS: i32 = 4;

fn cluster() -> (MockCluster<'static, DefaultProducerContext>, ClientConfig) {
    let cluster = MockCluster::new(1).unwrap();
    cluster.create_topic(TOPIC, PARTITIONS, 1).unwrap();
    let mut config = ClientConfig::new();
    config.set("bootstrap.servers", cluster.bootstrap_servers());
    (cluster, config)
}

fn consume(config: &ClientConfig, count: usize) -> Vec<OwnedMessage> {
    let consumer: BaseConsumer = config.clone().set("group.id", "test").create().unwrap();
    let mut partitions = TopicPartitionList::new();
    for partition in 0..PARTITIONS {
        partitions.add_partition_offset(TOPIC, partition, Offset::Beginning).unwrap();
    }
    consumer.assign(&partitions).unwrap();
    (0..count).map(|_| consumer.poll(Duration::from_secs(60)).unwrap().unwrap().detach()).collect()
}

#[tokio::test]
async fn the_payload_key_and_headers_arrive_but_not_the_metadata() {
    let (outbox, (_cluster, config)) = (Outbox::<Sqlite>::new().await, cluster());
    let event = NewEvent::new("routed.elsewhere", [0, 255])
        .with_partition_key("customer-1")
        .with_ordering_key("order-1")
        .with_header("content-type", "ü")
        .with_metadata("secret", "internal");
    let id = outbox.add(event).await.to_string();
    outbox.relay(KafkaPublisher::new(&config).unwrap().route(|_| TOPIC.to_owned())).drain().await.unwrap();

    let message = &consume(&config, 1)[0];
    assert_eq!((message.payload(), message.key()), (Some(&[0, 255][..]), Some(&b"customer-1"[..])));
    let headers: Vec<_> = message.headers().unwrap().iter().map(|header| (header.key, header.value.unwrap())).collect();
    assert_eq!(headers, [("content-type", "ü".as_bytes()), ("X-Event-ID", id.as_bytes())]);
}

#[tokio::test]
async fn a_key_keeps_its_partition_and_order_across_refusals() {
    let (outbox, (cluster, config)) = (Outbox::<Sqlite>::new().await, cluster());
    outbox.add_all((0..10).map(|number| keyed("a", number))).await;
    let refusal = RDKafkaRespErr::RD_KAFKA_RESP_ERR_NOT_ENOUGH_REPLICAS;
    cluster.request_errors(RDKafkaApiKey::Produce, &[refusal; 2]);
    let publisher = KafkaPublisher::new(config.clone().set("retries", "0")).unwrap();
    let report = outbox.relay(publisher).drain().await.unwrap();
    assert_eq!((report.published, report.retried), (10, 2));

    let messages = consume(&config, 10);
    for (number, message) in messages.iter().enumerate() {
        assert_eq!(message.payload(), Some(format!("a:{number}").as_bytes()));
        assert_eq!((message.partition(), message.offset()), (messages[0].partition(), number as i64));
    }
}

#[tokio::test]
async fn without_an_acknowledgement_nothing_is_published() {
    let (outbox, (cluster, mut config)) = (Outbox::<Sqlite>::new().await, cluster());
    cluster.broker_down(1).unwrap();
    let id = outbox.add(event("")).await;
    let publisher = KafkaPublisher::new(config.set("delivery.timeout.ms", "200")).unwrap();
    outbox.relay(publisher).backoff(HOUR, HOUR).drain().await.unwrap();
    let record = outbox.record(id).await;
    assert_eq!(record.state(), State::Pending);
    assert!(record.last_error().unwrap().contains("MessageTimedOut"), "{:?}", record.last_error());
}

#[tokio::test]
async fn what_kafka_can_never_take_is_dead_at_once() {
    let (outbox, (_cluster, config)) = (Outbox::<Sqlite>::new().await, cluster());
    outbox.add_all([NewEvent::new(TOPIC, vec![0; 2 << 20]), NewEvent::new("astray", "")]).await;
    let route = |event: &evolvent_outbox::Record| event.event_type().replace("astray", "a\0b");
    let report = outbox.relay(KafkaPublisher::new(&config).unwrap().route(route)).drain().await.unwrap();
    assert_eq!((report.dead, report.retried), (2, 0));
    let dead = outbox.list(State::Dead, 10).await.unwrap();
    assert!(dead[0].last_error().unwrap().contains("MessageSizeTooLarge"));
    assert_eq!(dead[1].last_error(), Some(r#""a\0b" is not a legal name for a Kafka topic"#));
}

#[test]
fn settings_under_which_no_acknowledgement_comes_are_refused() {
    let (_cluster, config) = cluster();
    let settings = [
        ("acks", "0", "would acknowledge no event"),
        ("request.required.acks", "0", "would acknowledge no event"),
        ("topic.acks", "0", "would acknowledge no event"),
        ("delivery.report.only.error", "1", "would acknowledge no event"),
        ("no.such.setting", "1", "no.such.setting"),
    ];
    for (name, value, cause) in settings {
        let error = KafkaPublisher::new(config.clone().set(name, value)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Config);
        assert!(error.to_string().contains(cause), "{error}");
    }
    KafkaPublisher::new(config.clone().set("acks", "1")).unwrap();
}
