//! The differences between two versions.

use evolvent_schema::changes::{Bump, Differ, Side};
use evolvent_schema::inclusion::{Checker, Verdict};
use evolvent_schema::{FileId, Place};
use serde_json::Value;

use crate::{Contract, Finding, Location, Waiver};

/// How two versions of a schema or a contract differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The smallest bump that covers every change.
    pub required_bump: Bump,
    /// Whether the new schema accepts every event that an old producer can write.
    pub backward: Verdict,
    /// Whether the old schema accepts every event that a new producer can write.
    pub forward: Verdict,
    /// The changes.
    pub changes: Vec<Change>,
    /// An error, if the solver could not run. The rest of the comparison then means nothing.
    pub failure: Option<Finding>,
}

/// One difference between two versions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// The stable name of its rule.
    pub rule: &'static str,
    /// The part of the payload that changed, as a JSON pointer.
    pub path: String,
    /// The bump that it needs.
    pub bump: Bump,
    /// What changed.
    pub message: String,
    /// How to avoid the change. May be empty.
    pub help: String,
    /// The position of the change.
    pub location: Option<Location>,
    /// An event that the old version writes and the new one refuses because of this change.
    pub backward: Option<Value>,
    /// An event that the new version writes and the old one refuses because of this change.
    pub forward: Option<Value>,
    /// Whether it is generated code that fails on those events, though both schemas may accept them.
    pub is_misread: bool,
    /// Whether the policy allows the change. Always true outside a [`Step`](crate::Step), where no policy is applied.
    pub is_allowed: bool,
    /// The waiver that accepts the change, if the policy rejects it.
    pub waiver: Option<Waiver>,
    /// The waiver's file, and its index in `waivers`.
    pub(crate) waived_in: Option<(FileId, usize)>,
    pub(crate) place: Place,
    /// Whether the change breaks generated code in both directions, so that every policy but `none` rejects it.
    pub(super) breaks_programs: bool,
    /// The rule and the path under which version 0.1.0 reported it, if they differ.
    pub(super) formerly: Option<(&'static str, String)>,
}

impl Change {
    pub(super) fn new(rule: &'static str, place: Place, message: String, help: &str) -> Change {
        Change {
            rule,
            path: String::new(),
            bump: Bump::Major,
            message,
            help: help.to_owned(),
            location: None,
            backward: None,
            forward: None,
            is_misread: false,
            is_allowed: true,
            waiver: None,
            waived_in: None,
            place,
            breaks_programs: false,
            formerly: None,
        }
    }

    /// Each rule and path by which a waiver may name this change.
    pub(crate) fn names(&self) -> impl Iterator<Item = (&str, &str)> {
        let former = self.formerly.iter().map(|(rule, path)| (*rule, path.as_str()));
        [(self.rule, self.path.as_str())].into_iter().chain(former)
    }
}

/// Which side must deploy first, when a change is compatible in only one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rollout {
    /// New readers accept old events, but old readers may refuse new ones.
    ConsumersFirst,
    /// Old readers accept new events, but new readers may refuse old ones.
    ProducersFirst,
}

impl Comparison {
    /// Compares two schemas. `whole` is the position of the new one, used for changes that have none of their own.
    pub(crate) fn of_schemas(differ: &mut Differ<'_>, old: Side<'_>, new: Side<'_>, whole: Place) -> Comparison {
        let diff = differ.diff(old, new);
        let required_bump = diff.required_bump();
        let changes = diff.changes.into_iter().map(|change| Change {
            path: change.path,
            bump: change.bump,
            backward: change.backward,
            forward: change.forward,
            breaks_programs: change.retypes_number,
            formerly: change.formerly.map(|(rule, path)| (rule.name, path)),
            is_misread: change.is_misread,
            ..Change::new(
                change.rule.name,
                if change.place.line == 0 { whole } else { change.place },
                change.message,
                &change.help,
            )
        });
        Comparison {
            required_bump,
            backward: diff.backward,
            forward: diff.forward,
            changes: changes.collect(),
            failure: solver_failure(differ.checker()),
        }
    }

    /// Which side must deploy first, if exactly one direction is compatible.
    pub fn rollout(&self) -> Option<Rollout> {
        match (matches!(self.backward, Verdict::Compatible), matches!(self.forward, Verdict::Compatible)) {
            (true, false) => Some(Rollout::ConsumersFirst),
            (false, true) => Some(Rollout::ProducersFirst),
            _ => None,
        }
    }
}

/// The error for a solver that could not run since this was last asked.
pub(crate) fn solver_failure(checker: &mut Checker<'_>) -> Option<Finding> {
    let message = format!("cannot start a thread to compare deep schemas: {}", checker.take_failure()?);
    Some(Finding::error(Finding::CANNOT_RUN, message).help("raise the limit on memory or on processes"))
}

impl Finding {
    /// The rule of a finding that says that the check itself could not run.
    pub const CANNOT_RUN: &'static str = "cannot-run";
}

impl Contract {
    pub(crate) fn side(&self) -> Side<'_> {
        Side { examples: &self.examples, ..Side::of(self.payload) }
    }
}
