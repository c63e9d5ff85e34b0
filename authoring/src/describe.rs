//! The data that `evolvent list` and `evolvent show` print.

use evolvent_registry::{Contract, Event, Registry, Service, Usage};
use evolvent_schema::Located;

use crate::layout::arrange_schema;
use crate::tree::{Tree, empty, list, object, text};

/// An event's latest version with its name and status, all of its versions, and the services that use any.
pub fn overview(registry: &Registry, event: &Event) -> Located {
    let latest = event.latest();
    let mut overview = identity(latest);
    overview.set_some("name", latest.name.as_ref().map(text));
    overview.set_some("owner", latest.owner.as_ref().map(text));
    overview.set("versions", versions(event));
    overview.set("producers", services(registry.producers(event.id()), |_| true));
    overview.set("consumers", services(registry.consumers(event.id()), |_| true));
    overview
}

/// All that a contract declares, with its file, its services, and its payload as a self-contained schema.
pub fn describe(registry: &Registry, contract: &Contract) -> Located {
    let mut description = identity(contract);
    let mut declared = declared_keys(registry, contract);
    let examples = declared.remove("examples");
    for entry in declared.entries() {
        description.set_some(&entry.key, description.get(&entry.key).is_none().then(|| entry.value.clone()));
    }
    description.set("file", text(&contract.path));
    description.set_some("versions", registry.event(&contract.id).map(versions));
    description.set("producers", services(registry.producers(&contract.id), |usage| usage.matches(contract)));
    description.set("consumers", services(registry.consumers(&contract.id), |usage| usage.matches(contract)));
    description.set("types", list(registry.types_used_by(contract.payload).iter().map(|shared| text(&shared.path))));
    let mut payload = registry.model().bundle_ordered(contract.payload);
    arrange_schema(&mut payload);
    payload.remove("$schema");
    description.set("payload", payload);
    description.set_some("examples", examples);
    description
}

/// The keys of a contract's file except the payload, including custom `x-` keys.
pub(super) fn declared_keys(registry: &Registry, contract: &Contract) -> Located {
    let mut keys = registry.reparse(contract.file()).unwrap_or_else(empty);
    keys.remove("payload");
    keys.remove("$schema");
    keys
}

fn identity(contract: &Contract) -> Located {
    object([
        ("id", text(&contract.id)),
        ("version", text(contract.version.to_string())),
        ("status", text(contract.status.name())),
    ])
}

fn versions(event: &Event) -> Located {
    let version =
        |it: &Contract| object([("version", text(it.version.to_string())), ("status", text(it.status.name()))]);
    list(event.versions().iter().map(version))
}

fn services(usages: Vec<(&Service, &Usage)>, counts: impl Fn(&Usage) -> bool) -> Located {
    let mut ids: Vec<&str> =
        usages.into_iter().filter(|(_, usage)| counts(usage)).map(|(service, _)| service.id.as_str()).collect();
    ids.dedup();
    list(ids.into_iter().map(text))
}
