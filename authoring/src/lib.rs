//! Writing contracts: starting a registry, new events and versions, import and export.
//!
//! Each command decides on all of its files before it writes one, and undoes its writes if one fails.
//! This crate serves Evolvent's other crates and changes with them.

mod bump;
mod cargo;
mod constants;
mod describe;
mod edit;
mod editor;
mod encoding;
mod export;
mod import;
mod init;
mod installed;
mod journal;
mod layout;
mod names;
mod new;
mod otc;
mod plan;
mod render;
mod scalar;
mod tree;
mod workspace;

pub use bump::{BumpOptions, Bumped, NextVersion, bump};
pub use cargo::Dependency;
pub use describe::{describe, overview};
pub use edit::with_key;
pub use export::{ExportKind, ExportOptions, export};
pub use import::{ImportKind, ImportOptions, Progress, Role, import};
pub use init::{InitOptions, init};
pub use layout::contract_yaml;
pub use new::new_event;
pub use plan::{Action, Summary};
pub use render::{to_json, to_yaml};
pub use workspace::find_registry;
