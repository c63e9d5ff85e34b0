//! The runtime's JSON syntax: the one scanner and the one string escaper that payloads and envelopes share.
//!
//! Nothing here knows about contracts or envelopes. `codec` builds typed values on the [`Scanner`], `derived`
//! validates with it, and `envelope` uses [`Json`] to pass values through as text.

mod error;
mod raw;
mod scanner;
mod string;
mod write;

pub use error::{Broken, Cause, MAX_DEPTH, MAX_MEMBERS, utf8};
pub use raw::{Json, NOT_REWRITABLE};
pub use scanner::{NumberToken, POWERS_OF_TEN, Scanner, is_exact_as_float};
pub use string::needs_escape;
pub use write::{Object, push_key, push_string, string};

#[cfg(test)]
mod tests;
