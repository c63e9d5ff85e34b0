//! Decides which waiver accepts which change. A waiver accepts one change: the one that its own version made.

use std::collections::HashMap;

use evolvent_schema::FileId;
use semver::Version;

use super::comparison::Change;
use super::history::History;
use crate::{Contract, Registry, Waiver};

/// The changes between pairs of versions, each pair by its files.
pub(super) type KnownChanges = HashMap<[FileId; 2], Vec<Change>>;

impl Registry {
    /// The waivers that name the rule and the path of `change`, newest first, each as its contract and its index in
    /// `waivers`. They come from the versions after `old` that bind `new`.
    pub(crate) fn waivers(&self, old: &Contract, new: &Contract, change: &Change) -> Vec<(&Contract, usize)> {
        let spanned = self.binding(new).take_while(|between| between.version > old.version);
        let indexed = spanned.flat_map(|contract| (0..contract.waivers.len()).map(move |index| (contract, index)));
        indexed
            .filter(|(contract, index)| {
                change.names().any(|(rule, path)| contract.waivers[*index].covers(rule, path, Some(&old.version)))
            })
            .collect()
    }
}

impl<'r> History<'r> {
    /// Gives each refused change its waiver, if it has one.
    ///
    /// A waiver is written once, in the version that made the change, and applies to every comparison across it.
    pub(super) fn waive(&mut self, old: &'r Contract, new: &'r Contract, changes: &mut [Change]) {
        let mut taken = Vec::new();
        for change in changes.iter_mut().filter(|change| !change.is_allowed) {
            let (own, inherited): (Vec<_>, Vec<_>) =
                self.registry.waivers(old, new, change).into_iter().partition(|(it, _)| it.version == new.version);
            let is_alike = |other: &Change| other.rule == change.rule && other.path == change.path;
            let is_same = |other: &Change| is_alike(other) && other.message == change.message;
            let mut chosen = inherited.iter().find(|(between, _)| self.has_change(old, between, is_same));
            if chosen.is_none() {
                // A waiver for a rename covers both the removal and the addition.
                chosen = own.iter().find(|(_, index)| !taken.contains(&(*index, change.rule)));
                taken.extend(chosen.map(|(_, index)| (*index, change.rule)));
            }
            // The change reads differently once a later version has taken part of it back.
            let chosen = chosen.or_else(|| {
                inherited.iter().find(|(between, _)| {
                    self.has_change(old, between, is_alike) && !self.has_change(between, new, is_alike)
                })
            });
            change.waiver = chosen.map(|(contract, index)| contract.waivers[*index].clone());
            change.waived_in = chosen.map(|(contract, index)| (contract.file(), *index));
        }
    }

    fn has_change(&mut self, old: &'r Contract, new: &'r Contract, is_wanted: impl Fn(&Change) -> bool) -> bool {
        let pair = [old.file(), new.file()];
        if !self.known_changes.contains_key(&pair) {
            let changes = self.judged(old, new).comparison.changes;
            self.known_changes.insert(pair, changes);
        }
        self.known_changes[&pair].iter().any(is_wanted)
    }
}

impl Waiver {
    pub(crate) fn covers(&self, rule: &str, path: &str, against: Option<&Version>) -> bool {
        self.rule == rule && self.path == path && self.against.as_ref().is_none_or(|version| Some(version) == against)
    }
}
