//! The trait that every event has, generated or derived.

use crate::{Descriptor, Error, ErrorKind, Reading, WireVersion};

/// A Rust type for one version of a contract. Reading and writing it checks the contract.
///
/// **Do not implement this trait by hand.** It has hidden items that may change in any release. Generate the type
/// with `evolvent-codegen`, or use `#[derive(Event)]` from the `derive` feature.
///
/// There are three ways to read a payload. Each accepts everything that the one above it does:
///
/// | Method | Accepts | Use it for |
/// |---|---|---|
/// | [`from_json_strict`](Event::from_json_strict) | exactly what the contract does | senders that you do not trust |
/// | [`from_json`](Event::from_json) | also unknown members, enum values and variants | a payload with no version |
/// | [`from_json_at`](Event::from_json_at) | also what a newer minor may allow | a payload whose version you know |
///
/// # Example
///
/// ```
/// # use doc_events::OrderPlaced;
/// use evolvent::Event;
///
/// fn describe<E: Event>(event: &E) -> Result<String, evolvent::Error> {
///     let contract = E::DESCRIPTOR;
///     Ok(format!("{} {}: {} bytes", contract.id, contract.version, event.to_json()?.len()))
/// }
///
/// assert_eq!(describe(&OrderPlaced::new("A-17", 1999))?, "order.placed 1.0.0: 32 bytes");
/// # Ok::<(), evolvent::Error>(())
/// ```
pub trait Event: Sized {
    /// What the contract says about the event.
    const DESCRIPTOR: &'static Descriptor<'static>;

    /// The most bytes in a payload that is read or written. It is 16 MiB unless the generator was told otherwise.
    const MAX_BYTES: usize = 16 << 20;

    /// For code first: takes a value through the type's `Deserialize` and `Serialize`, with no checks.
    #[doc(hidden)]
    const SERDE_ROUND_TRIP: Option<fn(&crate::Value) -> Option<crate::Value>> = None;

    /// Reads a payload with the given tolerance.
    #[doc(hidden)]
    fn read_json(json: &[u8], reading: Reading) -> Result<Self, Error>;

    /// Checks the event strictly and appends its JSON. After an error `out` may hold part of it.
    #[doc(hidden)]
    fn write_json(&self, out: &mut Vec<u8>) -> Result<(), Error>;

    /// As `read_json`, and notes whether a closed object lost a member. The caller names the event in an error.
    #[doc(hidden)]
    fn read_received(json: &[u8], reading: Reading, _has_dropped: &mut bool) -> Result<Self, Error> {
        Self::read_json(json, reading)
    }

    /// Appends the event's JSON, if `reading` accepts it. The caller names the event in an error.
    ///
    /// A type that is not generated may hold an unknown value as a stand-in, which must not be written in its place.
    /// So by default the check is strict.
    #[doc(hidden)]
    fn write_received(&self, out: &mut Vec<u8>, _reading: Reading) -> Result<(), Error> {
        self.write_json(out)
    }

    /// Checks the event against its contract.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Invalid`] for the first value that breaks the contract, or [`ErrorKind::Limit`] if the event is
    /// nested too deeply.
    ///
    /// # Example
    ///
    /// ```
    /// # use doc_events::OrderPlaced;
    /// # use evolvent::Event;
    /// let mut order = OrderPlaced::new("A-17", 1999);
    /// assert!(order.validate().is_ok());
    /// order.order_id.clear();
    /// assert_eq!(order.validate().unwrap_err().rule(), "minLength");
    /// ```
    fn validate(&self) -> Result<(), Error>;

    /// Reads exactly the payloads that the contract accepts.
    ///
    /// # Errors
    ///
    /// - [`ErrorKind::Syntax`] if the bytes are not JSON in UTF-8.
    /// - [`ErrorKind::Invalid`] if the payload breaks the contract.
    /// - [`ErrorKind::Limit`] if it is over [`MAX_BYTES`](Event::MAX_BYTES), or nested too deeply.
    ///
    /// # Example
    ///
    /// ```
    /// # use doc_events::OrderPlaced;
    /// # use evolvent::Event;
    /// let error = OrderPlaced::from_json_strict(br#"{"order_id": "A-17", "total": 5, "gift": true}"#).unwrap_err();
    /// assert_eq!(error.rule(), "additionalProperties");
    /// ```
    fn from_json_strict(json: &[u8]) -> Result<Self, Error> {
        Self::read_json(within_limit::<Self>(json)?, Reading::Strict)
    }

    /// Reads what the contract accepts, and also unknown members, enum values and variants.
    ///
    /// # Errors
    ///
    /// As [`from_json_strict`](Event::from_json_strict), for everything else that breaks the contract.
    ///
    /// # Example
    ///
    /// ```
    /// # use doc_events::OrderPlaced;
    /// # use evolvent::Event;
    /// let order = OrderPlaced::from_json(br#"{"order_id": "A-17", "total": 5, "gift": true}"#)?;
    /// assert_eq!(order.total, 5);
    /// # Ok::<(), evolvent::Error>(())
    /// ```
    fn from_json(json: &[u8]) -> Result<Self, Error> {
        Self::read_json(within_limit::<Self>(json)?, Reading::Tolerant)
    }

