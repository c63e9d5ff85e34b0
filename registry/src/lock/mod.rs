//! The published versions: `evolvent.lock`, or the registry at an earlier commit.

mod digest;
mod file;
mod publication;

use std::collections::BTreeMap;

pub(crate) use digest::{prepare_digests, type_digest};
use evolvent_schema::{Model, Place};
pub use publication::Publication;
use semver::Version;

use crate::load::Contents;
use crate::sources::Sources;
use crate::{Contract, Standard, Status};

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
        let mut lock = Lock { namespace: contents.settings.namespace.clone(), ..Lock::default() };
        lock.versions.extend(versions);
        lock.types.extend(types);
        lock
    }
}

/// The names that programs depend on, and that the contract gives itself.
pub(crate) fn pinned_names(contract: &Contract) -> BTreeMap<String, String> {
    let wire = Standard::ALL.iter().filter_map(|it| Some((format!("wire.{it}"), contract.wire.get(*it)?.to_owned())));
    let mut names = BTreeMap::new();
    names.extend(wire.chain(contract.rust_name.clone().map(|name| ("rust_name".to_owned(), name))));
    names
}
