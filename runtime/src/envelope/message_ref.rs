//! A message that is read where it lies.

use super::message::Header;
use super::{Encoded, Message};

/// A message to read, borrowed: from a [`Message`], from the bytes or text of a body, or from a broker's buffers.
///
/// # Example
///
/// A Kafka record, read with no copy of its value or its headers:
///
/// ```
/// # use doc_events::OrderPlaced;
/// use evolvent::envelope::{Envelope, MessageRef};
///
/// let value: &[u8] = br#"{"order_id": "A-17", "total": 5}"#;
/// let headers: [(&str, &[u8]); 4] =
///     [("ce_specversion", b"1.0"), ("ce_id", b"e1"), ("ce_source", b"/shop"), ("ce_type", b"order.placed.v1")];
/// let message = MessageRef::new(value).with_headers(&headers);
/// assert_eq!(Envelope::<OrderPlaced>::decode(message)?.event.total, 5);
/// # Ok::<(), evolvent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct MessageRef<'a> {
    key: Option<&'a [u8]>,
    /// The headers of a [`Message`]. Either these or the lent ones are empty.
    own_headers: &'a [Header],
    lent_headers: &'a [(&'a str, &'a [u8])],
    body: Option<&'a [u8]>,
}

impl<'a> MessageRef<'a> {
    /// A message with a body and no headers. [`MessageRef::default`] has no body, like a Kafka tombstone.
    pub fn new(body: &'a [u8]) -> MessageRef<'a> {
        MessageRef { body: Some(body), ..MessageRef::default() }
    }

    /// Sets the headers, in place of any that it has.
    #[must_use]
    pub fn with_headers(self, headers: &'a [(&'a str, &'a [u8])]) -> MessageRef<'a> {
        MessageRef { own_headers: &[], lent_headers: headers, ..self }
    }

    /// Sets the key. No reader looks at it, but an [`UnknownEvent`](super::UnknownEvent) keeps it.
    #[must_use]
    pub fn with_key(self, key: &'a [u8]) -> MessageRef<'a> {
        MessageRef { key: Some(key), ..self }
    }

    pub(super) fn body(self) -> &'a [u8] {
        self.body.unwrap_or_default()
    }

    pub(super) fn has_body(self) -> bool {
        self.body.is_some()
    }

    pub(super) fn headers(self) -> impl Iterator<Item = (&'a str, &'a [u8])> {
        self.own_headers.iter().map(|(name, value)| (&**name, &**value)).chain(self.lent_headers.iter().copied())
    }

    pub(super) fn header(self, name: &str) -> Option<&'a [u8]> {
        self.headers().find(|(found, _)| found.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    pub(super) fn size(self) -> usize {
        self.body().len() + self.headers().map(|(name, value)| name.len() + value.len()).sum::<usize>()
    }

    pub(super) fn to_message(self) -> Message {
        let (key, body) = (self.key.map(<[u8]>::to_vec), self.body.map(<[u8]>::to_vec));
        Message { key, headers: Vec::new(), body }.with_headers(self.headers())
    }
}

impl<'a> From<&'a Message> for MessageRef<'a> {
    fn from(message: &'a Message) -> Self {
        MessageRef { key: message.key(), own_headers: &message.headers, lent_headers: &[], body: message.value() }
    }
}

impl<'a> From<&'a Encoded> for MessageRef<'a> {
    fn from(encoded: &'a Encoded) -> Self {
        MessageRef::from(&encoded.message)
    }
}

impl<'a, B: AsRef<[u8]> + ?Sized> From<&'a B> for MessageRef<'a> {
    fn from(body: &'a B) -> Self {
        MessageRef::new(body.as_ref())
    }
}
