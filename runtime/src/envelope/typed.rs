//! A typed event with its metadata.

use super::dispatch::Contents;
use super::standards::{Draft, Unfit};
use super::{Data, Encoded, Encoding, EventSet, MessageRef, Metadata, Reader};
use crate::{Error, ErrorKind};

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

impl<E: EventSet> Envelope<E> {
    /// Reads a message in whichever format it has. [`Reader`] offers more control.
    pub fn decode<'a>(message: impl Into<MessageRef<'a>>) -> Result<Envelope<E>, Error> {
        Reader::new().read(message)
    }

    /// Checks the event against its contract, and writes it.
    pub fn encode(&self, encoding: impl Into<Encoding>) -> Result<Encoded, Error> {
        encode(&self.metadata, self.event.contents()?, encoding.into())
    }
}

pub(super) fn encode(metadata: &Metadata, contents: Contents<'_>, encoding: Encoding) -> Result<Encoded, Error> {
    match contents {
        Contents::Known(contract, json) => {
            let json = String::from_utf8(json)
                .map_err(|error| Error::new(ErrorKind::Syntax, "utf-8", error.to_string()).of_event(contract))?;
            let data = Data::Json(json.into());
            Draft::new(metadata, Some(contract), &data, encoding, Unfit::Refuse).checked_against(contract).write()
        }
        Contents::Unknown(unknown) => {
            let mut raw = unknown.raw()?;
            let Metadata { origin, content_type, .. } = raw.metadata;
            raw.metadata = Metadata { origin, content_type, ..metadata.clone() };
            raw.encode(encoding)
        }
    }
}

impl<E> AsRef<Metadata> for Envelope<E> {
    fn as_ref(&self) -> &Metadata {
        &self.metadata
    }
}
