//! What changed between two schemas, and the bump that it needs.
//!
//! The solver's verdicts decide what is safe on the wire. A walk over both [shapes](crate::shape) names
//! each change and finds those that only break Rust code. Whatever the walk cannot account for is still
//! reported, from the verdicts, so a gap in it costs a good name and never a finding.

mod annotations;
mod choices;
mod keywords;
mod members;
mod retyping;
mod rules;
mod verdicts;
mod walk;

use std::fmt;

use serde_json::Value;

use crate::inclusion::{Checker, Verdict};
use crate::{Model, NodeId, Place, Reading};
pub use rules::{RULES, Rule};
use walk::Walk;

/// A step in a version number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bump {
    /// The meaning stays.
    Patch,
    /// Programs of either version read the other's events, and old code compiles.
    Minor,
    /// Anything else.
    Major,
}

impl fmt::Display for Bump {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Bump::Patch => "patch",
            Bump::Minor => "minor",
            Bump::Major => "major",
        })
    }
}

/// One difference between two schemas.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// Its kind.
    pub rule: &'static Rule,
    /// A JSON pointer into the event, with `*` for any item or undeclared member.
    pub path: String,
    /// Where it shows in the new schema.
    pub place: Place,
    /// The bump that it needs.
    pub bump: Bump,
    /// What changed.
    pub message: String,
    /// How to do without the bump.
    pub help: String,
    /// An old writer's event that this change makes the new schema refuse.
    pub backward: Option<Value>,
    /// A new writer's event that, through this change, the old schema refuses.
    pub forward: Option<Value>,
    /// Whether a number's new Rust type cannot hold all the old values.
    pub retypes_number: bool,
}

/// All that tells two schemas apart.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diff {
    /// Whether all that an old writer may write is valid under the new schema.
    pub backward: Verdict,
    /// Whether all that a new writer may write is valid under the old schema.
    pub forward: Verdict,
    /// The changes, the gravest first.
    pub changes: Vec<Change>,
}

impl Diff {
    /// The least bump that covers every change.
    pub fn required_bump(&self) -> Bump {
        self.changes.iter().map(|change| change.bump).max().unwrap_or(Bump::Patch)
    }
}

/// One version in a comparison.
#[derive(Clone, Copy, Debug)]
pub struct Side<'a> {
    /// Its schema.
    pub schema: NodeId,
    /// Valid events, which counterexamples start from.
    pub examples: &'a [Value],
}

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
