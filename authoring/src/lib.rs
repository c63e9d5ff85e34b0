//! Writing contracts: starting a registry, new events and versions, import and export.
//!
//! Each command decides on all of its files before it writes one, and undoes its writes if one fails.
//! This crate serves Evolvent's other crates and changes with them.

mod bump;
mod cargo;
mod describe;
mod edit;
mod editor;
mod encoding;
mod export;
mod import;
mod init;
mod layout;
mod names;
mod new;
mod plan;
mod render;
mod scalar;
mod tree;

pub use bump::{BumpOptions, Step, bump};
pub use cargo::Dependency;
pub use describe::{describe, overview};
pub use edit::with_key;
pub use export::{ExportKind, ExportOptions, export};
pub use import::{ImportKind, ImportOptions, Progress, Role, import};
pub use init::{InitOptions, init};
pub use layout::{contract_yaml, schema_yaml};
pub use new::new_event;
pub use plan::{Action, Summary};
pub use render::{to_json, to_yaml};

/// The key under which an exported schema or message holds the rest of its contract.
const CONTRACT_KEY: &str = "x-evolvent";
/// The rule of a finding about a whole file, message or type that was not carried over.
const LEFT_OUT: &str = "left-out";
/// The rule of a finding about a part that was not carried over.
const NOT_CARRIED: &str = "not-carried";

const DRAFT_4: &str = "http://json-schema.org/draft-04/schema#";
const DRAFT_7: &str = "http://json-schema.org/draft-07/schema#";
const DRAFT_2020: &str = "https://json-schema.org/draft/2020-12/schema";
