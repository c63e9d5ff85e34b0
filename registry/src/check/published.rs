//! Checks that published versions are unchanged, compared with the lock or with an earlier commit.

use std::collections::{BTreeMap, HashMap, HashSet};

use evolvent_schema::Place;
use evolvent_schema::changes::{Bump, Differ};
use semver::Version;

use super::impact::{Reach, at_key, listed, name_services};
use crate::contents::Contents;
use crate::lock::{Lock, Published, pinned_names, prepare_digests, type_digest};
use crate::wire::implied_name;
use crate::{Comparison, Contract, Finding, LOCK_FILE, Registry, SharedType, Standard, Status};

/// The lock stores only a digest, so it cannot show what changed.
const SEE_THE_CHANGE: &str = "`evolvent check --against HEAD` shows an uncommitted edit";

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
        let lock = contents.to_lock(&registry.model, &registry.sources);
        let source = format!("at {reference}");
        Baseline { registry, reach, only, lock: &lock, earlier: Some(contents), source }.check(&mut reported, findings);
    }
    let source = format!("in {LOCK_FILE}");
    Baseline { registry, reach, only, lock: &registry.contents.lock, earlier: None, source }
        .check(&mut reported, findings);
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
        let mut changed = Vec::new();
        let wanted = self.lock.versions.iter().filter(|((id, _), _)| self.only.is_none_or(|only| only == id));
        let current = |id: &str, version| self.registry.event(id)?.version(version);
        let present: Vec<&Contract> = wanted.clone().filter_map(|((id, version), _)| current(id, version)).collect();
        prepare_digests(&self.registry.model, &present);
        for ((id, version), published) in wanted {
            let mut is_new = |rule| reported.insert((rule, id.clone(), version.clone()));
            let Some(contract) = current(id, version) else {
                if !self.registry.contents.incomplete.contains(id) && is_new("published-deleted") {
                    findings.push(self.deleted(id, version, published));
                }
                continue;
            };
            let faults = [self.status(contract, published), self.names(contract, published)];
            findings.extend(faults.into_iter().flatten().filter(|finding| is_new(finding.rule)));
            let is_comparable = contract.is_sound && !published.digest.is_empty();
            if is_comparable && published.digest != contract.digest(&self.registry.model) && is_new("published-changed")
            {
                changed.push(contract);
            }
        }
        self.changed(&changed, findings);
        if !findings.iter().any(|finding| finding.rule == "namespace-changed") {
            findings.extend(self.namespace(&present));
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
        .help("restore the file, and retire the version with `status: deprecated`, then `status: removed`");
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

    /// Reports a changed or removed name. Adding one is allowed, so that a published event can adopt another standard.
    fn names(&self, contract: &Contract, published: &Published) -> Option<Finding> {
        let now = pinned_names(contract);
        let (key, name) =
            published.names.iter().find(|(key, name)| contract.is_sound && now.get(*key) != Some(name))?;
        let message = format!("{contract} is published {} with `{key}: {name}`", self.source);
        let help = "restore the name, and give the new one to the next major";
        let pointer = format!("/{}", key.replace('.', "/"));
        Some(at_key(self.registry, contract, &pointer, Finding::error("published-renamed", message).help(help)))
    }

    /// Reports a change of namespace that would change the wire type of a published version.
    fn namespace(&self, contracts: &[&Contract]) -> Option<Finding> {
        let settings = self.registry.settings();
        let are_known = self.earlier.is_none_or(|earlier| earlier.settings_outline.is_some());
        let is_changed = are_known && settings.namespace != self.lock.namespace;
        let outline = self.registry.contents.settings_outline.as_ref().filter(|_| is_changed)?;
        let standards = || [Standard::CloudEvents].iter().chain(&settings.standards).copied();
        let mut uses = contracts.iter().flat_map(|contract| standards().map(move |standard| (contract, standard)));
        uses.find_map(|(contract, standard)| {
            let before = implied_name(self.lock.namespace.as_deref(), &contract.id, standard);
            let now = settings.wire_name(contract, standard);
            (contract.wire.get(standard).is_none() && before != now).then(|| {
                Finding::error(
                    "namespace-changed",
                    format!("this namespace renames events that are published {}", self.source),
                )
                .at(self.registry.locate(outline.get("namespace").unwrap_or(outline).place))
                .label(format!("the {} type of {contract} was `{before}`, and is now `{now}`", standard.title()))
                .help("restore it, or give each published version its old name under `wire`")
            })
        })
    }

    /// Reports changed payloads. An edit to a shared type gets one finding, which lists the affected contracts.
    fn changed(&self, contracts: &[&Contract], findings: &mut Vec<Finding>) {
        let mut is_edited = HashMap::new();
        let mut by_type: BTreeMap<&str, (&SharedType, Vec<&Contract>)> = BTreeMap::new();
        for &contract in contracts {
            let mut edited = self.registry.types_used_by(contract.payload);
            edited.retain(|shared| *is_edited.entry(shared.file).or_insert_with(|| self.is_edited(shared)));
            for shared in &edited {
                by_type.entry(&shared.path).or_insert((shared, Vec::new())).1.push(contract);
            }
            if edited.is_empty() {
                findings.push(self.changed_contract(contract));
            }
        }
        findings.extend(by_type.values().map(|(shared, users)| self.changed_type(shared, users)));
    }

    fn is_edited(&self, shared: &SharedType) -> bool {
        self.lock.types.get(&shared.path).is_some_and(|digest| *digest != type_digest(&self.registry.sources, shared))
    }

    fn changed_contract(&self, contract: &Contract) -> Finding {
        let message = format!("{contract} is published {}, but its payload has changed", self.source);
        let finding = self.pointing_at_change(message, contract, contract.place_of("/payload")).about(contract);
        let help =
            format!("undo the edit, and make it in a new version: `evolvent bump {} minor`, or `major`", contract.id);
        name_services(self.registry, contract, finding).help(help)
    }

    fn changed_type(&self, shared: &SharedType, contracts: &[&Contract]) -> Finding {
        let message = format!("{} was edited, which changes versions that are published {}", shared.path, self.source);
        let mut finding = self.pointing_at_change(message, contracts[0], self.registry.model[shared.schema].place);
        finding.notes.push(format!("it changes: {}", listed(contracts)));
        finding
            .notes
            .extend(self.reach.note(shared.file).filter(|_| self.reach.users_of(shared.file).len() > contracts.len()));
        let affected = contracts.iter().map(|contract| name_services(self.registry, contract, Finding::error("", "")));
        finding.services = affected.flat_map(|finding| finding.services).collect();
        finding.services.sort();
        finding.services.dedup();
        finding.notes.extend(
            (!finding.services.is_empty()).then(|| format!("read or written by: {}", finding.services.join(", "))),
        );
        finding.help("undo the edit, put the new form in a new file, and refer to that from new versions")
    }

    /// Points at the most severe change in the file of `whole`. Without the old schema, points at `whole` itself.
    fn pointing_at_change(&self, message: String, contract: &Contract, whole: Place) -> Finding {
        let changes = self.old(&contract.id, &contract.version).map(|old| {
            Comparison::of_schemas(&mut Differ::new(&self.registry.model), old.side(), contract.side(), whole).changes
        });
        let weighty = changes.into_iter().flatten().filter(|change| change.bump > Bump::Patch).rev();
        let Some(change) = weighty.max_by_key(|change| (change.place.file == whole.file, change.bump)) else {
            let finding = Finding {
                label: self.earlier.is_none().then(|| SEE_THE_CHANGE.to_owned()),
                ..Finding::error("published-changed", message)
            };
            return finding.at(self.registry.locate(whole));
        };
        let at = self.registry.locate(if change.place.file == whole.file { change.place } else { whole });
        Finding { rule: "published-changed", ..change.to_finding(message, "published", "edited").at(at) }
    }
}
