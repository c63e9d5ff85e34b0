//! The checks of a contract in the one form that TypeScript and Python both print.
//!
//! It has the two layers that the Rust runtime has. A reader walks a value by its type, and applies the [`Check`]s of
//! each place. A keyword that no type expresses, such as `if` or `not`, makes one of those checks call a [`Schema`]: a
//! function of plain [`Step`]s that does what the evaluator does for that one schema.
//!
//! To name the same fault as Rust, a reader keeps this order, and stops at the first:
//!
//! | Type | Order |
//! |---|---|
//! | a scalar | its JSON type, its checks, the range of its type |
//! | a list or a tuple | its JSON type, each item, too few items for the tuple, its checks |
//! | a record or a map | its JSON type, each member as the text has them, required members, dependencies, tags, its checks |
//! | an enum | its JSON type, its checks, whether the value is listed |
//! | a tagged union | its JSON type, the tag, the variant |
//! | an untagged union | its checks, the pick, the variant |
//!
//! Checks see a value as it was written, before the reader drops or converts any part of it.

mod checks;
mod covers;
mod picking;
mod regex;
mod schemas;
mod steps;

use std::collections::HashMap;

use evolvent_schema::{Constraint, Keyword, Model, NodeId, Types};

pub use checks::{Check, Test, listed_words};
pub use covers::Cover;
#[cfg(feature = "typescript")]
pub use picking::Branch;
pub use regex::{Dialect, spell};
pub use steps::{Schema, SchemaId, Step, Union};

/// Compiles the checks of one module, and collects the schemas that they call.
pub struct Plan<'m> {
    model: &'m Model,
    /// The schemas that were asked for. A [`SchemaId`] is a position here.
    nodes: Vec<NodeId>,
    ids: HashMap<NodeId, SchemaId>,
    /// The first schema that has only this `type`. It stands for the many others.
    plain: HashMap<Types, NodeId>,
}

impl<'m> Plan<'m> {
    pub fn new(model: &'m Model) -> Self {
        Plan { model, nodes: Vec::new(), ids: HashMap::new(), plain: HashMap::new() }
    }

    /// The function for a schema. [`Plan::finish`] gives its body.
    pub fn schema(&mut self, node: NodeId) -> SchemaId {
        let mut node = self.model.resolve(node);
        if let [Keyword { constraint: Constraint::Type(types), .. }] = self.model[node].keywords[..] {
            node = *self.plain.entry(types).or_insert(node);
        }
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }
}
