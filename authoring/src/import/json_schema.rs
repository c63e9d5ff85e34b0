//! Plain JSON Schema files, whose paths give their ids and versions.

use std::collections::HashSet;

use evolvent_schema::{Data, Located};
use semver::Version;

use super::batch::{Batch, Head};
use super::resolve::Site;
use super::{Role, iglu, link, sources};
use crate::tree::{Tree, is_object, text};
use crate::{CONTRACT_KEY, names};

/// Keywords of which a schema that constrains a value has at least one.
const CONSTRAINING: [&str; 16] = [
    "type",
    "properties",
    "required",
    "items",
    "prefixItems",
    "$ref",
    "allOf",
    "anyOf",
    "oneOf",
    "not",
    "if",
    "enum",
    "const",
    "additionalProperties",
    "patternProperties",
    "pattern",
];
const TYPES: [&str; 7] = ["object", "array", "string", "number", "integer", "boolean", "null"];

pub(super) fn read(batch: &mut Batch, role: Option<Role>) {
    let mut schemas = Vec::new();
    for source in batch.sources.listed() {
        let root = &batch.sources[source].root;
        // A file that the user named alone is taken at their word.
        let is_alone = batch.sources.listed().len() == 1 && (is_object(root) || matches!(root.data, Data::Bool(_)));
        match sources::kind_of(root) {
            Some(kind @ ("asyncapi" | "otc")) => {
                batch.not_carried(root.place, format!("this file is for `evolvent import {kind}`, and was skipped"))
            }
            _ if is_schema(root) || (is_alone && root.get("payload").is_none()) => schemas.push(source),
            _ => batch.not_carried(root.place, "this file is not a JSON Schema, and was skipped"),
        }
    }
    schemas.iter().for_each(|source| iglu::add_addresses(batch, *source));
    let referenced = referenced_wholly(batch, &schemas);
    for source in schemas {
        let mut schema = batch.sources[source].root.clone();
        let exported = schema.get(CONTRACT_KEY).map(|keys| keys.get("id").map_or(Role::Type, |_| Role::Event));
        let is_library = !constrains(&schema) && ["$defs", "definitions"].iter().any(|key| schema.get(key).is_some());
        let usual = if referenced.contains(&source) || is_library { Role::Type } else { Role::Event };
        if role.or(exported).unwrap_or(usual) == Role::Event {
            add_event(batch, source);
        } else {
            schema.remove(CONTRACT_KEY);
            let name = stem(&batch.sources[source].name).to_owned();
            batch.add_type(name.strip_prefix("types/").unwrap_or(&name), schema, Some(Site::root(source)));
        }
    }
    if role.is_none() && !referenced.is_empty() {
        batch
            .hints
            .push("files that others refer to became shared types; `--as events` makes contracts of all".to_owned());
    }
}

pub(super) fn is_schema(root: &Located) -> bool {
    // The schemas of configuration files are named with `$schema` too.
    let names_a_draft =
        root.text_of("$schema").is_some_and(|uri| uri.contains("json-schema.org") || uri.contains("self-desc"));
    names_a_draft || constrains(root) || ["$defs", "definitions", "$id"].iter().any(|key| root.get(key).is_some())
}

/// An event that lies beside the schemas has a `type` too, but not one of JSON Schema's.
fn constrains(root: &Located) -> bool {
    let has = |keyword: &&str| match (*keyword, root.get(keyword).map(|value| &value.data)) {
        ("type", Some(Data::String(name))) => {
            TYPES.contains(&name.as_str()) || evolvent_schema::nearest(name, TYPES).is_some()
        }
        ("items", Some(Data::Array(_))) => false,
        (_, value) => value.is_some(),
    };
    CONSTRAINING.iter().any(has)
}

/// The documents whose root another one refers to.
fn referenced_wholly(batch: &mut Batch, schemas: &[usize]) -> HashSet<usize> {
    let mut referenced = HashSet::new();
    for &source in schemas {
        for reference in link::references(&mut batch.sources[source].root.clone(), "", &mut |_| true) {
            let target =
                batch.resolver.resolve(&mut batch.sources, &Site { source, pointer: reference.at }, &reference.text);
            let whole = target.filter(|target| target.site.pointer.is_empty() && target.site.source != source);
            referenced.extend(whole.map(|target| target.site.source).filter(|target| schemas.contains(target)));
        }
    }
    referenced
}

