//! Files of events, held to a registry: what `evolvent validate` and `evolvent convert` run.
//!
//! This module serves Evolvent's other crates, and changes with them.

mod catalog;
mod convert;
mod extent;
mod provers;
mod record;
mod source;
mod split;
mod tally;
mod transcode;
mod validate;

pub use catalog::{Catalog, example};
pub use convert::{Converter, Supplied};
pub use source::Source;
pub use tally::{Count, Finding, Sink, Tally};
pub use validate::Validator;
