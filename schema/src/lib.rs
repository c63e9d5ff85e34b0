//! The JSON Schema model behind Evolvent.
//!
//! Schemas of drafts 4 to 2020-12 are *lowered* (parsed, resolved and converted) to one [`Model`]. The validator, the
//! compatibility checker, the code generator and the site all read that model.
//!
//! A *member* is a property of a JSON object. A *writer* is a program that produces events, and a *reader* is one that
//! consumes them.
//!
//! This crate is internal and has no stable API. Applications depend on `evolvent`.

mod bundle;
mod canonical;
mod evaluate;
mod format;
mod instance;
mod lower;
mod model;
mod pattern;
mod printable;
mod reading;
mod scalar_checks;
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
pub mod picking;
pub mod secrets;
pub mod shape;

pub use evaluate::{EventValidator, Fault};
pub use evolvent_text::{Data, Decimal, Entry, FileId, Located, Place, pointer};
pub use format::Format;
pub use instance::{Form, Instance, Literal, Tape};
pub use lower::{Document, Lowered, Problem, other_kind_of_document, uri};
pub use model::{Bound, Choice, Constraint, Keyword, Members, Model, Name, Node, NodeId, Notes, Origin, Property};
pub use pattern::{Pattern, Run};
pub use printable::printable;
pub use reading::Reading;
pub use scalar_checks::{Measure, past_range, unique_items};
pub use secrets::REDACTED;
pub use suggest::nearest;
pub use types::Types;
pub use unions::Discriminator;
pub use value::{equal, excerpt, normal_text, one_of};
pub use walk::are_among;
