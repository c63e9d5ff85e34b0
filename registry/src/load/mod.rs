//! Loads files into contracts, shared types and services.

mod channels;
mod contracts;
mod folder;
mod git;
mod loader;
mod pending;
pub(crate) mod references;
mod repository;
mod revisions;
mod schemas;
mod standalone;
mod tree;
mod type_versions;

pub(crate) use git::Commit;
pub(crate) use loader::Loader;
pub use references::resolve as resolve_reference;
pub use revisions::Revisions;
pub(crate) use standalone::{Standalone, standalone};
pub use tree::list_files;
pub(crate) use tree::{Disk, Memory, Overlay, Tree};
