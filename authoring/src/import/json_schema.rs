//! Imports plain JSON Schema files. Ids and versions come from their paths.

use std::collections::HashSet;

use evolvent_schema::Data;
use semver::Version;

use super::batch::{Batch, Head};
use super::detect::{constrains, is_schema, kind_of, stem};
use super::iglu;
use super::metadata::{exported_head, lift_prose};
use super::options::Role;
use super::resolve::{Site, references};
use crate::constants::CONTRACT_KEY;
use crate::names;
use crate::tree::{Tree, is_object};

pub(super) fn read(batch: &mut Batch, role: Option<Role>) {
    let mut schemas = Vec::new();
    for source in batch.sources.listed() {
        let root = &batch.sources[source].root;
        // A single file that the user named is trusted to be a schema.
        let is_alone = batch.sources.listed().len() == 1 && (is_object(root) || matches!(root.data, Data::Bool(_)));
        match kind_of(root) {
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

/// The documents that another document refers to as a whole.
fn referenced_wholly(batch: &mut Batch, schemas: &[usize]) -> HashSet<usize> {
    let mut referenced = HashSet::new();
    for &source in schemas {
        for reference in references(&mut batch.sources[source].root.clone(), "", &mut |_| true) {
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

/// Splits a path into an event name (its segments that are not versions) and the last version in it.
fn name_and_version(path: &str, folder_name: &str) -> (String, Option<Version>) {
    let (mut steps, mut version) = (Vec::new(), None);
    for step in stem(path).split('/').filter(|step| !["schema", "schemas", "jsonschema", "events"].contains(step)) {
        let (name, found) = names::version(step).map_or_else(|| names::split_version(step), |found| ("", Some(found)));
        version = found.or(version);
        // `order/order.placed.json` becomes `order.placed`, not `order.order.placed`.
        let repeats =
            |last: &mut &str| name.strip_prefix(*last).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        steps.pop_if(repeats);
        steps.extend((!name.is_empty()).then_some(name));
    }
    (if steps.is_empty() { folder_name.to_owned() } else { steps.join(".") }, version)
}
