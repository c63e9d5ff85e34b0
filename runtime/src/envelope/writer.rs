//! Writes events, typed or raw, as messages.

use super::dispatch::Contents;
use super::standards::{Draft, Unfit};
use super::{Data, Encoded, Encoding, Envelope, EventSet, Metadata, RawEvent};
use crate::{Error, ErrorKind};

impl RawEvent<'_> {
    /// Writes the event. An extension or a trace that the format does not allow is an error.
    pub fn encode(&self, encoding: impl Into<Encoding>) -> Result<Encoded, Error> {
        self.draft(encoding.into(), Unfit::Refuse).write()
    }

    /// Writes the event, leaving out what the format does not allow. [`Encoded::warnings`] names each
    /// such thing. A missing required value, or an extension under a name that the format uses, is
    /// still an error.
    pub fn convert(&self, encoding: impl Into<Encoding>) -> Result<Encoded, Error> {
        self.draft(encoding.into(), Unfit::Drop).write()
    }

    pub(super) fn draft(&self, encoding: Encoding, unfit: Unfit) -> Draft<'_> {
        Draft::new(&self.metadata, self.contract, &self.data, encoding, unfit)
    }
}

impl<E: EventSet> Envelope<E> {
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
