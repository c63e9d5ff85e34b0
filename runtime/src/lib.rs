//! Typed, versioned events that are checked against their contracts, in five envelopes.

mod descriptor;
mod error;
mod event;
mod timestamp;
mod upgrade;
mod version;

#[doc(hidden)]
pub mod codec;
pub mod envelope;

#[cfg(feature = "schemars")]
pub mod code_first;
#[doc(hidden)]
pub mod derived;

pub use descriptor::{Classification, Descriptor, Status, WireNames};
pub use envelope::{Envelope, EventSet, Format, Metadata, Producer};
pub use error::{Error, ErrorKind};
pub use event::Event;
#[cfg(feature = "derive")]
pub use evolvent_macros::{Event, Part};
pub use evolvent_schema::Reading;
pub use serde_json::Value;
pub use timestamp::Timestamp;
pub use upgrade::{Downgrade, Upgrade};
pub use uuid::Uuid;
pub use version::{Version, WireVersion};

/// The type of a member for which the contract accepts no value. There is no way to make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Never(());

/// Includes the events that `evolvent_codegen` generated in `build.rs`.
///
/// It takes the file's name within `OUT_DIR`, if the build script chose one.
#[macro_export]
macro_rules! include_events {
    () => {
        $crate::include_events!("evolvent_events.rs");
    };
    ($file:literal) => {
        ::core::include!(::core::concat!(
            ::core::env!("OUT_DIR", "include_events! needs a build.rs that calls evolvent_codegen::generate"),
            "/",
            $file
        ));
    };
}
