//! Writes events, typed or raw, as messages.

use super::dispatch::Contents;
use super::forward::{Payload, Purpose};
use super::standards::{Draft, Unfit};
use super::{Data, Encoded, Encoding, Envelope, EventSet, Metadata, RawEvent, Warning};
use crate::{Descriptor, Error, ErrorKind};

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
    /// Checks the event against its contract, and writes it as this program's version.
    ///
    /// To pass on an event that was read, at the version that it came with, use [`forward`](Envelope::forward).
    ///
    /// # Errors
    ///
    /// As [`Event::to_json`](crate::Event::to_json) for the payload, and as [`RawEvent::encode`] for the envelope.
    pub fn encode(&self, encoding: impl Into<Encoding>) -> Result<Encoded, Error> {
        encode(&self.metadata, self.event.contents(Purpose::Send)?, encoding.into())
    }
}

pub(super) fn encode(metadata: &Metadata, contents: Contents<'_>, encoding: Encoding) -> Result<Encoded, Error> {
    match contents {
        Contents::Known(contract, json) => {
            let data = json_data(contract, json)?;
            Draft::new(metadata, Some(contract), &data, encoding, Unfit::Refuse).checked_against(contract).write()
        }
        Contents::Received(contract, Payload { json, lacks_members }) => {
            let data = json_data(contract, json)?;
            let mut draft = Draft::new(metadata, Some(contract), &data, encoding, Unfit::Refuse).at_received_version();
            let loss = "the event was changed, so it lacks the members that its closed objects do not declare";
            draft.warnings.extend(lacks_members.then(|| Warning::new("dropped", loss)));
            draft.write()
        }
        Contents::Unknown(unknown) => {
            let mut raw = unknown.raw()?;
            let Metadata { origin, content_type, .. } = raw.metadata;
            raw.metadata = Metadata { origin, content_type, ..metadata.clone() };
            raw.encode(encoding)
        }
    }
}

fn json_data(contract: &Descriptor<'_>, json: Vec<u8>) -> Result<Data<'static>, Error> {
    match String::from_utf8(json) {
        Ok(json) => Ok(Data::Json(json.into())),
        Err(error) => Err(Error::new(ErrorKind::Syntax, "utf-8", error.to_string()).of_event(contract)),
    }
}
