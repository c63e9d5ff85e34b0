//! The published versions: `evolvent.lock`, or the registry at an earlier commit.

mod digest;
mod file;

use std::collections::BTreeMap;

pub(crate) use digest::{prepare_digests, type_digest};
use evolvent_schema::{Model, Place};
use semver::Version;

use crate::load::Contents;
use crate::sources::Sources;
use crate::{Contract, Error, LOCK_FILE, Registry, Report, Standard, Status};

/// What was published, as far as it may not change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lock {
    /// It is part of the wire names.
    pub namespace: Option<String>,
    pub versions: BTreeMap<(String, Version), Published>,
    /// A digest of each shared type's file. It only serves to say where a change of meaning came from.
    pub types: BTreeMap<String, String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Published {
    pub status: Status,
    /// Empty where the payload could not be read.
    pub digest: String,
    /// The names that the contract pins, by their key in it.
    pub names: BTreeMap<String, String>,
    /// Where the lock records it.
    pub place: Place,
}

impl Lock {
    /// Every version in `contents` that is not a draft.
    pub fn of(contents: &Contents, model: &Model, sources: &Sources) -> Lock {
        let contracts = contents.events.iter().flat_map(|event| event.versions());
        let contracts: Vec<&Contract> = contracts.filter(|contract| contract.status != Status::Draft).collect();
        prepare_digests(model, &contracts);
        let versions = contracts.into_iter().map(|contract| {
            let digest = if contract.is_sound { contract.digest(model).to_owned() } else { String::new() };
            let published =
                Published { status: contract.status, digest, names: pinned_names(contract), place: Place::default() };
            ((contract.id.clone(), contract.version.clone()), published)
        });
        let types = contents.types.iter().map(|shared| (shared.path.clone(), type_digest(sources, shared)));
        Lock { namespace: contents.settings.namespace.clone(), versions: versions.collect(), types: types.collect() }
    }
}

/// The names that programs depend on, and that the contract gives itself.
pub(crate) fn pinned_names(contract: &Contract) -> BTreeMap<String, String> {
    let wire = Standard::ALL.iter().filter_map(|it| Some((format!("wire.{it}"), contract.wire.get(*it)?.to_owned())));
    wire.chain(contract.rust_name.clone().map(|name| ("rust_name".to_owned(), name))).collect()
}

/// What publishing would change in `evolvent.lock`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Publication<'r> {
    /// The versions that the lock does not have yet.
    pub added: Vec<&'r Contract>,
    /// The versions whose status moved on, or that pin a further name.
    pub updated: Vec<&'r Contract>,
    /// What the check found: nothing that is an error.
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

    /// Writes the lock, and says whether its text changed.
    pub fn write(&self) -> Result<bool, Error> {
        crate::text::write_if_changed(&self.registry.root().join(LOCK_FILE), self.text().as_bytes())
    }
}

impl Registry {
    /// Prepares to publish every version that is not a draft. A registry that fails its check gives the
    /// findings, so what is published once is never recorded anew.
    pub fn publication(&self) -> Result<Publication<'_>, Report> {
        let report = self.check();
        if report.has_errors() {
            return Err(report);
        }
        let lock = Lock::of(&self.contents, &self.model, &self.sources);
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

impl Lock {
    pub fn get(&self, contract: &Contract) -> Option<&Published> {
        self.versions.get(&(contract.id.clone(), contract.version.clone()))
    }
}
