//! Reads messages.

use super::dispatch::Received;
use super::report::too_large;
use super::standards::detect;
use super::{DEFAULT_LIMIT, Envelope, EventSet, Format, MessageRef, Metadata, RawEvent};
use crate::{Descriptor, Error, Reading, Version, WireVersion};

/// Reads messages, with control over the format, the strictness and the size limit.
///
/// By default it detects the format, and reads payloads as [`Event::from_json_at`](crate::Event::from_json_at) does.
///
/// # Example
///
/// ```
/// # use doc_events::OrderPlaced;
/// use evolvent::envelope::{Envelope, Format, Reader};
///
/// const FROM_PARTNERS: Reader = Reader::new().format(Format::CloudEvents).strict().limit(64 << 10);
///
/// let body = r#"{"specversion": "1.0", "id": "e1", "source": "/partner", "type": "order.placed.v1",
///                "data": {"order_id": "A-17", "total": 5, "coupon": "FAR-TOO-LONG"}}"#;
/// assert_eq!(FROM_PARTNERS.read::<OrderPlaced>(body).unwrap_err().rule(), "maxLength");
///
/// // The message states no minor version, so the default reader allows for a newer one.
/// assert!(Envelope::<OrderPlaced>::decode(body).is_ok());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Reader {
    format: Option<Format>,
    tolerance: Tolerance,
    limit: usize,
}

/// How much a reader allows for versions other than its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tolerance {
    Strict,
    Cautious,
    Full,
}

impl Tolerance {
    /// How to read a payload of the version `wire`. It fails for another major.
    #[inline]
    pub(super) fn reading(self, contract: &Descriptor<'_>, wire: WireVersion) -> Result<Reading, Error> {
        let widest = contract.require_reading(wire)?;
        Ok(match self {
            Tolerance::Strict => Reading::Strict,
            Tolerance::Cautious if !is_known_newer(contract.version, wire) => Reading::Tolerant,
            Tolerance::Cautious | Tolerance::Full => widest,
        })
    }
}

/// Whether `wire`, which is of our major, states a later minor. A missing part counts as the earliest.
fn is_known_newer(ours: Version, wire: WireVersion) -> bool {
    let earliest = WireVersion { minor: wire.minor.or(Some(0)), patch: wire.patch.or(Some(0)), ..wire };
    ours.reading_of(earliest) == Some(Reading::Newer)
}

impl Default for Reader {
    fn default() -> Reader {
        Reader::new()
    }
}

impl Reader {
    /// A tolerant reader of any format.
    pub const fn new() -> Reader {
        Reader { format: None, tolerance: Tolerance::Full, limit: DEFAULT_LIMIT }
    }

    /// Reads only this format, in any of its modes.
    pub const fn format(self, format: Format) -> Reader {
        Reader { format: Some(format), ..self }
    }

    /// Accepts exactly the payloads that your version of the contract does, whatever version they claim.
    pub const fn strict(self) -> Reader {
        Reader { tolerance: Tolerance::Strict, ..self }
    }

    /// Enforces bounds, lengths and patterns, unless the message states a minor version that is newer than yours.
    ///
    /// The default reader lifts them also for a message that states no minor. Unlike [`strict`](Reader::strict), this
    /// one accepts unknown members, enum values and variants. Of the two, the one that is called last applies.
    ///
    /// # Example
    ///
    /// ```
    /// # use doc_events::OrderPlaced;
    /// use evolvent::envelope::Reader;
    ///
    /// let body = r#"{"specversion": "1.0", "id": "e1", "source": "/shop", "type": "order.placed.v1",
    ///                "data": {"order_id": "A-17", "total": 5, "coupon": "MIDSUMMER-25"}}"#;
    /// let reader = Reader::new().cautious();
    /// assert_eq!(reader.read::<OrderPlaced>(body).unwrap_err().rule(), "maxLength");
    ///
    /// let newer = body.replace(r#""data":"#, r#""dataversion": "1.1.0", "data":"#);
    /// assert!(reader.read::<OrderPlaced>(&newer).is_ok());
    /// ```
    pub const fn cautious(self) -> Reader {
        Reader { tolerance: Tolerance::Cautious, ..self }
    }

