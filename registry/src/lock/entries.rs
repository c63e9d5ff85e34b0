//! What the lock records.

use std::collections::BTreeMap;

use evolvent_schema::Place;
use semver::Version;

use crate::{Contract, Standard, Status};

/// The parts of the published versions that must not change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lock {
    /// Recorded because wire types are derived from it.
    pub namespace: Option<String>,
    pub versions: BTreeMap<(String, Version), Published>,
    /// The digest of each shared type's file. It is used only to tell which file caused a payload to change.
    pub types: BTreeMap<String, String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Published {
    pub status: Status,
    /// Empty where the payload could not be read.
    pub digest: String,
    /// The contract's explicit names, by key: `rust_name`, `wire.mega` and so on.
    pub names: BTreeMap<String, String>,
    /// The position of the entry in the lock.
    pub place: Place,
}

impl Lock {
    pub fn get(&self, contract: &Contract) -> Option<&Published> {
        self.versions.get(&(contract.id.clone(), contract.version.clone()))
    }
}

/// The names that the contract sets explicitly and that programs depend on: `wire` and `rust_name`.
pub(crate) fn pinned_names(contract: &Contract) -> BTreeMap<String, String> {
    let wire = Standard::ALL.iter().filter_map(|it| Some((format!("wire.{it}"), contract.wire.get(*it)?.to_owned())));
    wire.chain(contract.rust_name.clone().map(|name| ("rust_name".to_owned(), name))).collect()
}
