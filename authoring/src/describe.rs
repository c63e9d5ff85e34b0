//! The data that `evolvent list` and `evolvent show` print.

use std::collections::HashSet;

use evolvent_registry::{Contract, Event, Registry, Service, Status, Usage};
use evolvent_schema::Located;

use crate::layout::arrange_schema;
use crate::tree::{Tree, empty, list, object, text};

/// An event's latest version with its name and status, all of its versions, and the services and channels of any.
pub fn overview(registry: &Registry, event: &Event) -> Located {
    let latest = event.latest();
    let mut overview = identity(latest);
    overview.set_some("name", latest.name.as_ref().map(text));
    overview.set_some("owner", latest.owner.as_ref().map(text));
    overview.set_some("yanked", latest.yanked.as_ref().map(text));
    overview.set("versions", versions(event));
    overview.set("producers", services(registry.producers(event.id()), |_| true));
    overview.set("consumers", services(registry.consumers(event.id()), |_| true));
    overview.set("channels", channels(event));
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
    description.set("channels", list(contract.channels.iter().map(text)));
    description.set_some("channel_files", channel_files(registry, contract));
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
    let version = |it: &Contract| {
        let mut version = object([("version", text(it.version.to_string())), ("status", text(it.status.name()))]);
        version.set_some("yanked", it.yanked.as_ref().map(text));
        version
    };
    list(event.versions().iter().map(version))
}

/// The channels of the versions that are still sent, the newest version's first.
fn channels(event: &Event) -> Located {
    let mut seen = HashSet::new();
    let sent = event.versions().iter().rev().filter(|it| it.status != Status::Removed);
    list(sent.flat_map(|it| it.channels.iter()).filter(|name| seen.insert(*name)).map(text))
}

/// What the files of the contract's channels declare, by name.
fn channel_files(registry: &Registry, contract: &Contract) -> Option<Located> {
    let mut files = empty();
    for channel in contract.channels.iter().filter_map(|name| registry.channel(name)) {
        let mut file = object([("file", text(&channel.path))]);
        file.set_some("protocol", channel.protocol.as_ref().map(text));
        file.set_some("envelope", channel.envelope.map(|standard| text(standard.name())));
        file.set_some("description", channel.description.as_ref().map(text));
        files.set(&channel.name, file);
    }
    (!files.entries().is_empty()).then_some(files)
}

fn services(usages: Vec<(&Service, &Usage)>, counts: impl Fn(&Usage) -> bool) -> Located {
    let mut ids: Vec<&str> =
        usages.into_iter().filter(|(_, usage)| counts(usage)).map(|(service, _)| service.id.as_str()).collect();
    ids.dedup();
    list(ids.into_iter().map(text))
}
