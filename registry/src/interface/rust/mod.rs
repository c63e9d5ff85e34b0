//! The Rust part of an interface: names, the order of constructors' parameters, boxes, and which types are shared.

mod boxes;
mod conversions;
mod inherit;
mod modules;
mod names;
mod owners;
mod shared;
mod words;

pub(super) use boxes::has_unboxed_cycle;
pub(super) use inherit::{inherit, name_members};
pub(super) use modules::id_clashes;
pub use modules::{module_clashes, module_name, type_name, variant_name};
pub(super) use names::{invalid_rust_name, name_types, pin};
pub(crate) use owners::split_owner;
pub use shared::Shared;
pub use words::PRELUDE;
pub(super) use words::suffixed;
