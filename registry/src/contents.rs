//! The result of loading a registry's folder.

use std::collections::HashSet;

use evolvent_schema::{FileId, Located, Model, Place};

use crate::lock::{Lock, Published, pinned_names, prepare_digests, type_digest};
use crate::sources::Sources;
use crate::{Contract, Event, Finding, Service, Settings, SharedType, Status};

/// Everything loaded from a registry's folder, on disk or at one commit.
#[derive(Debug, Default)]
pub(crate) struct Contents {
    pub settings: Settings,
    /// The parsed settings file, kept for source positions. `None` if the settings could not be read.
    pub settings_outline: Option<Located>,
    pub events: Vec<Event>,
    pub types: Vec<SharedType>,
    pub services: Vec<Service>,
    pub lock: Lock,
    /// The ids of events with a version that failed to load. Checks do not report anything as missing from these.
    pub incomplete: HashSet<String>,
    pub files: Vec<FileId>,
    pub findings: Vec<Finding>,
}

impl Contents {
    pub fn event(&self, id: &str) -> Option<&Event> {
        self.events.binary_search_by(|event| event.id().cmp(id)).ok().map(|index| &self.events[index])
    }

    /// A lock that records every version that is not a draft.
    pub fn to_lock(&self, model: &Model, sources: &Sources) -> Lock {
        let contracts = self.events.iter().flat_map(|event| event.versions());
        let contracts: Vec<&Contract> = contracts.filter(|contract| contract.status != Status::Draft).collect();
        prepare_digests(model, &contracts);
        let versions = contracts.into_iter().map(|contract| {
            let digest = if contract.is_sound { contract.digest(model).to_owned() } else { String::new() };
            let published =
                Published { status: contract.status, digest, names: pinned_names(contract), place: Place::default() };
            ((contract.id.clone(), contract.version.clone()), published)
        });
        let types = self.types.iter().map(|shared| (shared.path.clone(), type_digest(sources, shared)));
        Lock { namespace: self.settings.namespace.clone(), versions: versions.collect(), types: types.collect() }
    }
}
