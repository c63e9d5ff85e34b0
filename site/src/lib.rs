//! Publishes an Evolvent registry as static pages. This is what `evolvent docs` runs.
//!
//! ```
//! use evolvent_registry::Registry;
//! use evolvent_site::Site;
//!
//! let registry = Registry::from_files([
//!     ("evolvent.yaml", "format: 1"),
//!     ("events/door.opened/1.0.0.yaml", "{id: door.opened, version: 1.0.0, payload: {type: object}}"),
//! ]);
//! let out = tempfile::tempdir()?;
//! Site::new(&registry).write(out.path())?;
//! assert!(out.path().join("events/door.opened/latest.html").is_file());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod catalog;
mod error;
mod examples;
mod fields;
mod graph;
mod history;
mod html;
mod index_json;
mod markdown;
mod output;
mod pages;
mod paths;
mod preview;
mod readers;
mod search;
mod site;
mod templates;
mod wire;

pub use error::Error;
pub use output::Written;
pub use preview::{Preview, Watcher};
pub use site::{Site, write_templates};
pub use wire::WireContract;
