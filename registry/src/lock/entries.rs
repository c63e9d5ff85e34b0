//! What the lock records.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use evolvent_schema::{Model, Place};
use semver::Version;

use super::definition::Definition;
use crate::{ChannelNames, Contract, Edition, Language, Standard, Status};

/// What the key of a portable shared name starts with in the file, so that a merge cannot mistake it for Rust's.
pub(super) const PORTABLE_PREFIX: &str = "types.";

/// The format of a lock file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    /// It has only a digest of each payload, and the names that contracts give.
    One,
    /// It has each version's interface.
    #[default]
    Two,
}

/// The parts of the published versions that must not change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lock {
    pub format: Format,
    /// Recorded because wire types are derived from it.
    pub namespace: Option<String>,
    /// The standards that the settings list. An event's name in these may not change.
    pub standards: Vec<Standard>,
    pub versions: BTreeMap<(String, Version), Published>,
    /// The digest of each shared type's file. It is used only to tell which file caused a payload to change.
    pub types: BTreeMap<String, String>,
    /// The files of shared types in whose names an `@` starts no version.
    pub unversioned_types: Vec<String>,
    /// The owner of each name in the Rust module of shared types: a file, and a digest of the type's keys.
    pub shared_rust_names: BTreeMap<String, String>,
    /// The same for TypeScript and Python.
    pub shared_portable_names: BTreeMap<String, String>,
    /// The shared names that only one side of a merge has. The other side may have given them up.
    pub unsettled_names: BTreeSet<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Published {
    pub status: Status,
    /// The digest of what the payload's schema accepts. Empty where the payload could not be read.
    pub digest: String,
    /// The contract's explicit names, by key: `rust_name`, `wire.mega` and so on.
    pub names: BTreeMap<String, String>,
    /// The subject, the keys and the payload type, by their key in a contract.
    pub keys: BTreeMap<String, String>,
    pub channels: ChannelNames,
    /// The interface's types, the event's own first. Empty in format 1.
    pub definitions: Vec<Arc<Definition>>,
    /// The types of its portable interface. Empty unless the settings list TypeScript or Python.
    pub portable: Vec<Arc<Definition>>,
    /// The languages that were listed only after it was published.
    pub predates: Vec<Language>,
    /// The edition of `definitions`.
    pub edition: Edition,
    /// Whether a format 1 lock published it, and so the checks of the first release passed it.
    pub is_from_format_1: bool,
    /// The digest that the other side of a merge has for it, where only that side has format 1.
    pub format_1_digest: Option<String>,
    /// The earlier versions that were yanked when it was published.
    pub skips: Vec<Version>,
    /// The position of the entry in the lock.
    pub place: Place,
}

impl Published {
    /// The format of its line. After a merge, one lock can have lines of both.
    pub fn format(&self) -> Format {
        if self.definitions.is_empty() { Format::One } else { Format::Two }
    }

    /// Whether it has the names in this language.
    pub fn records(&self, language: Language) -> bool {
        let types = if language == Language::Rust { &self.definitions } else { &self.portable };
        types.first().is_some_and(|root| root.sections.contains_key(language.name()))
    }

    /// Whether the contract's payload means what it did when it was published.
    pub fn has_payload_of(&self, contract: &Contract, model: &Model) -> bool {
        self.digest == contract.digest(model, self.format())
            && self.format_1_digest.as_ref().is_none_or(|digest| *digest == contract.digest(model, Format::One))
    }
}

impl Lock {
    /// The owner of each name in an edition's module of shared types.
    pub fn shared_names(&self, edition: Edition) -> &BTreeMap<String, String> {
        if edition.is_for_rust() { &self.shared_rust_names } else { &self.shared_portable_names }
    }

    /// Records the owner of a name, given by its key in the file. Returns the name.
    pub(super) fn add_shared_name<'k>(&mut self, key: &'k str, owner: String) -> &'k str {
        let (names, name) = match key.strip_prefix(PORTABLE_PREFIX) {
            Some(name) => (&mut self.shared_portable_names, name),
            None => (&mut self.shared_rust_names, key),
        };
        names.insert(name.to_owned(), owner);
        name
    }

    pub fn get(&self, contract: &Contract) -> Option<&Published> {
        self.versions.get(&(contract.id.clone(), contract.version.clone()))
    }
}

/// The names that the contract sets explicitly and that programs depend on: `wire` and `rust_name`.
pub(crate) fn pinned_names(contract: &Contract) -> BTreeMap<String, String> {
    let wire = Standard::ALL.iter().filter_map(|it| Some((format!("wire.{it}"), contract.wire.get(*it)?.to_owned())));
    wire.chain(contract.rust_name.clone().map(|name| ("rust_name".to_owned(), name))).collect()
}
