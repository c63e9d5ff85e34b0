//! Generates typed Rust events from an Evolvent registry, in a build script.
//!
//! A *registry* is a folder of *contracts*: one YAML file for each version of each event, with a JSON Schema for its
//! payload. This crate checks the registry, so that a breaking change fails the build, and then writes Rust types that
//! validate what they read and write. The generated code depends only on the `evolvent` crate.
//!
//! # Getting started
//!
//! Add both crates. (`evolvent init` does these steps for you.)
//!
//! ```sh
//! cargo add evolvent
//! cargo add --build evolvent-codegen
//! ```
//!
//! Put `format: 1` and `edition: 2` in `contracts/evolvent.yaml`, and a contract in `contracts/events/order.placed/1.0.0.yaml`:
//!
//! ```yaml
//! id: order.placed
//! version: 1.0.0
//! payload:
//!   type: object
//!   required: [order_id]
//!   properties:
//!     order_id: {type: string, format: uuid}
//!     coupon: {type: string, maxLength: 32}
//! ```
//!
//! Call [`generate`] from `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), evolvent_codegen::Error> {
//!     evolvent_codegen::generate("contracts")
//! }
//! ```
//!
//! Then include the code in a module of your crate, and use it:
//!
//! ```ignore
//! mod events {
//!     evolvent::include_events!();
//! }
//!
//! use events::order_placed::v1::OrderPlaced;
//! use evolvent::{Event, Required, Uuid};
//!
//! let order = Required::<OrderPlaced> { order_id: Uuid::new_v4() }.build().with_coupon("WINTER10");
//! assert_eq!(OrderPlaced::from_json(&order.to_json()?)?, order);
//! ```
//!
//! # What is generated
//!
//! | Path | What it is |
//! |---|---|
//! | `order_placed::v1` | A module for each major version of each event, from its newest version that is not a draft. |
//! | `order_placed::v1::OrderPlaced` | The event's type, which implements `evolvent::Event`. The types of its members are beside it. |
//! | `order_placed::AnyVersion` | An enum over the event's major versions. |
//! | `types` | The types from the registry's `types/` folder that some event uses. |
//! | `AnyEvent` | An enum over all events, which decodes a message in any envelope. |
//! | `Incoming` | With [`Builder::service`]: the same over the events that the service consumes. |
//!
//! A struct has public fields. `evolvent::Required` makes it from its required members by name, and `new` by position.
//! Each optional member has a `with_*` method. Code written against one minor version compiles against the next, as
//! long as it imports from the event's own module and each `match` has a `_` arm.
//!
//! # Common tasks
//!
//! | To | Use |
//! |---|---|
//! | generate one service's events, and have the compiler ask for each handler | [`Builder::service`] |
//! | generate only some events | [`Builder::only`] |
//! | stay on an older minor version | [`Builder::pin`] |
//! | try a version that is still a draft | [`Builder::drafts`] |
//! | read events of a removed version | [`Builder::removed`] |
//! | derive more traits | [`Builder::derive`] |
//! | use types of your own | [`Builder::replace_format`], [`Builder::replace_type`] |
//! | use the dates of `jiff`, `chrono` or `time` | [`Builder::time_crate`] |
//! | generate from several registries | [`Builder::out_file`] |
//! | look at the code | [`Builder::to_source`] |
//!
//! To commit the code and do without a build script, run `evolvent generate --out src/events.rs`.
//!
//! # Crate features
//!
//! No feature is on by default.
//!
//! - **`typify`** adds `Builder::typify`, with which the typify crate generates the payload types.
//! - **`typescript`** and **`python`** serve the command `evolvent generate --lang`, and add nothing to this API.

mod builder;
mod error;
#[cfg(any(feature = "python", feature = "typescript"))]
mod folder;
mod options;
#[cfg(any(feature = "python", feature = "typescript"))]
mod plan;
#[cfg(feature = "python")]
mod python;
mod rust;
mod selected;
mod service;
#[cfg(feature = "typescript")]
mod typescript;

use std::path::Path;

pub use builder::Builder;
pub use error::Error;
#[cfg(any(feature = "python", feature = "typescript"))]
#[doc(hidden)]
pub use folder::{Changes, Folder};
#[doc(hidden)]
pub use rust::preview::{Preview, preview, previews};

/// Checks the registry in this folder, and generates its events into `OUT_DIR`.
///
/// Call it from `build.rs`, where a relative path starts at the crate's `Cargo.toml`. The registry's warnings become
/// Cargo warnings, and any change in the folder runs the script again. For options, use [`Builder`].
///
/// # Errors
///
/// Fails if `OUT_DIR` is not set, if the registry cannot be read, if its check finds an error such as a breaking
/// change, if a contract cannot be expressed in Rust, or if the file cannot be written. The earlier output then stays
/// as it was.
///
/// # Examples
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), evolvent_codegen::Error> {
///     evolvent_codegen::generate("contracts")
/// }
/// ```
pub fn generate(registry: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new(registry).generate()
}
