//! Reads messages.

use super::dispatch::Received;
use super::json::{self, Json, Scanner};
use super::report::{expected, too_large};
use super::standards::detect;
use super::standards::headers::Layout;
use super::{DEFAULT_LIMIT, Envelope, EventSet, Format, Message, MessageRef, Metadata, RawEvent};
use crate::Error;

/// Reads messages. By default it detects the format, and reads payloads as `Event::from_json_at` does.
///
/// ```
/// use evolvent::envelope::{Envelope, Format, Reader};
///
/// # fn receive<OrderPlaced: evolvent::Event>(body: &[u8]) -> Result<(), evolvent::Error> {
/// const FROM_PARTNERS: Reader = Reader::new().format(Format::CloudEvents).strict().limit(64 << 10);
/// let order: Envelope<OrderPlaced> = FROM_PARTNERS.read(body)?;
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Reader {
    format: Option<Format>,
    strict: bool,
    limit: usize,
}

impl Default for Reader {
    fn default() -> Reader {
        Reader::new()
    }
}

impl Reader {
    /// A tolerant reader of any format.
    pub const fn new() -> Reader {
        Reader { format: None, strict: false, limit: DEFAULT_LIMIT }
    }

    /// Reads only this format, in any of its modes.
    pub const fn format(self, format: Format) -> Reader {
        Reader { format: Some(format), ..self }
    }

    /// Accepts exactly the payloads that our version of the contract does, whatever version they claim.
    pub const fn strict(self) -> Reader {
        Reader { strict: true, ..self }
    }

    /// Sets the most bytes in a message, headers included. The default is 16 MiB.
    pub const fn limit(self, bytes: usize) -> Reader {
        Reader { limit: bytes, ..self }
    }

    /// Reads one event.
    ///
    /// If `E` is an enum such as `AnyEvent`, a type or a major that it lacks gives its `Unknown` variant,
    /// and so does a message that is not MEGA when that format was named. For one event type they are errors.
    pub fn read<'a, E: EventSet>(&self, message: impl Into<MessageRef<'a>>) -> Result<Envelope<E>, Error> {
        let message = message.into();
        let raw = self.raw(message)?;
        let event = E::from_received(Received { raw: raw.as_ref(), message, strict: self.strict })?;
        Ok(Envelope { metadata: raw.map_or_else(Metadata::default, |raw| raw.metadata), event })
    }

    /// Reads a CloudEvents batch, any other JSON array of events, or a single event.
    ///
    /// The outer error is for a message that cannot be split. One bad event leaves the others readable.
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
        let read = |(_, item): (_, Json<'_>)| match is_declared {
            true => self.read(&Message::structured(item.text)),
            false => self.read(item.text),
        };
        Ok(array(json::utf8(message.body())?)?.children().map(read).collect())
    }

    /// Reads the envelope, and leaves the payload as it is.
    ///
    /// `None` says that the format is [`Format::Mega`] and the message is something else, which that
    /// protocol asks readers to tolerate.
    pub fn raw<'a>(&self, message: impl Into<MessageRef<'a>>) -> Result<Option<RawEvent<'a>>, Error> {
        detect::read(self.within_limit(message.into())?, self.format)
    }

    fn within_limit<'a>(&self, message: MessageRef<'a>) -> Result<MessageRef<'a>, Error> {
        let size = message.size();
        if size > self.limit { Err(too_large(size, self.limit)) } else { Ok(message) }
    }
}

fn array(text: &str) -> Result<Json<'_>, Error> {
    let mut scanner = Scanner::new(text);
    let batch = scanner.value_within().and_then(|batch| scanner.end().map(|()| batch));
    let batch = batch.map_err(|broken| broken.in_text(text))?;
    if batch.is_array() { Ok(batch) } else { Err(expected("batch", "an array of events", batch)) }
}