    /// Reads a payload that was written at `version`: a [`Version`](crate::Version), a [`WireVersion`] or text
    /// such as `"1.2"`.
    ///
    /// A minor version may relax a bound, a length or a pattern. So if the writer's minor is newer than this type's,
    /// or is unknown, those are not checked. Otherwise this reads as [`from_json`](Event::from_json) does.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Version`] if `version` is malformed or of another major, and otherwise as
    /// [`from_json`](Event::from_json).
    ///
    /// # Example
    ///
    /// ```
    /// # use doc_events::OrderPlaced;
    /// # use evolvent::{ErrorKind, Event};
    /// // In 1.0.0 a coupon has at most 8 characters.
    /// let json = br#"{"order_id": "A-17", "total": 5, "coupon": "MIDSUMMER-25"}"#;
    /// assert!(OrderPlaced::from_json_at(json, "1.1.0").is_ok());
    /// assert_eq!(OrderPlaced::from_json_at(json, "1.0.0").unwrap_err().kind(), ErrorKind::Invalid);
    /// assert_eq!(OrderPlaced::from_json_at(json, "2.0.0").unwrap_err().kind(), ErrorKind::Version);
    /// ```
    fn from_json_at(json: &[u8], version: impl TryInto<WireVersion, Error: Into<Error>>) -> Result<Self, Error> {
        let wire = version.try_into().map_err(|error| error.into().of_event(Self::DESCRIPTOR))?;
        let reading = Self::DESCRIPTOR.require_reading(wire).map_err(|error| error.of_event(Self::DESCRIPTOR))?;
        Self::read_json(within_limit::<Self>(json)?, reading)
    }

    /// Checks the event against its contract, and writes it as compact JSON.
    ///
    /// # Errors
    ///
    /// - [`ErrorKind::Invalid`] if the event breaks the contract.
    /// - [`ErrorKind::Version`] if the contract's status is `removed`.
    /// - [`ErrorKind::Limit`] if the JSON is over [`MAX_BYTES`](Event::MAX_BYTES), or nested too deeply.
    ///
    /// # Example
    ///
    /// ```
    /// # use doc_events::OrderPlaced;
    /// # use evolvent::Event;
    /// assert_eq!(OrderPlaced::new("A-17", 5).to_json()?, br#"{"order_id":"A-17","total":5}"#);
    /// # Ok::<(), evolvent::Error>(())
    /// ```
    fn to_json(&self) -> Result<Vec<u8>, Error> {
        Self::DESCRIPTOR.check_writable()?;
        let mut out = Vec::with_capacity(256);
        self.write_json(&mut out)?;
        within_limit::<Self>(&out)?;
        Ok(out)
    }
}

/// Writes any [`Event`] at the version that it was read at.
// It is no method of `Event`, where it would clash with a method of this name in a program's own trait.
pub trait ToJsonAt: Event {
    /// Writes a payload that was read at `version`, to store it or pass it on with that version.
    ///
    /// It writes what [`from_json_at`](Event::from_json_at) reads: unknown members, enum values and variants, and for
    /// a newer minor also values past a bound, a length or a pattern.
    ///
    /// A closed object has no room for unknown members, so they are left out; [`Envelope::forward`](crate::Envelope::forward)
    /// keeps them. A derived type holds only what it declares, and is checked as by [`to_json`](Event::to_json).
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Version`] if `version` is malformed or of another major, and otherwise as
    /// [`to_json`](Event::to_json).
    ///
    /// # Example
    ///
    /// ```
    /// # use doc_events::OrderPlaced;
    /// use evolvent::{Event, ToJsonAt};
    ///
    /// let json = br#"{"order_id":"A-17","total":5,"coupon":"MIDSUMMER-25"}"#;
    /// let order = OrderPlaced::from_json_at(json, "1.1.0")?;
    /// assert_eq!(order.to_json_at("1.1.0")?, json);
    /// assert!(order.to_json().is_err());
    /// # Ok::<(), evolvent::Error>(())
    /// ```
    fn to_json_at(&self, version: impl TryInto<WireVersion, Error: Into<Error>>) -> Result<Vec<u8>, Error> {
        let wire = version.try_into().map_err(|error| error.into().of_event(Self::DESCRIPTOR))?;
        let reading = Self::DESCRIPTOR.require_reading(wire).map_err(|error| error.of_event(Self::DESCRIPTOR))?;
        Self::DESCRIPTOR.check_writable()?;
        received_json(self, reading)
    }
}

impl<E: Event> ToJsonAt for E {}

/// The event's JSON, if `reading` accepts it.
pub(crate) fn received_json<E: Event>(event: &E, reading: Reading) -> Result<Vec<u8>, Error> {
    let mut out = Vec::with_capacity(256);
    let written = event.write_received(&mut out, reading);
    finished(written, out, E::MAX_BYTES, E::DESCRIPTOR)
}

/// Not generic, so that it is compiled once and not for each event.
fn finished(written: Result<(), Error>, out: Vec<u8>, limit: usize, event: &Descriptor<'_>) -> Result<Vec<u8>, Error> {
    written.map_err(|error| error.of_event(event))?;
    if out.len() <= limit { Ok(out) } else { Err(too_large(out.len(), limit, event)) }
}

fn within_limit<E: Event>(json: &[u8]) -> Result<&[u8], Error> {
    if json.len() <= E::MAX_BYTES { Ok(json) } else { Err(too_large(json.len(), E::MAX_BYTES, E::DESCRIPTOR)) }
}

#[cold]
fn too_large(size: usize, limit: usize, event: &Descriptor<'_>) -> Error {
    Error::new(ErrorKind::Limit, "size", format!("the event has {size} bytes, and the limit is {limit}"))
        .of_event(event)
}
