//! Exports one AsyncAPI 3.0 document, with a channel for each event and an operation for each service that uses it.

use std::collections::HashSet;

use evolvent_registry::{Contract, Finding, Service};
use evolvent_schema::Located;

use super::components::{Components, has_reference};
use super::job::Job;
use crate::constants::{CONTRACT_KEY, EXACT_PAYLOAD_KEY, NOT_CARRIED};
use crate::render::to_json;
use crate::tree::{Tree, empty, list, object, strings, text};

/// An event's versions, with the key of its channel.
type Channel<'c> = (String, &'c [&'c Contract]);

pub(super) fn document(job: &mut Job<'_>) -> Located {
    let contracts = job.contracts.clone();
    let mut keys = HashSet::new();
    let channels: Vec<Channel<'_>> = contracts
        .chunk_by(|left, right| left.id == right.id)
        .map(|versions| (key(&versions[0].id, &mut keys), versions))
        .collect();
    let (mut components, mut messages) = (Components::default(), Vec::new());
    for (channel, versions) in &channels {
        for contract in *versions {
            let key = message_key(channel, contract);
            messages.push((key.clone(), message(job, contract, &key, &mut components)));
        }
    }
    let is_wanted = |service: &&Service| job.options.service.as_ref().is_none_or(|id| *id == service.id);
    let services: Vec<&Service> = job.registry.services().iter().filter(is_wanted).collect();
    let mut keys = HashSet::new();
    let operations: Vec<_> = services.iter().flat_map(|service| operations(service, &channels, &mut keys)).collect();
    let mut document = object([
        ("asyncapi", text("3.0.0")),
        ("info", info(job, &services)),
        ("defaultContentType", text("application/json")),
        ("channels", object(channels.iter().map(|(key, versions)| (key, channel(job, key, versions))))),
        ("operations", object(operations)),
        ("components", object([("messages", object(messages)), ("schemas", object(components.schemas))])),
    ]);
    let described = services
        .iter()
        .map(|it| (&it.id, strings([("name", &it.name), ("description", &it.description), ("owner", &it.owner)])));
    document.set_some("x-services", (!services.is_empty()).then(|| object(described)));
    document
}

/// Turns `name` into a valid AsyncAPI key that is not yet in `taken`.
fn key(name: &str, taken: &mut HashSet<String>) -> String {
    let mut key =
        deunicode::deunicode(name).replace(|it: char| !it.is_ascii_alphanumeric() && !".-_".contains(it), "_");
    while !taken.insert(key.clone()) {
        key.push('_');
    }
    key
}

fn message_key(channel: &str, contract: &Contract) -> String {
    format!("{channel}-{}", contract.version)
}

fn reference(pointer: String) -> Located {
    object([("$ref", text(format!("#/{pointer}")))])
}

fn info(job: &Job<'_>, services: &[&Service]) -> Located {
    let settings = job.registry.settings();
    let (title, description) = match services.first().filter(|_| job.options.service.is_some()) {
        Some(service) => (service.name.as_deref().unwrap_or(&service.id), &service.description),
        None => (settings.name.as_deref().unwrap_or("Events"), &settings.description),
    };
    // A registry has no version of its own. Each message has one.
    let mut info = object([("title", text(title)), ("version", text("1.0.0"))]);
    info.set_some("description", description.as_ref().map(text));
    info
}

fn channel(job: &Job<'_>, key: &str, versions: &[&Contract]) -> Located {
    let imported = versions
        .last()
        .and_then(|newest| job.keys_of(newest).list_of("x-channels").first()?.as_str().map(str::to_owned));
    let address = imported.unwrap_or_else(|| versions[0].id.clone());
    let keys = versions.iter().map(|contract| message_key(key, contract));
    let messages = object(keys.map(|key| (key.clone(), reference(format!("components/messages/{key}")))));
    let parameters: Vec<&str> = address.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)).collect();
    let mut channel = object([("address", text(&address))]);
    let mut declared = empty();
    parameters.iter().for_each(|name| declared.set(name, empty()));
    channel.set_some("parameters", (!parameters.is_empty()).then_some(declared));
    channel.set("messages", messages);
    channel
}

fn message(job: &mut Job<'_>, contract: &Contract, key: &str, components: &mut Components) -> Located {
    let bundle = job.bundle(contract.payload);
    let (payload, dropped) = components.add(bundle.clone(), key);
    let mut keys = job.keys_of(contract);
    let mut message = strings([
        ("name", &Some(contract.id.clone())),
        ("title", &contract.name),
        ("description", &contract.description),
    ]);
    message.set("x-version", text(contract.version.to_string()));
    message.set("payload", payload);
    let unsafe_keys: Vec<String> =
        keys.entries().iter().filter(|it| has_reference(&it.value)).map(|it| it.key.clone()).collect();
    for key in unsafe_keys {
        keys.remove(&key);
        let message =
            format!("`{key}` of {contract} was dropped, because AsyncAPI's tools would follow the `$ref` in it");
        job.report(contract.place_of(&format!("/{key}")), Finding::warning(NOT_CARRIED, message));
    }
    for example in keys.list_of("examples") {
        message.push("examples", object([("payload", example.clone())]));
    }
    for key in ["name", "description", "examples"] {
        keys.remove(key);
    }
    message.set(CONTRACT_KEY, keys);
    if !dropped.is_empty() {
        let dropped = Vec::from_iter(dropped).join(" and ");
        let finding =
            Finding::warning(NOT_CARRIED, format!("AsyncAPI's schemas cannot have {dropped}, which {contract} uses"));
        let finding =
            finding.note(format!("other tools will not enforce it; `{EXACT_PAYLOAD_KEY}` holds the whole schema"));
        job.report(contract.place_of("/payload"), finding.about(contract));
        message.set(EXACT_PAYLOAD_KEY, text(to_json(&bundle)));
    }
    message
}

fn operations(service: &Service, channels: &[Channel<'_>], keys: &mut HashSet<String>) -> Vec<(String, Located)> {
    let mut operations = Vec::new();
    for (action, usages) in [("send", &service.produces), ("receive", &service.consumes)] {
        for (channel, versions) in channels {
            let used = versions.iter().filter(|contract| usages.iter().any(|usage| usage.matches(contract)));
            let messages: Vec<Located> = used
                .map(|contract| reference(format!("channels/{channel}/messages/{}", message_key(channel, contract))))
                .collect();
            if !messages.is_empty() {
                let operation = object([
                    ("action", text(action)),
                    ("channel", reference(format!("channels/{channel}"))),
                    ("messages", list(messages)),
                    ("tags", list([object([("name", text(&service.id))])])),
                    ("x-service", text(&service.id)),
                ]);
                operations.push((key(&format!("{}.{action}.{channel}", service.id), keys), operation));
            }
        }
    }
    operations
}
