//! What changed between two schemas, and the bump that it needs.
//!
//! The solver's verdicts decide what is safe on the wire. A walk over both [shapes](crate::shape) names
//! each change and finds those that only break Rust code. Whatever the walk cannot account for is still
//! reported, from the verdicts, so a gap in it costs a good name and never a finding.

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

/// Compares schemas of one model. Keep one for many pairs.
#[derive(Debug)]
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

    /// The step from `old` to `new`.
    pub fn diff(&mut self, old: Side<'_>, new: Side<'_>) -> Diff {
        let backward = self.checker.includes(old.schema, new.schema, Reading::Strict, old.examples);
        let forward = self.checker.includes(new.schema, old.schema, Reading::Strict, new.examples);
        let diff = Diff { backward, forward, changes: Vec::new() };
        let mut diff = Walk::new(self.model, &mut self.checker, [old, new], diff).run();
        diff.changes.sort_by_key(|change| (std::cmp::Reverse(change.bump), change.place));
        diff
    }
}
