//! Writes events, typed or raw, as messages.

use super::dispatch::Contents;
use super::standards::{Draft, Unfit};
use super::{Data, Encoded, Encoding, Envelope, EventSet, Metadata, RawEvent};
use crate::{Error, ErrorKind};

impl RawEvent<'_> {
    /// Writes the event. Its payload is not checked against a schema.
    ///
    /// # Errors
    ///
    /// - [`ErrorKind::Envelope`] if the format requires a value that the event lacks, does not allow one that it has
    ///   (its type, source, payload, trace or an extension), or does not have the chosen mode.
    /// - [`ErrorKind::Version`] if the contract's status is `removed`.
    /// - [`ErrorKind::Limit`] if the message is too large or nested too deeply.
    /// - [`ErrorKind::Syntax`] if the content type says JSON, and the payload is not.
    pub fn encode(&self, encoding: impl Into<Encoding>) -> Result<Encoded, Error> {
        self.draft(encoding.into(), Unfit::Refuse).write()
    }

    /// Writes the event, and drops any optional value that the format does not allow. [`Encoded::warnings`] names
    /// each one.
    ///
    /// # Errors
    ///
    /// As [`encode`](RawEvent::encode), except for those optional values. An extension whose name the format uses for
    /// something else is still an error.
    ///
    /// # Example
    ///
    /// ```
    /// use evolvent::envelope::{Format, RawEvent};
    ///
    /// let event = RawEvent::decode(
    ///     r#"{"protocol": "mega", "version": 1, "extra": {"event_id": "e1", "tags": ["gift"]},
    ///         "event": {"name": "order.placed", "timestamp": "2026-03-01T09:30:00Z", "publisher": "shop"}}"#,
    /// )?;
    /// // A CloudEvents extension cannot be an array.
    /// assert!(event.encode(Format::CloudEvents).is_err());
    /// assert_eq!(event.convert(Format::CloudEvents)?.warnings[0].rule(), "dropped");
    /// # Ok::<(), evolvent::Error>(())
    /// ```
    pub fn convert(&self, encoding: impl Into<Encoding>) -> Result<Encoded, Error> {
        self.draft(encoding.into(), Unfit::Drop).write()
    }

    pub(super) fn draft(&self, encoding: Encoding, unfit: Unfit) -> Draft<'_> {
        Draft::new(&self.metadata, self.contract, &self.data, encoding, unfit)
    }
}

impl<E: EventSet> Envelope<E> {
    /// Checks the event against its contract, and writes it.
    ///
    /// # Errors
    ///
    /// As [`Event::to_json`](crate::Event::to_json) for the payload, and as [`RawEvent::encode`] for the envelope.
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
