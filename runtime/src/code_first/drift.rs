//! Says how a type and its contract differ.

use std::fmt::Write;

use evolvent_registry::{Comparison, Contract, Registry, Version};
use evolvent_schema::changes::Bump;
use evolvent_schema::{Data, Located};

use super::Source;
use super::document::{Document, entry, naming, parsed};

pub fn describe(source: &Source, version: &Version, registry: &Registry, document: &Document) -> String {
    let (name, id, file) = (&source.type_name, &document.id, source.registry.join(&document.path));
    let file = file.display();
    let Some(contract) = registry.event(id).and_then(|event| event.version(version)) else {
        return format!("`{name}` has no contract yet: {file} is missing");
    };
    if document.is_current {
        return format!("`{name}` agrees with {file}");
    }
    let mut text = format!("`{name}` has drifted from {file}");
    let Some(comparison) = compare(registry, contract, &document.payload) else { return text };
    for change in &comparison.changes {
        let place = if change.path.is_empty() { String::new() } else { format!(" at {}", change.path) };
        _ = write!(text, "\n  {}{place}: {} ({})", change.bump, change.message, change.rule);
        if let Some(event) = change.backward.as_ref().or(change.forward.as_ref()).filter(|_| change.is_misread) {
            _ = write!(text, "\n    one of the two versions would misread this event: {event}");
        } else if let Some(event) = change.backward.as_ref().filter(|_| change.bump == Bump::Major) {
            _ = write!(text, "\n    this {version} event would be refused: {event}");
        } else if let Some(event) = change.forward.as_ref().filter(|_| change.bump == Bump::Major) {
            _ = write!(text, "\n    a reader of {version} would refuse this event: {event}");
        }
    }
    let next = match (comparison.required_bump, version.major) {
        (Bump::Major, _) => contract.major().next(),
        (Bump::Minor, 1..) => Version::new(version.major, version.minor.saturating_add(1), 0),
        (Bump::Minor, 0) => Version::new(0, version.minor, version.patch.saturating_add(1)),
        _ => return text + "\nthe meaning is the same",
    };
    match registry.is_published(contract) {
        true => format!("{text}\nhelp: {version} is published; give the type the version {next}"),
        false => format!("{text}\nhelp: if {version} is in use, give the type the version {next}"),
    }
}

/// Compares the contract's payload with `new`, by loading each as a temporary version that has only a payload.
fn compare(registry: &Registry, contract: &Contract, new: &Located) -> Option<Comparison> {
    let (id, old) = (&contract.id, parsed(registry, contract).ok()?);
    let versions = [1, 0].map(|below| Version { patch: u64::from(u32::MAX) - below, ..contract.version.clone() });
    let files = versions.iter().zip([old.get("payload")?, new]).map(|(version, payload)| {
        let mut keys = naming(id, version);
        keys.push(entry("payload", payload.data.clone()));
        (format!("events/{id}/{version}.json"), Located::from(Data::Object(keys)).to_string())
    });
    let both = Registry::load_with(registry.root(), files);
    let event = both.event(id)?;
    Some(both.history().step(event.version(&versions[0])?, event.version(&versions[1])?).comparison)
}
