//! `Serialize` and `Deserialize` for generated types. They run the type's one codec, so every format is validated.

use serde::de::{self, Deserializer};
use serde::ser::{self, Serializer};

use super::recorder::record;
use super::replay::replay;
use super::tokens::Tokens;
use super::{Codec, Reader};
use crate::{Descriptor, Error, Reading};

fn named(error: Error, event: Option<&Descriptor<'_>>) -> Error {
    event.into_iter().fold(error, Error::of_event)
}

/// Serializes a value if [`deserialize`] would accept it, so unknown members and variants round-trip.
pub fn serialize<T: Codec, S: Serializer>(
    value: &T,
    out: S,
    event: Option<&Descriptor<'_>>,
) -> Result<S::Ok, S::Error> {
    let mut json = Vec::with_capacity(1024);
    super::write(value, &mut json, Reading::Tolerant).map_err(|error| ser::Error::custom(named(error, event)))?;
    replay(&json, out)
}

/// Reads tolerantly from a self-describing format.
pub fn deserialize<'de, T: Codec, D: Deserializer<'de>>(
    from: D,
    event: Option<&Descriptor<'_>>,
) -> Result<T, D::Error> {
    let mut tokens = Tokens::new();
    record(from, &mut tokens)?;
    T::read(&mut Reader::of_tokens(&tokens, Reading::Tolerant), &[]).or_else(|_| {
        // Tokens only prove a value valid. Its text decides the rest, and is quoted in the error.
        super::read::<T, T>(tokens.json().as_bytes(), Reading::Tolerant)
            .map_err(|error| de::Error::custom(named(error, event)))
    })
}
