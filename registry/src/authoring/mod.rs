//! Writing contracts: starting a registry, new events and versions, import and export.

mod layout;
mod render;
mod scalar;
#[allow(dead_code)]
mod tree;

pub use layout::{contract_yaml, schema_yaml};
pub use render::{to_json, to_yaml};
