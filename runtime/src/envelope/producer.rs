//! Gives events their id, source and time.

use std::fmt;
use std::sync::{Arc, OnceLock};

use serde_json::Value;

use super::forward::Purpose;
use super::metadata::OCCURRENCE_ID;
use super::{Encoded, Encoding, Envelope, EventSet, Format, Metadata, writer};
use crate::{Error, Timestamp, Uuid};

/// Gives events their id, source and time, and encodes them. Configure one at start-up and share it.
///
/// # Example
///
/// ```
/// # use doc_events::OrderPlaced;
/// use evolvent::envelope::{Format, Mode, Producer};
///
/// let producer = Producer::new("/shop/checkout").encoding(Format::CloudEvents.mode(Mode::HttpBinary));
/// let sent = producer.encode(&OrderPlaced::new("A-17", 1999))?;
/// assert_eq!(sent.header("ce-type"), Some("order.placed.v1"));
/// assert_eq!(sent.header("ce-subject"), Some("A-17"));
/// assert_eq!(sent.body(), br#"{"order_id":"A-17","total":1999}"#);
/// # Ok::<(), evolvent::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Producer {
    template: Metadata,
    encoding: Encoding,
    ids: Option<Arc<dyn Fn() -> String + Send + Sync>>,
    clock: Option<Arc<dyn Fn() -> Timestamp + Send + Sync>>,
}

impl Producer {
    /// A producer of structured CloudEvents from `source`.
    pub fn new(source: impl Into<String>) -> Producer {
        Producer::from(Metadata { source: Some(source.into()), ..Metadata::default() })
    }

    /// Chooses the format, and how to write it.
    pub fn encoding(self, encoding: impl Into<Encoding>) -> Producer {
        Producer { encoding: encoding.into(), ..self }
    }

    /// Sets the `sourcehost` extension, which OEP-41 requires.
    pub fn source_host(self, host: impl Into<String>) -> Producer {
        self.extension("sourcehost", host.into())
    }

    /// Sets an extension on every event.
    pub fn extension(mut self, name: &str, value: impl Into<Value>) -> Producer {
        self.template.set_extension(name, value);
        self
    }

    /// Replaces the ids, which are random UUIDs: version 1 for OEP-41, and otherwise version 4.
    pub fn ids(self, next: impl Fn() -> String + Send + Sync + 'static) -> Producer {
        Producer { ids: Some(Arc::new(next)), ..self }
    }

    /// Replaces the system's clock.
    ///
    /// With fixed ids and a fixed clock, a test gets the same bytes on every run:
    ///
    /// ```
    /// # use doc_events::OrderPlaced;
    /// use evolvent::{Producer, Timestamp};
    ///
    /// let producer = Producer::new("/shop").ids(|| "e1".into()).clock(|| Timestamp::UNIX_EPOCH);
    /// let order = OrderPlaced::new("A-17", 1999);
    /// assert_eq!(producer.encode(&order)?, producer.encode(&order)?);
    /// # Ok::<(), evolvent::Error>(())
    /// ```
    pub fn clock(self, now: impl Fn() -> Timestamp + Send + Sync + 'static) -> Producer {
        Producer { clock: Some(Arc::new(now)), ..self }
    }

    /// A copy whose events name `parent` as their cause, and inherit its correlation id and trace.
    /// See [`Metadata::follow`].
    ///
    /// ```
    /// # use doc_events::{OrderPlaced, events::order_cancelled::v2::OrderCancelled};
    /// let producer = evolvent::Producer::new("/shop");
    /// let placed = producer.wrap(OrderPlaced::new("A-17", 1999));
    /// let cancelled = producer.caused_by(&placed).wrap(OrderCancelled::new("A-17", "out of stock"));
    /// assert_eq!(cancelled.metadata.causation_id, placed.metadata.id);
    /// ```
    pub fn caused_by(&self, parent: &impl AsRef<Metadata>) -> Producer {
        let mut copy = self.clone();
        copy.template.follow(parent.as_ref());
        copy
    }

