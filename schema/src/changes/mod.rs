//! Lists the changes between two schemas, and the version bump that they need.
//!
//! The solver's verdicts decide whether events stay compatible. A walk over both [shapes](crate::shape) names each
//! change, and finds those that break only Rust code. An incompatibility that the walk misses is still reported from
//! the verdicts, under a more general rule.

mod annotations;
mod apart;
mod choices;
mod diff;
mod entries;
mod growth;
mod keywords;
mod members;
mod renames;
mod retyping;
mod rules;
mod variants;
mod verdicts;
mod walk;

use std::collections::{HashMap, HashSet};

use crate::inclusion::{Checker, Verdict};
use crate::shape::Branches;
use crate::{FileId, Model, NodeId, Reading};
pub use diff::{Change, Diff, Side};
pub use growth::Lineage;
pub use rules::{Bump, RULES, Rule};
use walk::Walk;

/// Compares schemas of one model. Reuse it for many pairs, because it caches work.
pub struct Differ<'m> {
    model: &'m Model,
    checker: Checker<'m>,
    /// Other shapes than the model's own that programs are generated from.
    other_branches: Option<Branches>,
    /// For each schema that two versions shared, the files of the schemas that it reaches.
    reached_files: HashMap<NodeId, HashSet<FileId>>,
}

impl<'m> Differ<'m> {
    /// A differ for the schemas of `model`.
    pub fn new(model: &'m Model) -> Self {
        Differ { model, checker: Checker::new(model), other_branches: None, reached_files: HashMap::new() }
    }

    /// Also finds the changes that show only in these shapes.
    pub fn also_with(self, branches: impl IntoIterator<Item = Branches>) -> Self {
        Differ { other_branches: branches.into_iter().find(|it| *it != self.model.branches), ..self }
    }

    /// The checker behind the verdicts, which has already translated the schemas compared so far.
    pub fn checker(&mut self) -> &mut Checker<'m> {
        &mut self.checker
    }

    /// Compares `old` with `new`.
    pub fn diff(&mut self, old: Side<'_>, new: Side<'_>) -> Diff {
        let growth = self.sufficient_bump(old.schema, new.schema);
        let mut diff = self.compare(old, new, growth);
        // What growth proves stays proved where the solver or the walk runs out of budget.
        diff.changes.retain(|change| growth.is_none() || change.rule != rules::UNDECIDED);
        diff
    }

    /// Asks the solver only for the verdicts that `growth` leaves open.
    fn compare(&mut self, old: Side<'_>, new: Side<'_>, growth: Option<Bump>) -> Diff {
        let mut verdict = |is_proved: bool, writer: Side<'_>, reader: Side<'_>| match is_proved {
            true => Verdict::Compatible,
            false => self.checker.includes(writer.schema, reader.schema, Reading::Strict, writer.examples),
        };
        let (backward, forward) = (verdict(growth.is_some(), old, new), verdict(growth == Some(Bump::Patch), new, old));
        let verdicts = Diff { backward, forward, changes: Vec::new() };
        let mut walk =
            |branches| Walk::new(self.model, branches, &mut self.checker, [old, new], verdicts.clone()).run();
        let mut diff = walk(self.model.branches);
        if let Some(branches) = self.other_branches {
            diff.add_graver(walk(branches).changes);
        }
        diff.changes.sort_by_key(|change| (std::cmp::Reverse(change.bump), change.place));
        diff
    }
}
