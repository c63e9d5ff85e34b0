//! YAML and JSON files as people save them, read into a tree with positions.
//!
//! This crate serves Evolvent's other crates and changes with them: applications depend on `evolvent`.

mod decimal;
mod decode;
mod error;
mod located;
#[cfg(feature = "parse")]
mod parse;
mod read;
mod write;

pub mod pointer;

pub use decimal::Decimal;
pub use decode::decode;
pub use error::TextError;
pub use located::{Data, Entry, FileId, Located, Place};
#[cfg(feature = "parse")]
pub use parse::{Syntax, parse, parse_all};
pub use read::{MAX_FILE_BYTES, read, read_up_to};
pub use write::{WriteError, write_if_changed};
