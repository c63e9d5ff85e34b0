//! Several events in one message.

use super::message::STRUCTURED;
use super::outline::Outline;
use super::report::refuse;
use super::standards::cloudevents::headers::Layout;
use super::standards::refusals::expected;
use super::{Envelope, EventSet, Message, MessageRef, Reader};
use crate::Error;
use crate::json::{self, Json, Scanner};

const BATCH: &str = "application/cloudevents-batch+json; charset=utf-8";

impl Message {
    /// Joins structured CloudEvents into a batch. [`Reader::read_batch`] has an example.
    ///
    /// # Errors
    ///
    /// If a message is not a structured CloudEvent, or its body is not JSON. The error's pointer starts with its index.
    pub fn batch<'a>(events: impl IntoIterator<Item = impl Into<MessageRef<'a>>>) -> Result<Message, Error> {
        let mut body = vec![b'['];
        for (index, event) in events.into_iter().enumerate() {
            let event = event.into();
            if !matches!(Layout::of(event)?, Layout::Structured) {
                return Err(refuse("batch", "", "a batch holds only structured CloudEvents").within(index));
            }
            // One broken body would make the whole batch unreadable.
            let text = json::utf8(event.body()).map_err(|error| error.within(index))?;
            Outline::scan(text).map_err(|broken| broken.in_text(text).within(index))?;
            if index > 0 {
                body.push(b',');
            }
            body.extend_from_slice(text.as_bytes());
        }
        body.push(b']');
        Ok(Message::typed(BATCH, body))
    }
}

impl Reader {
    /// Reads a CloudEvents batch, any other JSON array of events, or a single event.
    ///
    /// # Errors
    ///
    /// The outer error is for a message that is too large or cannot be split into events. Each event then has a result
    /// of its own, as from [`read`](Reader::read), so one bad event leaves the others readable.
    ///
    /// # Example
    ///
    /// ```
    /// # use doc_events::OrderPlaced;
    /// use evolvent::envelope::{Message, Producer, Reader};
    ///
    /// let producer = Producer::new("/shop");
    /// let first = producer.encode(&OrderPlaced::new("A-17", 1999))?;
    /// let second = producer.encode(&OrderPlaced::new("A-18", 500))?;
    /// let batch = Message::batch([&first, &second])?;
    ///
    /// let mut total = 0;
    /// for envelope in Reader::new().read_batch::<OrderPlaced>(&batch)? {
    ///     total += envelope?.event.total;
    /// }
    /// assert_eq!(total, 2499);
    /// # Ok::<(), evolvent::Error>(())
    /// ```
    pub fn read_batch<'a, E: EventSet>(
        &self,
        message: impl Into<MessageRef<'a>>,
    ) -> Result<Vec<Result<Envelope<E>, Error>>, Error> {
        let message = self.within_limit(message.into())?;
        let is_declared = match Layout::of(message)? {
            Layout::Batch => true,
            Layout::Plain if json::utf8(message.body()).is_ok_and(|text| text.trim_start().starts_with('[')) => false,
            _ => return Ok(vec![self.read(message)]),
        };
        let structured = [("content-type", STRUCTURED.as_bytes())];
        let read = |(_, item): (_, Json<'_>)| match is_declared {
            true => self.read(MessageRef::from(item.text).with_headers(&structured)),
            false => self.read(item.text),
        };
        Ok(array(json::utf8(message.body())?)?.children().map(read).collect())
    }
}

fn array(text: &str) -> Result<Json<'_>, Error> {
    let mut scanner = Scanner::new(text);
    let batch = scanner.value_within().and_then(|batch| scanner.end().map(|()| batch));
    let batch = batch.map_err(|broken| broken.in_text(text))?;
    if batch.is_array() { Ok(batch) } else { Err(expected("batch", "an array of events", batch)) }
}