    /// A copy whose events have this subject, in place of the member that their contract names.
    pub fn about(&self, subject: impl Into<String>) -> Producer {
        let mut copy = self.clone();
        copy.template.subject = Some(subject.into());
        copy
    }

    /// A copy whose events happened at `time`, such as a database row's `updated_at`.
    pub fn at(&self, time: Timestamp) -> Producer {
        let mut copy = self.clone();
        copy.template.time = Some(time);
        copy
    }

    /// The metadata of one new event.
    pub fn metadata(&self) -> Metadata {
        self.metadata_at(self.now())
    }

    /// Wraps an event, so that its metadata can be read or changed before it is encoded.
    pub fn wrap<E>(&self, event: E) -> Envelope<E> {
        Envelope::new(self.metadata(), event)
    }

    /// Checks an event against its contract, and writes it with a new id.
    ///
    /// # Errors
    ///
    /// As [`Envelope::encode`].
    pub fn encode(&self, event: &impl EventSet) -> Result<Encoded, Error> {
        writer::encode(&self.metadata(), event.contents(Purpose::Send)?, self.encoding)
    }

    /// Writes one event in two major versions. [`Downgrade`](crate::Downgrade) has an example.
    ///
    /// Each message has its own id, so that no broker drops one as a duplicate. They have the same time and the same
    /// [`occurrence_id`](Metadata::occurrence_id), so that a consumer of both majors can handle only one. That is the
    /// new message's id, unless the producer has the extension `occurrenceid`.
    ///
    /// # Errors
    ///
    /// As [`Envelope::encode`]. If either event is refused, neither message is returned.
    pub fn dual_write(&self, old: &impl EventSet, new: &impl EventSet) -> Result<[Encoded; 2], Error> {
        let time = self.now();
        let (of_old, of_new) = (self.metadata_at(time), self.metadata_at(time));
        let occurrence = of_new.occurrence_id().map(|id| id.into_owned());
        let encode = |mut metadata: Metadata, contents| {
            metadata.set_extension(OCCURRENCE_ID, occurrence.clone());
            writer::encode(&metadata, contents, self.encoding)
        };
        Ok([encode(of_old, old.contents(Purpose::Send)?)?, encode(of_new, new.contents(Purpose::Send)?)?])
    }

    fn now(&self) -> Timestamp {
        self.template.time.unwrap_or_else(|| self.clock.as_ref().map_or_else(Timestamp::now, |now| now()))
    }

    fn metadata_at(&self, time: Timestamp) -> Metadata {
        let id = match (&self.ids, self.encoding.format) {
            (Some(next), _) => next(),
            (None, Format::Oep41) => Uuid::now_v1(random_node()).to_string(),
            (None, _) => Uuid::new_v4().to_string(),
        };
        Metadata { id: Some(id), time: Some(time), ..self.template.clone() }
    }
}

/// Stands in for the MAC address of a version 1 UUID. The multicast bit marks it as random.
fn random_node() -> &'static [u8; 6] {
    static NODE: OnceLock<[u8; 6]> = OnceLock::new();
    NODE.get_or_init(|| {
        let [.., a, b, c, d, e, f] = Uuid::new_v4().into_bytes();
        [a | 1, b, c, d, e, f]
    })
}

/// A producer whose events all start from this metadata, each with a new id and as a new occurrence.
impl From<Metadata> for Producer {
    fn from(mut template: Metadata) -> Producer {
        template.set_extension(OCCURRENCE_ID, Value::Null);
        let template = Metadata { origin: None, warnings: Vec::new(), ..template };
        Producer { template, encoding: Format::CloudEvents.into(), ids: None, clock: None }
    }
}

impl fmt::Debug for Producer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Producer")
            .field("template", &self.template)
            .field("encoding", &self.encoding)
            .finish_non_exhaustive()
    }
}
