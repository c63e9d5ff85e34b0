//! The errors that every standard gives.

use crate::envelope::Format;
use crate::envelope::report::refuse;
use crate::json::Json;
use crate::{Error, ErrorKind};

/// A message lacks the member at `pointer`.
#[cold]
pub fn absent(format: Format, pointer: &str) -> Error {
    let name = pointer.trim_start_matches('/').replace('/', ".");
    refuse("required", pointer, format!("{} requires `{name}`", format.title()))
}

/// Refuses a message for the first of these members that it lacks. Each pair is (is present, pointer).
#[inline]
pub fn require<const N: usize>(format: Format, members: [(bool, &str); N]) -> Result<(), Error> {
    members.into_iter().find(|(is_there, _)| !is_there).map_or(Ok(()), |(_, pointer)| Err(absent(format, pointer)))
}

/// The value `found` is not what the standard wants. The caller adds the pointer.
#[cold]
pub fn expected(rule: &'static str, wanted: &str, found: Json<'_>) -> Error {
    Error::new(ErrorKind::Envelope, rule, format!("expected {wanted}, found {}", found.summary()))
}

pub fn not_settable() -> Error {
    refuse("member", "", "this member cannot be set: it comes from the event, a neutral field or an extension")
}
