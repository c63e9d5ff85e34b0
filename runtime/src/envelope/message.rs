//! Messages as transports carry them: a key, headers and a body.

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;

use super::{MessageRef, Warning};
use crate::Uuid;

pub(super) const STRUCTURED: &str = "application/cloudevents+json; charset=utf-8";

pub(super) type Header = (Cow<'static, str>, Vec<u8>);

/// A message on any transport: an HTTP request, a Kafka record, a queue's body. [`MessageRef`] borrows one.
///
/// # Example
///
/// A CloudEvent in Kafka's binary mode, as a consumer would rebuild it from a record:
///
/// ```
/// # use doc_events::OrderPlaced;
/// use evolvent::envelope::{Envelope, Message};
///
/// let headers = [
///     ("ce_specversion", "1.0"),
///     ("ce_id", "e1"),
///     ("ce_source", "/shop"),
///     ("ce_type", "order.placed.v1"),
///     ("content-type", "application/json"),
/// ];
/// let message = Message::new(r#"{"order_id": "A-17", "total": 5}"#).with_headers(headers);
/// assert_eq!(Envelope::<OrderPlaced>::decode(&message)?.event.total, 5);
/// # Ok::<(), evolvent::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Message {
    pub(super) key: Option<Vec<u8>>,
    pub(super) headers: Vec<Header>,
    pub(super) body: Option<Vec<u8>>,
}

impl Message {
    /// A message with a body and no headers. [`Message::default`] has no body, like a Kafka tombstone.
    pub fn new(body: impl Into<Vec<u8>>) -> Message {
        Message { body: Some(body.into()), ..Message::default() }
    }

    /// Adds headers, after those that it has.
    #[must_use]
    pub fn with_headers(mut self, headers: impl IntoIterator<Item = (impl Into<String>, impl AsRef<[u8]>)>) -> Message {
        self.headers.extend(headers.into_iter().map(|(name, value)| (name.into().into(), value.as_ref().to_vec())));
        self
    }

    /// Sets the key, for transports that have one.
    #[must_use]
    pub fn with_key(self, key: impl Into<Vec<u8>>) -> Message {
        Message { key: Some(key.into()), ..self }
    }

    pub(super) fn typed(content_type: &str, body: impl Into<Vec<u8>>) -> Message {
        Message { headers: vec![("content-type".into(), content_type.into())], ..Message::new(body) }
    }

    pub(super) fn structured(body: impl Into<Vec<u8>>) -> Message {
        Message::typed(STRUCTURED, body)
    }

    /// The key.
    pub fn key(&self) -> Option<&[u8]> {
        self.key.as_deref()
    }

    /// The headers in order, `content-type` among them. Those of an encoded event are all UTF-8.
    pub fn headers(&self) -> impl ExactSizeIterator<Item = (&str, &[u8])> {
        self.headers.iter().map(|(name, value)| (&**name, &**value))
    }

    /// The first header of that name, in any case, if it is UTF-8.
    pub fn header(&self, name: &str) -> Option<&str> {
        str::from_utf8(MessageRef::from(self).header(name)?).ok()
    }

    /// The `content-type` header.
    pub fn content_type(&self) -> Option<&str> {
        self.header("content-type")
    }

    /// The body, empty if there is none.
    pub fn body(&self) -> &[u8] {
        self.value().unwrap_or_default()
    }

    /// The body as Kafka sees it: `None` is a tombstone.
    pub fn value(&self) -> Option<&[u8]> {
        self.body.as_deref()
    }

    /// Takes the body out. It is empty if there is none.
    pub fn into_body(self) -> Vec<u8> {
        self.body.unwrap_or_default()
    }
}

impl fmt::Debug for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let headers: Vec<_> = self.headers().map(|(name, value)| (name, ByteString(value))).collect();
        out.debug_struct("Message")
            .field("key", &self.key().map(ByteString))
            .field("headers", &headers)
            .field("body", &self.value().map(ByteString))
            .finish()
    }
}

/// Shows bytes as text, which most of them are, and not as a list of numbers.
struct ByteString<'a>(&'a [u8]);

impl fmt::Debug for ByteString<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "b\"{}\"", self.0.escape_ascii())
    }
}

/// An event that is ready to send, with what a transport may route it by. It dereferences to its [`Message`].
///
/// ```
/// # use doc_events::OrderPlaced;
/// let sent = evolvent::Producer::new("/shop").encode(&OrderPlaced::new("A-17", 1999))?;
/// assert_eq!((&*sent.name, sent.partition_key.as_deref()), ("order.placed", Some("A-17")));
/// assert_eq!(sent.content_type(), Some("application/cloudevents+json; charset=utf-8"));
/// # Ok::<(), evolvent::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Encoded {
    /// What to send.
    pub message: Message,
    /// The event's id, if it has one.
    pub id: Option<String>,
    /// The type without its version: the contract's id or, with no contract, the name on the wire.
    pub name: String,
    /// The type as the envelope spells it, such as `order.placed.v1`.
    pub wire_type: String,
    /// The `partitionkey` extension, else the member that the contract names, else the subject.
    pub partition_key: Option<String>,
    /// The member that the contract names, else the subject.
    pub ordering_key: Option<String>,
    /// The W3C trace parent, for the transport's own header.
    pub traceparent: Option<String>,
    /// The W3C trace state, unless it has a character that headers do not allow.
    pub tracestate: Option<String>,
    /// What the format could not carry, and what it advises against.
    pub warnings: Vec<Warning>,
}

impl Encoded {
    /// The id, if it is a UUID, as those of a [`Producer`](super::Producer) are by default.
    pub fn uuid(&self) -> Option<Uuid> {
        self.id.as_deref()?.parse().ok()
    }

    /// Takes the body out.
    pub fn into_body(self) -> Vec<u8> {
        self.message.into_body()
    }
}

impl Deref for Encoded {
    type Target = Message;

    fn deref(&self) -> &Message {
        &self.message
    }
}

impl From<Encoded> for Message {
    fn from(encoded: Encoded) -> Message {
        encoded.message
    }
}
