//! Passes on what was read, at the version that it came with.

use std::fmt;

use serde::ser::{self, Serializer};

use super::dispatch::Contents;
use super::{Encoded, Encoding, Envelope, EventSet, Metadata, RawEvent, writer};
use crate::event::received_json;
use crate::{Descriptor, Error, Event, Reading, codec};

/// Why an event is written, which decides how it is checked.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// To send it as this program's version.
    Send,
    /// To pass it on with this metadata.
    Forward(&'a Metadata),
    /// To keep its payload, whose version is not at hand.
    Store,
}

/// The JSON of an event that is passed on.
pub struct Payload {
    pub(super) json: Vec<u8>,
    /// Whether the message that it came in had members that this lacks.
    pub(super) lacks_members: bool,
}

/// The payload as it came, kept only where the event's type dropped a member of it.
#[derive(Clone, Default)]
pub(super) struct Original(Option<Box<str>>);

/// It may hold sensitive values.
impl fmt::Debug for Original {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("..")
    }
}

/// It is no attribute, so metadata is equal whichever type its message was read as.
impl PartialEq for Original {
    fn eq(&self, _: &Original) -> bool {
        true
    }
}

impl RawEvent<'_> {
    #[cold]
    pub(super) fn into_metadata_with_payload(mut self) -> Result<Metadata, Error> {
        let payload = Original(Some(self.json()?.into()));
        if let Some(origin) = &mut self.metadata.origin {
            origin.payload = payload;
        }
        Ok(self.metadata)
    }
}

/// Reads a payload as some event's type, and writes it again.
type Rewrite = fn(&[u8], Reading) -> Result<Vec<u8>, Error>;

impl Purpose<'_> {
    /// The reading that the event may have been read with. `None` if it counts as this program's own.
    pub(super) fn reading(self, contract: &Descriptor<'_>) -> Option<Reading> {
        match self {
            Purpose::Forward(metadata) if metadata.is_of(contract) => contract.require_reading(metadata.version()).ok(),
            Purpose::Forward(_) | Purpose::Send => None,
            Purpose::Store => Some(Reading::Newer),
        }
    }

    pub(super) fn payload<E: Event>(self, event: &E, reading: Reading) -> Result<Payload, Error> {
        let rewrite: Rewrite = |json, reading| received_json(&E::read_json(json, reading)?, reading);
        Ok(self.restored(received_json(event, reading)?, reading, rewrite))
    }

    /// The original payload in place of `json`, if one was kept and the event is unchanged.
    fn restored(self, json: Vec<u8>, reading: Reading, rewrite: Rewrite) -> Payload {
        let original = match self {
            Purpose::Forward(Metadata { origin: Some(origin), .. }) => origin.payload.0.as_deref().map(str::as_bytes),
            _ => None,
        };
        match original {
            Some(original) if rewrite(original, reading).is_ok_and(|unchanged| unchanged == json) => {
                Payload { json: original.to_vec(), lacks_members: false }
            }
            _ => Payload { json, lacks_members: original.is_some() },
        }
    }
}

impl<E: EventSet> Envelope<E> {
    /// Writes an event that was read, at the version that it came with.
    ///
    /// [`encode`](Envelope::encode) writes this program's version, so it refuses an unknown enum value, or a string
    /// past this version's pattern. `forward` checks the event as the default [`Reader`](super::Reader) does. Changes
    /// to the event and to its metadata are written too. An event that was not read from a message of its type and
    /// major, such as an upgraded one, is written as by `encode`.
    ///
    /// Unknown members are passed on. Those of a closed object have no place in its type, so they are lost if the event
    /// was changed, and [`Encoded::warnings`] says so. A derived type passes on only what it declares, and is checked
    /// strictly: to pass on all of a message, use [`RawEvent`].
    ///
    /// # Errors
    ///
    /// As [`to_json_at`](crate::ToJsonAt::to_json_at) for the payload, and as [`RawEvent::encode`] for the
    /// envelope. No part of the version is made up, so a format that requires a part which the message lacked is an
    /// error.
    ///
    /// # Example
    ///
    /// ```
    /// # use doc_events::events::AnyEvent;
    /// use evolvent::Format;
    ///
    /// // This program has 1.0.0, in which a coupon has at most 8 characters.
    /// let envelope = AnyEvent::decode(
    ///     r#"{"specversion": "1.0", "id": "e1", "source": "/shop", "type": "order.placed.v1", "dataversion": "1.1.0",
    ///         "data": {"order_id": "A-17", "total": 5, "coupon": "MIDSUMMER-25"}}"#,
    /// )?;
    /// assert_eq!(envelope.encode(Format::CloudEvents).unwrap_err().rule(), "maxLength");
    ///
    /// let passed_on = AnyEvent::decode(&envelope.forward(Format::CloudEvents)?)?;
    /// assert_eq!(passed_on.metadata.version().to_string(), "1.1.0");
    /// assert_eq!(passed_on.event, envelope.event);
    /// # Ok::<(), evolvent::Error>(())
    /// ```
    pub fn forward(&self, encoding: impl Into<Encoding>) -> Result<Encoded, Error> {
        writer::encode(&self.metadata, self.event.contents(Purpose::Forward(&self.metadata))?, encoding.into())
    }
}

/// Serializes an event's payload, if some minor of its major might allow it.
///
/// # Errors
///
/// If no minor could, or if the event is unknown and has no JSON payload.
pub fn serialize<S: Serializer>(event: &impl EventSet, out: S) -> Result<S::Ok, S::Error> {
    match event.contents(Purpose::Store).map_err(ser::Error::custom)? {
        Contents::Known(_, json) | Contents::Received(_, Payload { json, .. }) => codec::replay(&json, out),
        Contents::Unknown(unknown) => {
            let raw = unknown.raw().map_err(ser::Error::custom)?;
            codec::replay(raw.json().map_err(ser::Error::custom)?.as_bytes(), out)
        }
    }
}

/// `Serialize` for an enum from [`any_event!`](crate::any_event).
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize_events {
    ($name:ident) => {
        /// Writes the payload alone, with the unknown and out-of-bounds values of a newer minor.
        impl $crate::codec::serde::Serialize for $name {
            fn serialize<__S: $crate::codec::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::envelope::support::serialize(self, serializer)
            }
        }
    };
}
