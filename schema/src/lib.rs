//! The JSON Schema model behind Evolvent.
//!
//! Drafts 4 to 2020-12 are lowered to one [`Model`], which the validator, the checker, the generator
//! and the pages all read. This crate serves Evolvent's other crates and changes with them:
//! applications depend on `evolvent`.

mod bundle;
mod canonical;
mod evaluate;
mod format;
mod lower;
mod model;
mod pattern;
mod printable;
mod reading;
mod spelling;
mod suggest;
mod types;
mod unions;
mod value;
mod walk;

#[cfg(feature = "compare")]
pub mod changes;
#[cfg(feature = "compare")]
pub mod inclusion;
pub mod shape;

pub use evaluate::Fault;
pub use evolvent_text::{Data, Decimal, Entry, FileId, Located, Place, pointer};
pub use format::Format;
pub use lower::{Document, Lowered, Problem, uri};
pub use model::{Bound, Choice, Constraint, Keyword, Members, Model, Name, Node, NodeId, Notes, Origin, Property};
pub use pattern::Pattern;
pub use printable::printable;
pub use reading::Reading;
pub use suggest::nearest;
pub use types::Types;
pub use unions::{Discriminator, enum_types};
pub use value::{equal, excerpt, normal_text};
