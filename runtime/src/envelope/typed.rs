//! A typed event with its metadata.

use super::Metadata;

/// A typed event with its metadata. `E` is one event type, or an enum of several such as `AnyEvent`.
#[derive(Clone, Debug, PartialEq)]
pub struct Envelope<E> {
    /// All that the envelope says.
    pub metadata: Metadata,
    /// The payload.
    pub event: E,
}

impl<E> Envelope<E> {
    /// Pairs an event with its metadata. [`Producer::wrap`](super::Producer::wrap) makes the metadata too.
    pub fn new(metadata: Metadata, event: E) -> Envelope<E> {
        Envelope { metadata, event }
    }

    /// Carries the parent's correlation, causation and trace on, as [`Metadata::follow`] does.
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
