//! What `evolvent bump` asks of the check: which published files are edited, and which steps are refused.

use std::collections::HashSet;

use super::Baseline;
use crate::check::compatibility;
use crate::check::impact::Reach;
use crate::lock::{Published, text_digest};
use crate::parallel::{self, in_batches};
use crate::{Contract, Event, Finding, Level, Registry, SharedType};

impl Registry {
    /// For each of these events, its first published version that `other` does not have as this registry's lock
    /// records it. Later versions take names over from that one, so they cannot be judged until it is put back.
    ///
    /// `other` is this registry, or a part of it with some files replaced. In the second case an example that does not
    /// fit counts too: it was written for a file that is now replaced.
    pub fn first_edits<'r>(&'r self, other: &Registry, events: &[&'r Event]) -> Vec<&'r Contract> {
        let (reach, lock) = (Reach::new(other), &self.contents.lock);
        let baseline =
            Baseline { registry: other, reach: &reach, only: None, lock, earlier: None, source: String::new() };
        let errors = other.contents.findings.iter().filter(|it| it.level == Level::Error && !it.spares_format_1);
        let faulty: HashSet<_> =
            errors.filter(|_| !std::ptr::eq(self, other)).filter_map(|it| it.contract.as_ref()).collect();
        let is_edited = |contract: &&Contract| {
            let Some(published) = lock.get(contract) else { return false };
            let there = other.event(&contract.id).and_then(|event| event.version(&contract.version));
            faulty.contains(&(contract.id.clone(), contract.version.clone()))
                || there.is_none_or(|there| !baseline.is_intact(there, published))
        };
        parallel::map(events, &|event| event.versions().iter().find(is_edited)).into_iter().flatten().collect()
    }

    /// Whether the lock records a type's file with this text, prose aside. `None` if it does not have the type.
    pub fn is_published_as(&self, shared: &SharedType, text: &str) -> Option<bool> {
        let lock = &self.contents.lock;
        Some(*lock.types.get(&shared.path)? == text_digest(&shared.path, text, lock.format))
    }

    /// The errors about steps between versions that their policy refuses.
    pub fn refused_steps(&self) -> Vec<Finding> {
        let reach = Reach::new(self);
        let mut findings = in_batches(self.events(), &|events| compatibility::check(self, &reach, events).0);
        findings.retain(|finding| finding.level == Level::Error);
        findings
    }
}

impl Baseline<'_, '_> {
    fn is_intact(&self, contract: &Contract, published: &Published) -> bool {
        let is_error = |finding: Finding| finding.level == Level::Error && !finding.spares_format_1;
        contract.is_sound
            && (published.digest.is_empty() || self.edit(contract, published).is_none())
            && self.changed_keys(contract, published).is_none()
            && self.changed_channels(contract, published).is_none()
            && !self.renamed(contract, published).is_some_and(is_error)
    }
}
