//! A version's interface: the types that programs are written against, with their names in each language.
//!
//! It is computed once for each version, following the versions before it. The check compares interfaces, the lock
//! records them, and the generators only print them.
//!
//! `graph` and `bodies` derive the types from the schema, and `history` matches them with those of the previous minor
//! version. That much is the same for every language. `rust` then names them, and `portable`, `typescript` and
//! `python` say what they are in the other languages. `lineage` follows shared types through
//! their own versions, and `newest` puts their newest minors in place for a generator.

mod bodies;
mod build;
mod case;
mod graph;
mod history;
mod keys;
mod labels;
mod lineage;
mod model;
mod newest;
mod plural;
pub mod portable;
pub mod python;
pub mod rust;
mod scope;
mod secrecy;
pub mod typescript;
mod variants;

pub use case::Case;
pub use keys::Key;
pub(crate) use lineage::Lineage;
pub use model::{Body, Def, Hint, Interface, Pin, Rules, RustSlot, RustType, Slot, Ty, Use, scalar_of};
pub use scope::Replacements;
pub(crate) use scope::Scope;
pub use secrecy::Secrecy;
