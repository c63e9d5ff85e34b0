//! Reads YAML and JSON files, in any Unicode encoding, into a tree with source positions.
//!
//! This crate is internal and has no stable API. Applications depend on `evolvent`.

mod charset;
mod decimal;
mod decode;
mod error;
mod located;
#[cfg(feature = "parse")]
mod parse;
mod read;
mod write;

pub mod build;
pub mod pointer;

pub use charset::Charset;
pub use decimal::Decimal;
pub use decode::decode;
pub use error::{TextError, json_hint};
pub use located::{Data, Entry, FileId, Located, Place};
#[cfg(feature = "parse")]
pub use parse::{Syntax, parse, parse_all};
pub use read::{MAX_FILE_BYTES, read, read_up_to};
pub use write::{WriteError, remove_temporary_files, write_if_changed, write_together};
