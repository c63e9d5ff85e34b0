//! Snowplow's self-describing schemas.

use evolvent_registry::Finding;
use evolvent_schema::Located;

use super::batch::{Batch, Head};
use super::detect::schema_ver;
use super::metadata::{deprecate, lift_prose};
use super::resolve::Site;
use crate::constants::{DRAFT_4, LEFT_OUT};
use crate::tree::{Tree, text};

pub(super) fn read(batch: &mut Batch) {
    for source in batch.sources.listed() {
        add_addresses(batch, source);
        let root = &batch.sources[source].root;
        if root.get("self").is_some() {
            add_event(batch, source);
        } else {
            batch.not_carried(root.place, "this file has no `self`, so it is no Iglu schema, and was skipped");
        }
    }
}

pub(super) fn is_self_describing(root: &Located) -> bool {
    coordinates(root).is_some()
}

/// The vendor, the name and the version.
fn coordinates(root: &Located) -> Option<[&str; 3]> {
    let own = root.get("self")?;
    Some([own.text_of("vendor")?, own.text_of("name")?, own.text_of("version")?])
}

/// Registers a self-describing schema under its Iglu URI and its Iglu Central URLs, so that references resolve.
pub(super) fn add_addresses(batch: &mut Batch, source: usize) {
    let Some([vendor, name, version]) = coordinates(&batch.sources[source].root) else { return };
    for start in ["iglu:", "http://iglucentral.com/schemas/", "https://iglucentral.com/schemas/"] {
        batch.resolver.alias(format!("{start}{vendor}/{name}/jsonschema/{version}"), source);
    }
}

pub(super) fn add_event(batch: &mut Batch, source: usize) {
    let mut schema = batch.sources[source].root.clone();
    let place = schema.get("self").unwrap_or(&schema).place;
    let Some([vendor, name, version]) = coordinates(&schema) else {
        return batch.report(
            place,
            Finding::error(LEFT_OUT, "`self` needs a `vendor`, a `name` and a `version`, each as text"),
        );
    };
    if let Some(format) = schema.pointer("/self/format").filter(|format| format.as_str() != Some("jsonschema")) {
        return batch.report(format.place, Finding::error(LEFT_OUT, "only Iglu's format `jsonschema` can be imported"));
    }
    let Some(semver) = schema_ver(version) else {
        let finding = Finding::error(LEFT_OUT, format!("`{version}` is not a SchemaVer"));
        return batch.report(place, finding.help("write three numbers with hyphens, as in `1-0-0`"));
    };
    let Some(id) = batch.id_for(&format!("{vendor}.{name}"), place) else { return };
    let mut head = lift_prose(Head::new(id, semver), &mut schema);
    if let Some(later) = schema.text_of("$supersededBy").and_then(schema_ver) {
        deprecate(&mut head, &format!("This version is superseded by {later}."));
    }
    if schema.get("$schema").is_none() {
        schema.set("$schema", text(DRAFT_4));
    }
    batch.add_contract(head, schema, Some(Site::root(source)));
}
