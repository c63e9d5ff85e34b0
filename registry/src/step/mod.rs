//! The step from one version to another: what changed, and what the policy says to that.

mod advice;
pub(crate) mod declared;
mod files;
mod history;
mod output;
mod policy;

use evolvent_schema::Place;
use evolvent_schema::changes::{Bump, Differ, Side};
use evolvent_schema::inclusion::Verdict;
pub(crate) use history::declared_bump;
pub use history::{History, Step};
use serde_json::Value;

use crate::sources::Sources;
use crate::{Contract, Location, Policy, Settings, Waiver};

/// How two versions of a schema or a contract differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The smallest bump that covers every change.
    pub required_bump: Bump,
    /// Whether the new schema accepts all that an old writer may write.
    pub backward: Verdict,
    /// Whether the old schema accepts all that a new writer may write.
    pub forward: Verdict,
    /// The changes.
    pub changes: Vec<Change>,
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
    /// How to do without it. May be empty.
    pub help: String,
    /// Where it stands.
    pub location: Option<Location>,
    /// An event that the old version writes and the new one refuses because of this change.
    pub backward: Option<Value>,
    /// An event that the new version writes and the old one refuses because of this change.
    pub forward: Option<Value>,
    /// Whether the policy lets a [`Step`] make it. Outside a step there is no policy to refuse it.
    pub is_allowed: bool,
    /// The waiver that accepts it, where the policy does not.
    pub waiver: Option<Waiver>,
    pub(crate) place: Place,
    /// Whether it breaks generated code whichever way events flow, so that every policy refuses it.
    breaks_programs: bool,
}

impl Change {
    fn new(rule: &'static str, place: Place, message: String, help: &str) -> Change {
        Change {
            rule,
            path: String::new(),
            bump: Bump::Major,
            message,
            help: help.to_owned(),
            location: None,
            backward: None,
            forward: None,
            is_allowed: true,
            waiver: None,
            place,
            breaks_programs: false,
        }
    }
}

/// Who must deploy first, where events are valid in only one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rollout {
    /// New readers accept old events, but old readers may refuse new ones.
    ConsumersFirst,
    /// Old readers accept new events, but new readers may refuse old ones.
    ProducersFirst,
}

impl Comparison {
    /// `whole` is where the new schema starts.
    pub(crate) fn of_schemas(differ: &mut Differ<'_>, old: Side<'_>, new: Side<'_>, whole: Place) -> Comparison {
        let diff = differ.diff(old, new);
        let required_bump = diff.required_bump();
        let changes = diff.changes.into_iter().map(|change| Change {
            path: change.path,
            bump: change.bump,
            backward: change.backward,
            forward: change.forward,
            breaks_programs: change.retypes_number,
            ..Change::new(
                change.rule.name,
                if change.place.line == 0 { whole } else { change.place },
                change.message,
                &change.help,
            )
        });
        Comparison { required_bump, backward: diff.backward, forward: diff.forward, changes: changes.collect() }
    }

    /// Adds what the contracts change beside their payloads, and what the policy adds to the bumps.
    fn complete(
        &mut self,
        contracts: Option<(&Contract, &Contract)>,
        settings: &Settings,
        policy: Policy,
        sources: &Sources,
    ) {
        if let Some((old, new)) = contracts.filter(|(old, new)| old.id == new.id) {
            self.changes.extend(declared::changes(settings, old, new));
        }
        for change in &mut self.changes {
            policy::raise(policy, change);
            change.location = sources.locate(change.place);
            self.required_bump = self.required_bump.max(change.bump);
        }
    }

    /// Who must deploy first, where only one direction holds.
    pub fn rollout(&self) -> Option<Rollout> {
        match (matches!(self.backward, Verdict::Compatible), matches!(self.forward, Verdict::Compatible)) {
            (true, false) => Some(Rollout::ConsumersFirst),
            (false, true) => Some(Rollout::ProducersFirst),
            _ => None,
        }
    }
}

impl Contract {
    pub(crate) fn side(&self) -> Side<'_> {
        Side { schema: self.payload, examples: &self.examples }
    }
}
