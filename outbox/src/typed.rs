//! Converting typed events to stored events, and back.

use evolvent::envelope::{Encoded, Encoding, Envelope, EventSet, Message, Producer};
use uuid::Uuid;

use crate::{Error, ErrorKind, NewEvent, Record};

impl NewEvent {
    /// Checks a typed event against its contract, and wraps it in the producer's envelope.
    ///
    /// The id is the envelope's, the type is the contract's id, and both keys come from the contract.
    /// The headers are the envelope's, with `content-type`, and its trace context if it has one.
    ///
    /// ```
    /// # use evolvent_outbox::{Backend, Error, NewEvent, Store};
    /// # async fn save<DB: Backend>(store: Store<DB>, order_placed: impl evolvent::Event) -> Result<(), Error> {
    /// let producer = evolvent::Producer::new("/shop/checkout");
    /// let mut transaction = store.pool().begin().await?;
    /// store.enqueue(&mut transaction, &NewEvent::encode(&producer, &order_placed)?).await?;
    /// transaction.commit().await?;
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Invalid`] if the event violates its contract or the envelope format, or its id is not a UUID.
    pub fn encode(producer: &Producer, event: &impl EventSet) -> Result<NewEvent, Error> {
        producer.encode(event)?.try_into()
    }

    /// [Encodes](NewEvent::encode) one event in two major versions, with different ids and one occurrence id. Pass
    /// the result to [`Store::enqueue_all`](crate::Store::enqueue_all).
    pub fn dual_write(producer: &Producer, old: &impl EventSet, new: &impl EventSet) -> Result<[NewEvent; 2], Error> {
        let [old, new] = producer.dual_write(old, new)?;
        Ok([old.try_into()?, new.try_into()?])
    }

    /// Passes on an event that was read, at the version that it came with. See [`Envelope::forward`].
    ///
    /// The message keeps its id, which is the id in the store too if it is a UUID. Any other gets a fresh one there.
    ///
    /// ```
    /// # use evolvent::{Envelope, EventSet, Format};
    /// # use evolvent_outbox::{Backend, Error, NewEvent, Store};
    /// # async fn relay<DB: Backend>(store: Store<DB>, received: Envelope<impl EventSet>) -> Result<(), Error> {
    /// let mut transaction = store.pool().begin().await?;
    /// store.enqueue(&mut transaction, &NewEvent::forward(&received, Format::CloudEvents)?).await?;
    /// transaction.commit().await?;
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Invalid`] if a reader would refuse the event, or the format cannot carry it.
    pub fn forward(envelope: &Envelope<impl EventSet>, encoding: impl Into<Encoding>) -> Result<NewEvent, Error> {
        let encoded = envelope.forward(encoding)?;
        NewEvent::of_message(encoded.uuid().unwrap_or_else(Uuid::now_v7), encoded)
    }

    fn of_message(event_id: Uuid, encoded: Encoded) -> Result<NewEvent, Error> {
        let mut headers = std::collections::BTreeMap::new();
        for (name, value) in [("traceparent", &encoded.traceparent), ("tracestate", &encoded.tracestate)] {
            headers.extend(value.clone().map(|value| (name.to_owned(), value)));
        }
        for (name, value) in encoded.headers() {
            let value =
                str::from_utf8(value).map_err(|_| refusal(&encoded, format!("its header {name:?} is not UTF-8")))?;
            headers.insert(name.to_owned(), value.to_owned());
        }
        let Encoded { message, name, partition_key, ordering_key, .. } = encoded;
        Ok(NewEvent {
            partition_key,
            ordering_key,
            headers,
            ..NewEvent::identified(event_id, name, message.into_body())
        })
    }
}

fn refusal(encoded: &Encoded, fault: String) -> Error {
    Error::new(ErrorKind::Invalid, format!("{} cannot be enqueued: {fault}", encoded.name))
}

/// As [`NewEvent::encode`], for an `Envelope` or a `RawEvent` that you encoded yourself.
impl TryFrom<Encoded> for NewEvent {
    type Error = Error;

    fn try_from(encoded: Encoded) -> Result<NewEvent, Error> {
        let event_id = encoded.uuid().ok_or_else(|| match &encoded.id {
            Some(id) => refusal(&encoded, format!("its id must be a UUID, and is {id:?}")),
            None => refusal(&encoded, "it has no id".to_owned()),
        })?;
        NewEvent::of_message(event_id, encoded)
    }
}

impl Record {
    /// The payload and the headers as a consumer receives them, for `Envelope::decode`.
    pub fn to_message(&self) -> Message {
        Message::new(self.payload()).with_headers(self.headers())
    }
}
