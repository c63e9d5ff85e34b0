//! Passes on what was read, at the version that it came with.

use serde::ser::{self, Serializer};

use super::dispatch::{Contents, Purpose};
use super::{Encoded, Encoding, Envelope, EventSet, writer};
use crate::{Error, codec};

impl<E: EventSet> Envelope<E> {
    /// Writes an event that was read, at the version that it came with.
    ///
    /// [`encode`](Envelope::encode) writes this program's version, so it refuses an unknown enum value, or a string
    /// past this version's pattern. `forward` checks the event as the default [`Reader`](super::Reader) does. Changes
    /// to the event and to its metadata are written too. An event that was not read from a message of its type and
    /// major, such as an upgraded one, is written as by `encode`.
    ///
    /// # Errors
    ///
    /// As [`Event::to_json_at`](crate::Event::to_json_at) for the payload, and as
    /// [`RawEvent::encode`](super::RawEvent::encode) for the envelope. No part of the version is made up, so a format
    /// that requires a part which the message lacked is an error.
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
        Contents::Known(_, json) | Contents::Received(_, json) => codec::replay(&json, false, out),
        Contents::Unknown(unknown) => {
            let raw = unknown.raw().map_err(ser::Error::custom)?;
            codec::replay(raw.json().map_err(ser::Error::custom)?.as_bytes(), false, out)
        }
    }
}

/// `Serialize` for an enum from [`any_event!`](crate::any_event).
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize_events {
    ($name:ident) => {
        /// Writes the payload alone, with all that was read of a newer minor.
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
