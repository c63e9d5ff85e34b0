//! The notes and the advice in findings about changes.

use std::fmt;

use evolvent_schema::changes::Bump;

use super::comparison::{Change, Comparison, Rollout};
use crate::Finding;
use crate::findings::shown_event;

impl Comparison {
    /// Says which side must deploy first. For a minor, this only matters to consumers that validate strictly.
    pub(crate) fn advice(&self) -> Option<String> {
        let aside =
            if self.required_bump < Bump::Major { ", unless they read tolerantly, as generated code does" } else { "" };
        self.rollout().map(|rollout| format!("{rollout}{aside}"))
    }
}

impl Change {
    /// A caveat for a change that is allowed.
    pub fn note(&self) -> Option<&'static str> {
        (self.bump == Bump::Minor && self.rule.ends_with("-relaxed")).then_some(
            "older readers accept the new values only when they are given the event's version, as envelopes and `from_json_at` do",
        )
    }

    /// An error finding for this change. `old` and `new` are the versions' names in messages.
    pub(crate) fn to_finding(&self, message: String, old: &str, new: &str) -> Finding {
        let mut finding = Finding::error(self.rule, message).at(self.location.clone()).label(&self.message);
        finding.pointer = Some(self.path.clone());
        finding.help = Some(self.help.clone()).filter(|help| !help.is_empty());
        finding.counterexample = self.backward.clone().or_else(|| self.forward.clone());
        finding.notes.extend(match (&self.backward, &self.forward) {
            (Some(event), _) if self.is_misread => {
                Some(format!("{new} readers would not read this {old} event as it was written: {}", shown_event(event)))
            }
            (_, Some(event)) if self.is_misread => {
                Some(format!("{old} readers would not read this {new} event as it was written: {}", shown_event(event)))
            }
            (Some(event), _) => Some(format!("this {old} event would be refused: {}", shown_event(event))),
            (None, Some(event)) => Some(format!("{old} readers would refuse this {new} event: {}", shown_event(event))),
            (None, None) => None,
        });
        finding.notes.extend(self.note().map(str::to_owned));
        finding
    }
}

impl Rollout {
    /// The side that deploys first, as JSON output names it.
    pub(crate) fn first(self) -> &'static str {
        if self == Rollout::ConsumersFirst { "consumers" } else { "producers" }
    }
}

impl fmt::Display for Rollout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Rollout::ConsumersFirst => "consumers must deploy first",
            Rollout::ProducersFirst => "producers must deploy first, and consumers once the old events are read",
        })
    }
}