fn add_event(batch: &mut Batch, source: usize) {
    let mut schema = batch.sources[source].root.clone();
    if iglu::is_self_describing(&schema) && schema.get(CONTRACT_KEY).is_none() {
        return iglu::add_event(batch, source);
    }
    let (name, version) = name_and_version(&batch.sources[source].name, &batch.sources.folder_name);
    let stated =
        ["version", "x-version"].iter().find_map(|key| names::version(batch.sources.spelling(schema.get(key)?)));
    let in_id = || names::split_version(&stem(schema.text_of("$id")?).replace('/', "@")).1;
    let has_version_key = stated.is_some();
    let version = stated.or(version).or_else(in_id).unwrap_or(Version::new(1, 0, 0));
    let head = match schema.remove(CONTRACT_KEY) {
        Some(keys) if keys.get("id").is_some() => exported_head(batch, keys, &mut schema),
        _ => batch.id_for(&name, schema.place).map(|id| lift_prose(Head::new(id, version), &mut schema)),
    };
    if let Some(head) = head {
        if has_version_key {
            schema.remove("version");
        }
        batch.add_contract(head, schema, Some(Site::root(source)));
    }
}

/// The head that an export of ours recorded. The prose that the export lent to the schema goes back.
pub(super) fn exported_head(batch: &mut Batch, mut keys: Located, schema: &mut Located) -> Option<Head> {
    let (id, version) = (keys.remove("id")?, keys.remove("version"));
    let name = batch.sources.spelling(&id).to_owned();
    let version = version.and_then(|version| names::version(batch.sources.spelling(&version)));
    for (key, keyword) in [("name", "title"), ("description", "description")] {
        if keys.text_of(key).is_some() && keys.text_of(key) == schema.text_of(keyword) {
            schema.remove(keyword);
        }
    }
    let id = if names::is_id(&name) { batch.prefixed(name) } else { batch.id_for(&name, id.place)? };
    Some(Head { keys, ..Head::new(id, version.unwrap_or(Version::new(1, 0, 0))) })
}

/// Moves what a schema's root says about the event into the contract.
pub(super) fn lift_prose(mut head: Head, schema: &mut Located) -> Head {
    for (keyword, key) in [("title", "name"), ("description", "description")] {
        if schema.text_of(keyword).is_some() && head.keys.get(key).is_none() {
            head.keys.set_some(key, schema.remove(keyword));
        }
    }
    if !schema.list_of("examples").is_empty() && head.keys.get("examples").is_none() {
        head.keys.set_some("examples", schema.remove("examples"));
    }
    if schema.is_set("deprecated") {
        schema.remove("deprecated");
        deprecate(&mut head, "The imported schema is marked as deprecated.");
    }
    head
}

pub(super) fn deprecate(head: &mut Head, notice: &str) {
    head.keys.set("status", text("deprecated"));
    head.keys.set("deprecation", crate::tree::object([("notice", text(notice))]));
}

/// A path without its extension, and without a `.schema` before that.
pub(super) fn stem(path: &str) -> &str {
    let stem = evolvent_registry::stem(path);
    [".schema", "-schema", "_schema"].iter().find_map(|ending| stem.strip_suffix(ending)).unwrap_or(stem)
}

/// The steps of a path that are no version, and the last version among them.
fn name_and_version(path: &str, folder_name: &str) -> (String, Option<Version>) {
    let (mut steps, mut version) = (Vec::new(), None);
    for step in stem(path).split('/').filter(|step| !["schema", "schemas", "jsonschema", "events"].contains(step)) {
        let (name, found) = names::version(step).map_or_else(|| names::split_version(step), |found| ("", Some(found)));
        version = found.or(version);
        // `order/order.placed.json` says `order` once.
        let repeats =
            |last: &mut &str| name.strip_prefix(*last).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        steps.pop_if(repeats);
        steps.extend((!name.is_empty()).then_some(name));
    }
    (if steps.is_empty() { folder_name.to_owned() } else { steps.join(".") }, version)
}
