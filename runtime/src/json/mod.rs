//! The runtime's JSON syntax: the one scanner and the one string escaper that payloads and envelopes share.
//!
//! Nothing here knows about contracts or envelopes. `codec` builds typed values on the [`Scanner`], `derived`
//! validates with it, and `envelope` uses [`Json`] to pass values through as text.

mod error;
mod key;
mod raw;
mod scanner;
mod string;
mod uuid;
mod words;
mod write;

pub use error::{Broken, Cause, MAX_DEPTH, MAX_MEMBERS, utf8};
pub use key::{Key, write_key};
pub use raw::{Json, NOT_REWRITABLE, has_distinct_scalars};
pub use scanner::{NumberToken, POWERS_OF_TEN, Scanner, is_exact_as_float};
pub use uuid::parse_uuid;
pub use words::{is_same, write_float, write_integer, write_string, write_within};
pub use write::{Object, push_string, string};

#[cfg(test)]
mod tests;
