//! The JSON Schema model behind Evolvent.
//!
//! Drafts 4 to 2020-12 are lowered to one [`Model`], which the validator, the checker, the generator
//! and the pages all read. This crate serves Evolvent's other crates and changes with them:
//! applications depend on `evolvent`.

mod decimal;
mod format;
mod located;
mod model;
mod reading;
mod types;
mod walk;

pub mod changes;
pub mod inclusion;
pub mod pointer;
pub mod shape;

pub use decimal::Decimal;
pub use format::Format;
pub use located::{Data, Entry, FileId, Located, Place};
pub use model::{Bound, Choice, Constraint, Keyword, Members, Model, Name, Node, NodeId, Notes, Origin, Property};
pub use reading::Reading;
pub use types::Types;

/// A `pattern`.
#[derive(Clone, Debug)]
pub struct Pattern;
