//! Publishing: recording the current versions in `evolvent.lock`.

use crate::event::preferred;
use crate::interface::rust::Shared;
use crate::lock::{Format, Lock, UNMERGED, pinned_names};
use crate::{Contract, Edition, Error, Event, LOCK_FILE, Language, Registry, Report, Status};

/// What publishing would change in `evolvent.lock`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Publication<'r> {
    /// The versions that the lock does not have yet.
    pub added: Vec<&'r Contract>,
    /// The versions that have a new status, channel, `wire` name or `rust_name`.
    pub updated: Vec<&'r Contract>,
    /// The findings of the check, none of which is an error.
    pub report: Report,
    registry: &'r Registry,
    lock: Lock,
}

impl Publication<'_> {
    /// Whether the lock already records every version as it is.
    pub fn is_current(&self) -> bool {
        self.added.is_empty() && self.updated.is_empty() && !self.mends() && self.new_edition().is_none()
    }

    /// Whether the lock on disk has conflict markers or a repeated line, which writing it removes.
    pub fn mends(&self) -> bool {
        self.registry.contents.findings.iter().any(|finding| finding.rule == UNMERGED)
    }

    /// Whether the lock on disk has format 1, which writing it replaces.
    pub fn migrates(&self) -> bool {
        self.registry.contents.lock.format == Format::One
    }

    /// The listed languages whose names the lock on disk lacks for some version, and which writing it adds.
    pub fn new_languages(&self) -> Vec<Language> {
        let published = || self.registry.contents.lock.versions.values();
        self.registry
            .settings()
            .portable_languages()
            .filter(|language| published().any(|it| !it.records(*language)))
            .collect()
    }

    /// The edition of the settings, if the lock on disk has some version in another.
    pub fn new_edition(&self) -> Option<Edition> {
        let edition = self.registry.settings().edition;
        self.registry.contents.lock.versions.values().any(|it| it.edition != edition).then_some(edition)
    }

    /// The text of the new lock.
    pub fn text(&self) -> String {
        self.lock.to_text()
    }

    /// Writes the lock, and returns whether its text changed.
    pub fn write(&self) -> Result<bool, Error> {
        Ok(crate::text::write_if_changed(&self.registry.root().join(LOCK_FILE), self.text().as_bytes())?)
    }
}

impl Registry {
    /// Prepares to publish every version that is not a draft. Fails with the findings if the check fails, so an edited
    /// published version can never overwrite its entry.
    pub fn publication(&self) -> Result<Publication<'_>, Report> {
        let mut report = self.check();
        report.findings.retain(|finding| finding.rule != UNMERGED);
        if report.has_errors() {
            return Err(report);
        }
        let mut lock = self.contents.to_lock(self.scope());
        let shared_names = |edition| {
            let newest = self.events().iter().flat_map(Event::majors).filter_map(|major| preferred(major.iter()));
            let generated =
                newest.filter(|it| !it.is_yanked() && matches!(it.status, Status::Stable | Status::Deprecated));
            Shared::of(self, edition, generated).owners
        };
        if self.settings().lists(Language::Rust) {
            lock.shared_rust_names = shared_names(self.settings().edition);
        }
        if self.settings().portable_languages().next().is_some() {
            lock.shared_portable_names = shared_names(Edition::Portable);
        }
        let (mut added, mut updated) = (Vec::new(), Vec::new());
        for contract in self.contracts().filter(|contract| contract.status != Status::Draft) {
            match self.contents.lock.get(contract) {
                None => added.push(contract),
                Some(old) if old.status != contract.status || old.names != pinned_names(contract) => {
                    updated.push(contract)
                }
                Some(old) if old.channels != contract.channels => updated.push(contract),
                Some(_) => {}
            }
        }
        Ok(Publication { added, updated, report, registry: self, lock })
    }

    /// Whether the lock records this version.
    pub fn is_published(&self, contract: &Contract) -> bool {
        self.contents.lock.get(contract).is_some()
    }

    /// Whether a format 1 lock published this version. An error that the first release did not report is then a warning.
    pub(crate) fn is_published_by_format_1(&self, contract: &Contract) -> bool {
        self.contents.lock.get(contract).is_some_and(|published| published.is_from_format_1)
    }
}
