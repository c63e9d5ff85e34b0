//! Event versions, descriptors, and what five envelope standards allow.
//!
//! The registry's linter and the runtime's encoders both call the rules in this crate, so a contract that passes the
//! check can be sent. It serves Evolvent's other crates and changes with them: applications depend on `evolvent`.

mod descriptor;
mod error;
mod standard;
mod status;
mod version;

pub mod cdevents;
pub mod cloudevents;
pub mod mega;
pub mod oec;
pub mod oep41;

pub use descriptor::{Classification, Descriptor, WireNames};
pub use error::{Error, ErrorKind};
pub use standard::Standard;
pub use status::Status;
pub use version::{Version, WireVersion, parse_version};
