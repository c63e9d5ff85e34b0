//! Publishing to Kafka.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use rdkafka::client::DefaultClientContext;
use rdkafka::error::{KafkaError, RDKafkaErrorCode};
use rdkafka::message::{Header, OwnedHeaders};
use rdkafka::producer::{FutureProducer, FutureRecord};
use rdkafka::{ClientConfig, ClientContext};

use super::{PublishError, Publisher, Route, by_event_type};
use crate::{Error, ErrorKind, Record};

const ID_HEADER: &str = "X-Event-ID";

/// Our default for each setting, with all of librdkafka's aliases for its name.
const DEFAULTS: [(&[&str], &str); 2] = [
    // The Java client's partitioner, so that a key maps to the same partition with either client.
    (&["partitioner"], "murmur2_random"),
    // Shorter than the relay's publish timeout, so that a failed attempt cannot send its message later.
    (&["message.timeout.ms", "delivery.timeout.ms"], "9000"),
];

/// Publishes to Kafka, on the topic that the event's type names.
///
/// The message's key is the partition key, or else the ordering key, since Kafka keeps order only
/// within a partition. It adds the header `X-Event-ID` unless the event has it.
///
/// ```no_run
/// let mut config = rdkafka::ClientConfig::new();
/// config.set("bootstrap.servers", "127.0.0.1:9092");
/// let publisher = evolvent_outbox::KafkaPublisher::new(&config)?.route(|_| "shop-events".to_owned());
/// # Ok::<(), evolvent_outbox::Error>(())
/// ```
pub struct KafkaPublisher<C: ClientContext + 'static = DefaultClientContext> {
    producer: FutureProducer<C>,
    route: Route,
}

impl KafkaPublisher {
    /// Creates a producer. Unless `config` says otherwise, it waits for all in-sync replicas, times out after 9
    /// seconds, and partitions as the Java client does.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`] if librdkafka rejects `config`, or if `config` turns acknowledgements off with
    /// `acks=0` or `delivery.report.only.error=true`.
    pub fn new(config: &ClientConfig) -> Result<KafkaPublisher, Error> {
        KafkaPublisher::with_context(config, DefaultClientContext)
    }
}

impl<C: ClientContext + 'static> KafkaPublisher<C> {
    /// As [`new`](KafkaPublisher::new), with a context of your own for OAuth tokens or statistics.
    pub fn with_context(config: &ClientConfig, context: C) -> Result<KafkaPublisher<C>, Error> {
        let refused = |error| Error::caused(ErrorKind::Config, "the Kafka producer cannot be made", error);
        let mut config = config.clone();
        for (names, value) in DEFAULTS {
            if names.iter().all(|name| config.get(name).or(config.get(&format!("topic.{name}"))).is_none()) {
                config.set(names[0], value);
            }
        }
        // Ask librdkafka for the effective values, so that aliases and alternative spellings are covered.
        let native = config.create_native_config().map_err(refused)?;
        for (name, value) in [("request.required.acks", "0"), ("delivery.report.only.error", "true")] {
            if native.get(name).map_err(refused)? == value {
                let message = format!("with {name}={value} Kafka would acknowledge no event");
                return Err(Error::new(ErrorKind::Config, message));
            }
        }
        Ok(KafkaPublisher { producer: config.create_with_context(context).map_err(refused)?, route: by_event_type() })
    }

    /// Chooses each event's topic.
    #[must_use]
    pub fn route(self, topic: impl Fn(&Record) -> String + Send + Sync + 'static) -> KafkaPublisher<C> {
        KafkaPublisher { route: Arc::new(topic), ..self }
    }
}

impl<C: ClientContext + 'static> Publisher for KafkaPublisher<C> {
    async fn publish(&self, event: &Record) -> Result<(), PublishError> {
        let topic = (self.route)(event);
        if !is_legal_topic(&topic) {
            return Err(PublishError::permanent(format!("{topic:?} is not a legal name for a Kafka topic")));
        }
        let mut message = FutureRecord::to(&topic).payload(event.payload()).headers(headers(event));
        message.key = event.partition_key().or(event.ordering_key());
        let delivery = self.producer.send(message, Duration::ZERO).await;
        delivery.map(drop).map_err(|(error, _)| failure(&topic, &error))
    }
}

impl<C: ClientContext + 'static> fmt::Debug for KafkaPublisher<C> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("KafkaPublisher").finish_non_exhaustive()
    }
}

fn is_legal_topic(topic: &str) -> bool {
    !matches!(topic, "" | "." | "..")
        && topic.len() <= 249
        && topic.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}

fn headers(event: &Record) -> OwnedHeaders {
    let id = event.event_id().to_string();
    let added = (!event.headers().contains_key(ID_HEADER)).then_some((ID_HEADER, &id));
    let given = event.headers().iter().map(|(name, value)| (name.as_str(), value));
    given.chain(added).fold(OwnedHeaders::new(), |all, (key, value)| all.insert(Header { key, value: Some(value) }))
}

/// Only an error in the message itself is permanent. A missing topic or permission may be fixed before a retry.
fn failure(topic: &str, error: &KafkaError) -> PublishError {
    let message = format!("Kafka topic {topic}: {error}");
    match error.rdkafka_error_code() {
        Some(RDKafkaErrorCode::MessageSizeTooLarge | RDKafkaErrorCode::InvalidTopic) => {
            PublishError::permanent(message)
        }
        _ => PublishError::transient(message),
    }
}
