//! Evolvent event contracts on disk: loading, versions, policies, lints and the lock.
//!
//! [`Registry::load`] reads a folder, and [`Registry::check`] reports all that is wrong with it. This
//! crate serves Evolvent's other crates and changes with them: applications depend on `evolvent`, and
//! build scripts on `evolvent-codegen`.
//!
//! ```
//! use evolvent_registry::Registry;
//!
//! let registry = Registry::from_files([
//!     ("evolvent.yaml", "format: 1"),
//!     ("events/door.opened/1.0.0.yaml", "{id: door.opened, version: 1.0.0, payload: {type: object}}"),
//! ]);
//! assert!(!registry.check().has_errors());
//! assert_eq!(registry.lookup("door.opened")?.to_string(), "door.opened 1.0.0");
//! # Ok::<(), evolvent_registry::Error>(())
//! ```

mod check;
mod contents;
mod edition;
#[cfg(feature = "schemars")]
mod editor;
mod error;
mod event;
mod findings;
mod format;
mod load;
mod lock;
mod news;
mod paths;
mod publication;
mod registry;
mod shared_type;
mod sources;
mod step;
mod wire;
mod yanked;

pub mod interface;
pub mod parallel;
pub mod rules;

pub use edition::Edition;
#[cfg(feature = "schemars")]
pub use editor::editor_schemas;
pub use error::Error;
pub use event::{Contract, Event, Major};
pub use evolvent_text as text;
pub use findings::{Finding, Level, Location, Report, counted, github};
pub use format::channel::{Channel, ChannelDeclaration, ChannelNames};
pub use format::contract::{Classification, Declaration, Deprecation, Policy, Status, Waiver, WireNames};
pub use format::service::{Reads, Service, ServiceDeclaration, Usage};
pub use format::settings::{Language, LintLevel, OpenObjects, Settings, Standard};
pub use load::{Revisions, list_files, resolve_reference};
pub use news::News;
pub use paths::{LOCK_FILE, SETTINGS_FILE, is_registry, stem};
pub use publication::Publication;
pub use registry::Registry;
pub use semver::{Version, VersionReq};
pub use shared_type::SharedType;
pub use sources::Sources;
pub use step::{Change, Comparison, History, Rollout, Step};
