//! The contract file that matches a type.

use evolvent_authoring::{contract_yaml, with_key};
use evolvent_registry::text::{self, Syntax};
use evolvent_registry::{Contract, Level, Major, Registry, Report, Version};
use evolvent_schema::{Data, Entry, Located, equal};
use serde_json::Value;

use super::fallback::without_fallbacks;
use super::{Error, Source, UPDATE};

/// The keys that a new version does not inherit from the one before it.
const NOT_INHERITED: [&str; 7] = ["id", "version", "payload", "status", "deprecation", "waivers", "meaning_changed"];

pub struct Document {
    /// The event's id as the registry spells it.
    pub id: String,
    /// Relative to the registry.
    pub path: String,
    pub text: String,
    pub payload: Located,
    /// Whether the file is there, and has that payload.
    pub is_current: bool,
}

impl Document {
    pub fn new(source: &Source, version: &Version, registry: &Registry) -> Result<Document, Error> {
        let event = registry.lookup_event(&source.id).ok();
        let id = event.map_or(&*source.id, |event| event.id()).to_owned();
        let mut versions = event.into_iter().flat_map(|event| event.versions());
        let nearest = versions.rfind(|it| it.version <= *version && it.major() == Major::of(version));
        let written = nearest.map(|contract| parsed(registry, contract)).transpose()?;
        let written = written.and_then(|document| Some(document.get("payload")?.to_value()));
        let (payload, description) =
            payload(without_fallbacks(source.schema.clone(), source.round_trip, written.as_ref()));
        if let Some(contract) = event.and_then(|event| event.version(version)) {
            let (path, old) = (contract.path.clone(), registry.text(contract.file()));
            let is_current =
                parsed(registry, contract)?.get("payload").is_some_and(|it| equal(&it.to_value(), &payload.to_value()));
            let text = if is_current { Ok(old.to_owned()) } else { with_key(&path, old, "payload", &payload) };
            return Ok(Document { id, path, text: text.map_err(Error::from_cause)?, payload, is_current });
        }
        refuse_unreadable(registry, &id, version)?;

        let mut keys = naming(&id, version);
        keys.push(entry("payload", payload.data.clone()));
        keys.extend(description.map(|description| entry("description", Data::String(description))));
        if let Some(previous) = event.and_then(|event| event.versions().iter().rfind(|it| it.version < *version)) {
            // Another major's examples need not be valid.
            let is_same_major = previous.major() == Major::of(version);
            let is_inherited = |key: &str| !NOT_INHERITED.contains(&key) && (is_same_major || key != "examples");
            for inherited in parsed(registry, previous)?.entries().iter().filter(|it| is_inherited(&it.key)) {
                keys.extend(keys.iter().all(|it| it.key != inherited.key).then(|| inherited.clone()));
            }
        }
        let name = source.type_name.escape_debug();
        let header = format!("# The payload is written from the Rust type `{name}`, by its test under {UPDATE}=1.\n");
        let (path, text) = (format!("events/{id}/{version}.yaml"), header + &contract_yaml(&Data::Object(keys).into()));
        Ok(Document { id, path, text, payload, is_current: false })
    }
}

/// Fails if the version is missing only because its file does not load. Writing would overwrite that file.
fn refuse_unreadable(registry: &Registry, id: &str, version: &Version) -> Result<(), Error> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"._-".contains(&byte);
    if !id.starts_with(|first: char| first.is_ascii_alphanumeric()) || !id.bytes().all(is_plain) {
        return Err(Error(format!("expected an id such as order.placed, found {id:?}")));
    }
    let stem = format!("events/{id}/{version}.");
    let mut findings = registry.problems().findings;
    findings.retain(|it| it.level == Level::Error && it.location.as_ref().is_some_and(|at| at.path.starts_with(&stem)));
    if findings.is_empty() {
        return Ok(());
    }
    let report = Report::new(findings).to_string();
    Err(Error(format!("the file of {id} {version} cannot be read; mend it or delete it:\n\n{}", report.trim_end())))
}

/// A contract's `id` and `version`.
pub fn naming(id: &str, version: &Version) -> Vec<Entry> {
    vec![entry("id", Data::String(id.to_owned())), entry("version", Data::String(version.to_string()))]
}

pub fn entry(key: &str, data: Data) -> Entry {
    Entry { key: key.to_owned(), place: Default::default(), value: data.into() }
}

pub fn parsed(registry: &Registry, contract: &Contract) -> Result<Located, Error> {
    let source = registry.text(contract.file());
    text::parse(source, Syntax::detect(&contract.path, source), contract.file())
        .map_err(|fault| Error(format!("{}: {}", contract.path, fault.message)))
}

/// The schema as a payload, and the type's doc comment.
fn payload(mut schema: Value) -> (Located, Option<String>) {
    let mut take = |key| schema.as_object_mut()?.remove(key)?.as_str().map(str::to_owned);
    let [_, _, description] = ["$schema", "title", "description"].map(&mut take);
    let mut payload = Located::from(&schema);
    order(&mut payload, &[]);
    (payload, description)
}

/// Puts keys in an order that does not depend on the features of `serde_json`: `first`, and then by name.
fn order(value: &mut Located, first: &[Value]) {
    let required = value.get("required").map(Located::to_value);
    let required = required.as_ref().and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
    match &mut value.data {
        Data::Array(items) => items.iter_mut().for_each(|item| order(item, &[])),
        Data::Object(entries) => {
            let rank = |key: &str| first.iter().position(|name| name == key).unwrap_or(usize::MAX);
            entries.sort_by(|left, right| (rank(&left.key), &left.key).cmp(&(rank(&right.key), &right.key)));
            for entry in entries {
                order(&mut entry.value, if entry.key == "properties" { required } else { &[] });
            }
        }
        _ => {}
    }
}
