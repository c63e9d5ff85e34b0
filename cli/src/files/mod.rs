//! Streams files of events through a registry: what `evolvent validate` and `evolvent convert` run.

mod catalog;
mod convert;
mod event_file;
mod event_text;
mod extent;
mod finding;
mod provers;
mod split;
mod tally;
mod transcode;
mod validate;

pub use catalog::Catalog;
pub use convert::{Converter, Supplied};
pub use event_file::EventFile;
pub use finding::Finding;
pub use tally::{Count, Sink, Tally};
pub use validate::Validator;
