//! The input and the result of a comparison.

use serde_json::Value;

use super::rules::{self, Bump, Rule};
use crate::inclusion::Verdict;
use crate::{NodeId, Place};

/// One difference between two schemas.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// The kind of change.
    pub rule: &'static Rule,
    /// A JSON pointer into the event, with `*` for any item or undeclared member.
    pub path: String,
    /// Its position in the new schema's file.
    pub place: Place,
    /// The bump that it needs.
    pub bump: Bump,
    /// What changed.
    pub message: String,
    /// How to avoid the bump.
    pub help: String,
    /// An old writer's event that the new schema rejects because of this change.
    pub backward: Option<Value>,
    /// A new writer's event that the old schema rejects because of this change.
    pub forward: Option<Value>,
    /// Whether it is generated code that fails on those events, though both schemas may accept them: it takes them
    /// for another variant, or its type cannot hold them.
    pub is_misread: bool,
    /// Whether a number's new Rust type cannot hold all the old values.
    pub retypes_number: bool,
    /// The rule and the path under which version 0.1.0 reported it, if they differ. Stored waivers name those.
    pub formerly: Option<(&'static Rule, String)>,
}

/// The result of comparing two schemas.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diff {
    /// Whether all that an old writer may write is valid under the new schema.
    pub backward: Verdict,
    /// Whether all that a new writer may write is valid under the old schema.
    pub forward: Verdict,
    /// The changes, most severe first.
    pub changes: Vec<Change>,
}

impl Diff {
    /// The least bump that covers every change.
    pub fn required_bump(&self) -> Bump {
        self.changes.iter().map(|change| change.bump).max().unwrap_or(Bump::Patch)
    }

    /// Adds those changes of another walk that need more than the known ones at their place do.
    pub(super) fn add_graver(&mut self, mut changes: Vec<Change>) {
        let is_known = |change: &Change| self.changes.iter().any(|it| it.path == change.path && it.bump >= change.bump);
        changes.retain(|change| change.bump > Bump::Patch && !is_known(change));
        if !changes.is_empty() {
            self.changes.retain(|change| change.rule != rules::REWRITTEN);
        }
        self.changes.extend(changes);
    }
}

/// One version in a comparison.
#[derive(Clone, Copy, Debug)]
pub struct Side<'a> {
    /// Its schema.
    pub schema: NodeId,
    /// Valid events, which counterexamples start from.
    pub examples: &'a [Value],
    /// Whether its readers try some union's branches in an order that an earlier version set, not in the sorted one.
    pub has_inherited_order: bool,
}

impl Side<'_> {
    /// A schema with no examples and no history.
    pub fn of(schema: NodeId) -> Self {
        Side { schema, examples: &[], has_inherited_order: false }
    }
}
