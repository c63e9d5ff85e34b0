//! A typed event with its metadata.

use super::Metadata;

/// A typed event with its metadata. `E` is one event type, or an enum of several such as `AnyEvent`.
///
/// # Example
///
/// ```
/// # use doc_events::OrderPlaced;
/// use evolvent::{Envelope, Format, Producer};
///
/// let mut envelope = Producer::new("/shop").wrap(OrderPlaced::new("A-17", 1999));
/// envelope.metadata.set_extension("tenant", "north");
/// let sent = envelope.encode(Format::Mega)?;
///
/// let received = Envelope::<OrderPlaced>::decode(&sent)?;
/// assert_eq!(received.event, envelope.event);
/// assert_eq!(received.metadata.extension("tenant"), Some("north".into()));
/// # Ok::<(), evolvent::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Envelope<E> {
    /// The envelope's attributes.
    pub metadata: Metadata,
    /// The payload.
    pub event: E,
}

impl<E> Envelope<E> {
    /// Pairs an event with its metadata. [`Producer::wrap`](super::Producer::wrap) makes the metadata too.
    pub fn new(metadata: Metadata, event: E) -> Envelope<E> {
        Envelope { metadata, event }
    }

    /// Names `parent` as the cause, and inherits its correlation id and trace. See [`Metadata::follow`].
    #[must_use]
    pub fn caused_by(mut self, parent: &impl AsRef<Metadata>) -> Envelope<E> {
        self.metadata.follow(parent.as_ref());
        self
    }
}

impl<E> AsRef<Metadata> for Envelope<E> {
    fn as_ref(&self) -> &Metadata {
        &self.metadata
    }
}
