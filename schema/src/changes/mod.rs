//! Lists the changes between two schemas, and the version bump that they need.
//!
//! The solver's verdicts decide whether events stay compatible. A walk over both [shapes](crate::shape) names each
//! change, and finds those that break only Rust code. An incompatibility that the walk misses is still reported from
//! the verdicts, under a more general rule.

mod annotations;
mod choices;
mod diff;
mod keywords;
mod members;
mod retyping;
mod rules;
mod verdicts;
mod walk;

use crate::inclusion::Checker;
use crate::{Model, Reading};
pub use diff::{Change, Diff, Side};
pub use rules::{Bump, RULES, Rule};
use walk::Walk;

/// Compares schemas of one model. Reuse it for many pairs, because it caches work.
pub struct Differ<'m> {
    model: &'m Model,
    checker: Checker<'m>,
}

impl<'m> Differ<'m> {
    /// A differ for the schemas of `model`.
    pub fn new(model: &'m Model) -> Self {
        Differ { model, checker: Checker::new(model) }
    }

    /// The checker behind the verdicts, which has already translated the schemas compared so far.
    pub fn checker(&mut self) -> &mut Checker<'m> {
        &mut self.checker
    }

    /// Compares `old` with `new`.
    pub fn diff(&mut self, old: Side<'_>, new: Side<'_>) -> Diff {
        let backward = self.checker.includes(old.schema, new.schema, Reading::Strict, old.examples);
        let forward = self.checker.includes(new.schema, old.schema, Reading::Strict, new.examples);
        let diff = Diff { backward, forward, changes: Vec::new() };
        let mut diff = Walk::new(self.model, &mut self.checker, [old, new], diff).run();
        diff.changes.sort_by_key(|change| (std::cmp::Reverse(change.bump), change.place));
        diff
    }
}
