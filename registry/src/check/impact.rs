//! Which services and contracts a finding affects.

use std::collections::HashMap;
use std::sync::OnceLock;

use evolvent_schema::FileId;

use crate::{Contract, Finding, Registry, Service, Usage};

/// Points a finding at a key of the contract, and names the services that it affects.
pub(super) fn at_key(registry: &Registry, contract: &Contract, pointer: &str, finding: Finding) -> Finding {
    name_services(registry, contract, finding.at(registry.locate(contract.place_of(pointer))).about(contract))
}

impl Registry {
    /// Whether the range matches any version in the contract's major.
    pub fn uses_major_of(&self, usage: &Usage, contract: &Contract) -> bool {
        let versions = self.event(&contract.id).map_or(&[][..], |event| event.versions());
        versions.iter().any(|it| it.major() == contract.major() && usage.matches(it))
    }
}

/// The ids of the services that consume or produce the major of any of the contracts, sorted.
pub(crate) fn users_of_majors(registry: &Registry, contracts: &[&Contract]) -> Vec<String> {
    let is_affected = |usage| contracts.iter().any(|contract| registry.uses_major_of(usage, contract));
    let users = registry.services().iter().filter(|it| it.produces.iter().chain(&it.consumes).any(is_affected));
    let mut ids: Vec<String> = users.map(|service| service.id.clone()).collect();
    ids.sort();
    ids
}

/// Adds the services that consume or produce any version in the contract's major, and its channels.
pub(crate) fn name_services(registry: &Registry, contract: &Contract, mut finding: Finding) -> Finding {
    let mut name = |lead: &str, users: Vec<(&Service, &Usage)>| {
        let affected: Vec<_> = users.into_iter().filter(|(_, usage)| registry.uses_major_of(usage, contract)).collect();
        let named: Vec<String> =
            affected.iter().map(|(service, usage)| format!("{} ({})", service.id, usage.range)).collect();
        if !named.is_empty() {
            finding.notes.push(format!("{lead}: {}", named.join(", ")));
        }
        finding.services.extend(affected.iter().map(|(service, _)| service.id.clone()));
    };
    name("read by", registry.consumers(&contract.id));
    name("written by", registry.producers(&contract.id));
    if !contract.channels.is_empty() {
        finding.notes.push(format!("sent on: {}", contract.channels.join(", ")));
    }
    finding.services.sort();
    finding.services.dedup();
    finding
}

/// An index from each shared type to the contracts that use it, directly or not. It is built on first use.
pub(crate) struct Reach<'r> {
    registry: &'r Registry,
    users: OnceLock<HashMap<FileId, Vec<&'r Contract>>>,
}

impl<'r> Reach<'r> {
    pub fn new(registry: &'r Registry) -> Reach<'r> {
        Reach { registry, users: OnceLock::new() }
    }

    pub fn users_of(&self, file: FileId) -> &[&'r Contract] {
        let users = self.users.get_or_init(|| {
            let mut users: HashMap<FileId, Vec<&Contract>> = HashMap::new();
            for contract in self.registry.contracts() {
                for shared in self.registry.types_used_by(contract.payload) {
                    users.entry(shared.file).or_default().push(contract);
                }
            }
            users
        });
        users.get(&file).map_or(&[], Vec::as_slice)
    }

    /// If `file` is a shared type, a note that lists the contracts that use it.
    pub fn note(&self, file: FileId) -> Option<String> {
        let shared = self.registry.type_in(file)?;
        let users = Some(self.users_of(file)).filter(|users| !users.is_empty())?;
        Some(format!("{} reaches: {}", shared.path, listed(users)))
    }
}

/// Formats sorted contracts as "a.b 1.0.0, 1.1.0; c.d 1.0.0".
pub(crate) fn listed(contracts: &[&Contract]) -> String {
    let events = contracts.chunk_by(|left, right| left.id == right.id).map(|versions| {
        let numbers: Vec<String> = versions.iter().map(|contract| contract.version.to_string()).collect();
        format!("{} {}", versions[0].id, numbers.join(", "))
    });
    events.collect::<Vec<_>>().join("; ")
}
