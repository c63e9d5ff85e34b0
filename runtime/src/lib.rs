//! Typed, versioned events that are checked against their contracts, in five envelopes.

mod descriptor;
mod error;
mod event;
mod timestamp;
mod version;

pub mod envelope;

#[cfg(feature = "schemars")]
pub mod code_first;
#[cfg(feature = "derive")]
#[doc(hidden)]
pub mod derived;

pub use descriptor::{Classification, Descriptor, Status, WireNames};
pub use envelope::{Envelope, EventSet, Format, Metadata, Producer};
pub use error::{Error, ErrorKind};
pub use event::Event;
pub use evolvent_schema::Reading;
pub use timestamp::Timestamp;
pub use uuid::Uuid;
pub use version::{Version, WireVersion};
