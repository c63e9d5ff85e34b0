//! Publishing: recording the current versions in `evolvent.lock`.

use crate::lock::{Lock, pinned_names};
use crate::{Contract, Error, LOCK_FILE, Registry, Report, Status};

/// What publishing would change in `evolvent.lock`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Publication<'r> {
    /// The versions that the lock does not have yet.
    pub added: Vec<&'r Contract>,
    /// The versions that have a new status, or a new `wire` name or `rust_name`.
    pub updated: Vec<&'r Contract>,
    /// The findings of the check, none of which is an error.
    pub report: Report,
    registry: &'r Registry,
    lock: Lock,
}

impl Publication<'_> {
    /// Whether the lock already records every version as it is.
    pub fn is_current(&self) -> bool {
        self.added.is_empty() && self.updated.is_empty()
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
        let report = self.check();
        if report.has_errors() {
            return Err(report);
        }
        let lock = self.contents.to_lock(&self.model, &self.sources);
        let (mut added, mut updated) = (Vec::new(), Vec::new());
        for contract in self.contracts().filter(|contract| contract.status != Status::Draft) {
            match self.contents.lock.get(contract) {
                None => added.push(contract),
                Some(old) if old.status != contract.status || old.names != pinned_names(contract) => {
                    updated.push(contract)
                }
                Some(_) => {}
            }
        }
        Ok(Publication { added, updated, report, registry: self, lock })
    }

    /// Whether the lock records this version.
    pub fn is_published(&self, contract: &Contract) -> bool {
        self.contents.lock.get(contract).is_some()
    }
}
