//! Checks that published versions are unchanged, compared with the lock or with an earlier commit.

mod channels;
mod declared;
mod editions;
mod edits;
mod payload;
mod rust;

use std::collections::HashSet;

use semver::Version;

use super::impact::{Reach, at_key};
use crate::contents::Contents;
use crate::lock::{Lock, Published};
use crate::parallel::in_batches;
use crate::{Contract, Finding, LOCK_FILE, Language, Registry, Status};

pub(super) fn check(
    registry: &Registry,
    commit: Option<(&str, &Contents)>,
    only: Option<&str>,
    reach: &Reach<'_>,
    findings: &mut Vec<Finding>,
) {
    let mut reported = HashSet::new();
    // The commit is checked first: it has the old schemas, so its finding about the same edit is more detailed.
    if let Some((reference, contents)) = commit {
        if contents.files.is_empty() {
            let finding = Finding::warning("nothing-to-compare", format!("{reference} has no registry in this folder"));
            findings.push(finding.help("that is expected only in the change that adds the registry, or moves it"));
        }
        let lock = contents.to_lock(contents.scope(&registry.model, &registry.sources));
        let source = format!("at {reference}");
        Baseline { registry, reach, only, lock: &lock, earlier: Some(contents), source }.check(&mut reported, findings);
    }
    let source = format!("in {LOCK_FILE}");
    let baseline = Baseline { registry, reach, only, lock: &registry.contents.lock, earlier: None, source };
    baseline.check(&mut reported, findings);
    // Against a commit, the comparison of the settings shows this.
    if commit.is_none() && only.is_none() {
        findings.extend(Language::ALL.into_iter().filter_map(|language| baseline.dropped_language(language)));
    }
}

struct Baseline<'a, 'r> {
    registry: &'a Registry,
    reach: &'a Reach<'r>,
    /// If set, only this event is checked.
    only: Option<&'a str>,
    lock: &'a Lock,
    earlier: Option<&'a Contents>,
    /// Names the baseline in messages: `at <commit>` or `in evolvent.lock`.
    source: String,
}

impl Baseline<'_, '_> {
    fn check(&self, reported: &mut HashSet<(&'static str, String, Version)>, findings: &mut Vec<Finding>) {
        let mut is_new = |rule, id: &str, version: &Version| reported.insert((rule, id.to_owned(), version.clone()));
        let mut present = Vec::new();
        for ((id, version), published) in &self.lock.versions {
            match self.registry.event(id).and_then(|event| event.version(version)) {
                _ if self.only.is_some_and(|only| only != id) => {}
                Some(contract) => present.push((contract, published)),
                None if self.registry.contents.incomplete.contains(id) => {}
                None if is_new("published-deleted", id, version) => findings.push(self.deleted(id, version, published)),
                None => {}
            }
        }
        for &(contract, published) in &present {
            let faults = self.status(contract, published).into_iter().chain(self.renamed(contract, published));
            findings.extend(faults.filter(|finding| is_new(finding.rule, &contract.id, &contract.version)));
        }
        findings.extend(
            self.first_channels()
                .filter(|it| it.contract.as_ref().is_some_and(|(id, version)| is_new(it.rule, id, version))),
        );
        let namespace = self.namespace(&present);
        let is_namespace_changed = namespace.is_some();
        if !findings.iter().any(|finding| finding.rule == "namespace-changed") {
            findings.extend(namespace);
        }
        present.retain(|(contract, published)| contract.is_sound && !published.digest.is_empty());
        for &(contract, published) in &present {
            let keys = self.changed_keys(contract, published).or_else(|| self.changed_channels(contract, published));
            findings.extend(keys.filter(|_| is_new("key-changed", &contract.id, &contract.version)));
        }
        let mut edits = in_batches(&present, &|batch| {
            batch.iter().filter_map(|(contract, published)| self.edit(contract, published)).collect()
        });
        // A new name for the event also renames its types, which needs no second finding.
        let is_renamed =
            |contract: &Contract, published| is_namespace_changed || self.rust_name(contract, published).is_some();
        edits.retain(|edit| edit.changes_schema || !is_renamed(edit.contract, edit.published));
        edits.retain(|edit| is_new("published-changed", &edit.contract.id, &edit.contract.version));
        self.report_edits(&edits, findings);
        // Against a commit, the comparison of the settings shows a move.
        if self.earlier.is_none() {
            findings.extend(self.edition_changes(&present));
        }
        // A version that is edited, gone or unreadable takes its shared types with it, and has its own finding.
        let are_intact = present.len() == self.lock.versions.len()
            && !reported.iter().any(|(rule, ..)| *rule == "published-changed");
        if are_intact {
            findings.extend(self.shared_names());
        }
    }

    fn old(&self, id: &str, version: &Version) -> Option<&Contract> {
        self.earlier?.event(id)?.version(version)
    }

    fn deleted(&self, id: &str, version: &Version, published: &Published) -> Finding {
        let mut finding = Finding::error(
            "published-deleted",
            format!("{id} {version} is published {}, but its file is gone", self.source),
        )
        .help("restore the file, and withdraw the version with `yanked: <why>` or retire it with `status: deprecated`");
        finding.location = match self.old(id, version) {
            Some(old) => Some(crate::Location::new(&old.path, 0, 0)),
            None => self.registry.locate(published.place),
        };
        let readers = self.registry.consumers(id).into_iter().filter(|(_, usage)| usage.range.matches(version));
        finding.services = readers.map(|(service, _)| service.id.clone()).collect();
        finding
            .notes
            .extend((!finding.services.is_empty()).then(|| format!("read by: {}", finding.services.join(", "))));
        Finding { contract: Some((id.to_owned(), version.clone())), ..finding }
    }

    fn status(&self, contract: &Contract, published: &Published) -> Option<Finding> {
        let (before, now) = (published.status, contract.status);
        let finding = if now < before && contract.is_sound {
            let message = format!("{contract} is {before} {}, and cannot go back to {now}", self.source);
            Finding::error("status-regressed", message)
                .help(format!("keep `status: {before}`, and publish a new version"))
        } else if (before, now) == (Status::Stable, Status::Removed) {
            let message = format!("{contract} is stable {}, and now removed with no warning", self.source);
            Finding::warning("status-skipped", message)
                .help("publish it as `deprecated` first, so that its users get time to move")
        } else {
            return None;
        };
        Some(at_key(self.registry, contract, "/status", finding))
    }
}