    /// Sets the most bytes in a message, headers included. The default is 16 MiB.
    pub const fn limit(self, bytes: usize) -> Reader {
        Reader { limit: bytes, ..self }
    }

    /// Reads one event.
    ///
    /// If `E` is an enum such as `AnyEvent`, a type or a major that it lacks gives its `Unknown` variant. So does a
    /// message that is not MEGA, if the reader's format is [`Format::Mega`].
    ///
    /// # Errors
    ///
    /// - As [`raw`](Reader::raw), if the envelope cannot be read.
    /// - [`ErrorKind::Invalid`](crate::ErrorKind::Invalid) if the payload breaks its contract.
    /// - If `E` is a single event type: [`ErrorKind::Envelope`](crate::ErrorKind::Envelope) for another type, and
    ///   [`ErrorKind::Version`](crate::ErrorKind::Version) for another major.
    pub fn read<'a, E: EventSet>(&self, message: impl Into<MessageRef<'a>>) -> Result<Envelope<E>, Error> {
        let message = message.into();
        let raw = self.raw(message)?;
        let mut has_dropped = false;
        let event =
            E::from_received(Received { raw: raw.as_ref(), message, tolerance: self.tolerance }, &mut has_dropped)?;
        let metadata = match raw {
            Some(raw) if has_dropped => raw.into_metadata_with_payload()?,
            other => other.map_or_else(Metadata::default, |raw| raw.metadata),
        };
        Ok(Envelope { metadata, event })
    }

    /// Reads the envelope, and leaves the payload unparsed.
    ///
    /// It gives `None` if the reader's format is [`Format::Mega`] and the message is something else. That protocol
    /// asks readers to ignore such messages.
    ///
    /// # Errors
    ///
    /// - [`ErrorKind::Syntax`](crate::ErrorKind::Syntax) if the body is not well-formed.
    /// - [`ErrorKind::Envelope`](crate::ErrorKind::Envelope) if the message breaks its standard, is in no known format, or is
    ///   a batch.
    /// - [`ErrorKind::Limit`](crate::ErrorKind::Limit) if it is too large or nested too deeply.
    pub fn raw<'a>(&self, message: impl Into<MessageRef<'a>>) -> Result<Option<RawEvent<'a>>, Error> {
        detect::read(self.within_limit(message.into())?, self.format)
    }

    pub(super) fn within_limit<'a>(&self, message: MessageRef<'a>) -> Result<MessageRef<'a>, Error> {
        let size = message.size();
        if size > self.limit { Err(too_large(size, self.limit)) } else { Ok(message) }
    }
}

impl<E: EventSet> Envelope<E> {
    /// Reads a message in whichever format it has. [`Reader`] offers more control.
    ///
    /// # Errors
    ///
    /// As [`Reader::read`].
    pub fn decode<'a>(message: impl Into<MessageRef<'a>>) -> Result<Envelope<E>, Error> {
        Reader::new().read(message)
    }
}

impl<'a> RawEvent<'a> {
    /// Reads a message in whichever format it has. [`Reader::raw`] offers more control.
    ///
    /// # Errors
    ///
    /// As [`Reader::raw`].
    pub fn decode(message: impl Into<MessageRef<'a>>) -> Result<RawEvent<'a>, Error> {
        Reader::new().raw(message)?.ok_or_else(detect::unrecognised)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn caution_lifts_bounds_only_for_a_stated_later_minor() {
        let yanked = [Version::new(1, 1, 0)];
        let lifts = |ours: &str, wire: &str| {
            let mut contract = Descriptor::new("a.made", ours.parse().unwrap());
            contract.yanked = &yanked;
            Tolerance::Cautious.reading(&contract, wire.parse().unwrap()).unwrap() == Reading::Newer
        };
        assert_eq!(["1.3", "1.3.0"].map(|wire| lifts("1.2.0", wire)), [true; 2]);
        assert_eq!(["1", "1.0", "1.1.0", "1.2", "1.2.9"].map(|wire| lifts("1.2.0", wire)), [false; 5]);
        assert_eq!(["0", "0.2", "0.2.1", "0.2.2"].map(|wire| lifts("0.2.1", wire)), [false, false, false, true]);
    }
}
