//! Turns an Evolvent registry into typed Rust events from build.rs.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), evolvent_codegen::Error> {
//!     evolvent_codegen::generate("contracts")
//! }
//! ```
//!
//! The crate then has its events wherever it calls `evolvent::include_events!()`: a module for each
//! event, and in that one for each major version. [`Builder`] has the options.

mod builder;
mod emit;
mod error;
mod ident;
mod options;
mod plan;
mod preview;
mod print;
#[cfg(feature = "typify")]
mod typify_backend;

use std::path::Path;

pub use builder::Builder;
pub use error::Error;
#[doc(hidden)]
pub use preview::{Preview, preview, previews};

/// Checks the registry in this folder, and generates its events into `OUT_DIR`.
///
/// A breaking change, or any other finding that is an error, fails the build. Warnings are passed to
/// Cargo, and so is the folder, so that any change in it generates again.
pub fn generate(registry: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new(registry).generate()
}
