//! The trait that every event has, generated or derived.

use crate::{Descriptor, Error, ErrorKind, Reading, WireVersion};

/// A Rust type that is held to one version of a contract.
pub trait Event: Sized {
    /// What the contract says about the event.
    const DESCRIPTOR: &'static Descriptor<'static>;

    /// The largest payload that is read or written.
    const MAX_BYTES: usize = 16 << 20;

    /// Reads a payload with the given tolerance.
    #[doc(hidden)]
    fn read_json(json: &[u8], reading: Reading) -> Result<Self, Error>;

    /// Checks the event strictly and appends its JSON. After an error `out` may hold part of it.
    #[doc(hidden)]
    fn write_json(&self, out: &mut Vec<u8>) -> Result<(), Error>;

    /// Checks that the contract accepts the event as it stands.
    fn validate(&self) -> Result<(), Error>;

    /// Reads exactly what the contract accepts.
    fn from_json_strict(json: &[u8]) -> Result<Self, Error> {
        Self::read_json(within_limit::<Self>(json)?, Reading::Strict)
    }

    /// Reads what the contract accepts, and also unknown members, enum values and variants.
    fn from_json(json: &[u8]) -> Result<Self, Error> {
        Self::read_json(within_limit::<Self>(json)?, Reading::Tolerant)
    }

    /// Reads an event that was written at `version`: a [`Version`](crate::Version), a
    /// [`WireVersion`] or text such as `"1.2"`.
    ///
    /// If its minor is newer than ours or unknown, values past our bounds, lengths and patterns
    /// pass too. Another major is an error.
    fn from_json_at(json: &[u8], version: impl TryInto<WireVersion, Error: Into<Error>>) -> Result<Self, Error> {
        let wire = version.try_into().map_err(|error| error.into().of_event(Self::DESCRIPTOR))?;
        let reading =
            Self::DESCRIPTOR.version.require_reading(wire).map_err(|error| error.of_event(Self::DESCRIPTOR))?;
        Self::read_json(within_limit::<Self>(json)?, reading)
    }

    /// Writes the event. An invalid one, or one of a `removed` version, is an error.
    fn to_json(&self) -> Result<Vec<u8>, Error> {
        Self::DESCRIPTOR.check_writable()?;
        let mut out = Vec::with_capacity(256);
        self.write_json(&mut out)?;
        within_limit::<Self>(&out)?;
        Ok(out)
    }
}

fn within_limit<E: Event>(json: &[u8]) -> Result<&[u8], Error> {
    if json.len() <= E::MAX_BYTES { Ok(json) } else { Err(too_large(json.len(), E::MAX_BYTES, E::DESCRIPTOR)) }
}

#[cold]
fn too_large(size: usize, limit: usize, event: &Descriptor<'_>) -> Error {
    Error::new(ErrorKind::Limit, "size", format!("the event has {size} bytes, and the limit is {limit}"))
        .of_event(event)
}
