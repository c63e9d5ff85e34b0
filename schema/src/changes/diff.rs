//! The input and the result of a comparison.

use serde_json::Value;

use super::rules::{Bump, Rule};
use crate::inclusion::Verdict;
use crate::{NodeId, Place};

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
