//! Support for generated code: converts between JSON and typed values, and validates them in the same pass.
//!
//! A generated type passes a static description and its fields as trait objects. The loops live
//! here, compiled once, which keeps the generated code small and quick to build. For the same reason, what generic
//! code calls for each list or enum is inlined only in optimised builds.

mod bridge;
mod check;
mod containers;
mod dates;
mod enums;
mod evaluator;
mod foreign;
mod hash;
mod macros;
mod narrower;
mod newtype;
mod number;
mod order;
mod pattern;
mod reader;
mod record;
mod recorder;
mod replay;
mod scalars;
mod secrets;
mod slots;
mod tokens;
mod tuple;
mod unions;
mod value;
mod writer;

#[cfg(test)]
mod tests;

pub use evolvent_schema::secrets::Step;
pub use evolvent_schema::{Format, Types};
pub use serde;

pub use crate::__serialize_events as serialize_events;
pub use crate::required::HasRequired;
pub use crate::upgrade::{Upgradable, select_major};
pub use crate::{
    __event as event, __serde_impls as serde_impls, __text_impls as text_impls, __version_impls as version_impls,
};
pub use crate::{__newtype_impls as newtype_impls, __order_impls as order_impls};
pub use bridge::{deserialize, serialize};
pub use check::{Check, Checks, Limit};
pub use enums::Enum;
pub use evaluator::Schema;
pub(crate) use evaluator::{Evaluator, error_of};
pub use foreign::Foreign;
pub use hash::HashFloats;
pub use narrower::{Narrower, each_at, unset};
pub use newtype::{MaybeHash, Unhashed};
pub use pattern::{Pattern, Run};
pub use reader::{Reader, parse, parse_exact};
pub use record::{Member, Record, Tag};
pub(crate) use replay::replay;
pub use secrets::{Redacted, Secrets};
pub use slots::{Via, via};
pub use tuple::Tuple;
pub use unions::{Tagged, Union, Variant};
pub use writer::Writer;

use crate::json::MAX_DEPTH;
use crate::{Error, ErrorKind, Reading};

/// This module, under the name by which generated code imports it. A release whose generator needs more of the runtime
/// adds the next revision, so that its code fails on an older runtime at that one import.
pub mod revision_2 {
    pub use super::*;
}

/// The crates whose types `Builder::time_crate` puts in generated code.
pub mod time_crates {
    #[cfg(feature = "chrono")]
    pub use chrono;
    #[cfg(feature = "jiff")]
    pub use jiff;
    #[cfg(feature = "time")]
    pub use time;
}

/// The outcome of reading or writing.
pub type Result<T> = std::result::Result<T, Error>;

/// The brackets of an object.
const OBJECT: [u8; 2] = *b"{}";
/// The brackets of an array.
const ARRAY: [u8; 2] = *b"[]";

/// How a `T` is read and written. A type is its own codec, unless it contains a user's type: see [`Foreign`].
pub trait Codec<T = Self> {
    /// Reads the next value, and validates it against `checks`.
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<T>;

    /// Writes the value, and validates it against `checks`.
    fn write(value: &T, writer: &mut Writer<'_>, checks: Checks) -> Result<()>;

    /// For an optional member, whether it is left out.
    fn is_absent(_value: &T) -> bool {
        false
    }
}

/// Reads a whole document.
pub fn read<C: Codec<T>, T>(json: &[u8], reading: Reading) -> Result<T> {
    let mut reader = Reader::new(json, reading)?;
    let value = C::read(&mut reader, &[])?;
    reader.finish()?;
    Ok(value)
}

/// As [`read`], and notes whether the value may lack a member of the document.
pub fn read_received<T: Codec>(json: &[u8], reading: Reading, has_dropped: &mut bool) -> Result<T> {
    let mut reader = Reader::new(json, reading)?;
    let value = T::read(&mut reader, &[])?;
    reader.finish()?;
    *has_dropped = reader.has_dropped;
    Ok(value)
}

/// Appends a whole document, validated as strictly as `reading` says.
pub fn write<T: Codec>(value: &T, out: &mut Vec<u8>, reading: Reading) -> Result<()> {
    T::write(value, &mut Writer::new(out, reading), &[])
}

/// Writes a value that may be invalid, for the evaluator to list its faults.
pub(crate) fn write_unchecked<T: Codec>(value: &T) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    T::write(value, &mut Writer::unchecked(&mut out), &[])?;
    Ok(out)
}

/// For a `match` arm in generated code that cannot be reached, because the reader has checked the required members.
#[cold]
pub fn incomplete() -> Error {
    invalid("required", "a required value is missing")
}

#[cold]
fn invalid(rule: &'static str, message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Invalid, rule, message)
}

#[cold]
fn too_deep() -> Error {
    Error::new(ErrorKind::Limit, "depth", format!("arrays and objects nest more than {MAX_DEPTH} deep"))
}

#[cold]
fn out_of_range(json: &[u8], name: &str) -> Error {
    Error::new(ErrorKind::Limit, "range", evolvent_schema::past_range(&excerpt(json), name))
}

#[cold]
fn repeated() -> Error {
    invalid("unique-keys", "the member appears twice")
}

/// The start of some JSON, for a message.
#[cold]
fn excerpt(json: &[u8]) -> String {
    const LENGTH: usize = 60;
    let text = String::from_utf8_lossy(&json[..json.len().min(4 * LENGTH + 4)]);
    let text = text.trim_start();
    let shown: String = text.chars().take(LENGTH).map(|char| if char.is_control() { ' ' } else { char }).collect();
    if text.chars().nth(LENGTH).is_some() { shown + "…" } else { shown }
}
