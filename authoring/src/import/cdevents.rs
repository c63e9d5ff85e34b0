//! The schemas of a CDEvents release. Each describes a whole message, whose `subject.content` is the payload.

use evolvent_registry::{Finding, Registry, Standard};
use evolvent_schema::Located;
use evolvent_standards::cdevents;
use semver::Version;

use super::batch::{Batch, Head};
use super::detect::{CDEVENTS_CONTENT, CDEVENTS_TYPE};
use super::metadata::lift_prose;
use super::resolve::Site;
use crate::constants::LEFT_OUT;
use crate::names;
use crate::tree::{Tree, object, text};

/// Compound words in CDEvents types, with their spelling in titles.
const COMPOUNDS: [(&str, &str); 6] = [
    ("pipelinerun", "pipeline run"),
    ("taskrun", "task run"),
    ("testcaserun", "test case run"),
    ("testsuiterun", "test suite run"),
    ("testoutput", "test output"),
    ("rolledback", "rolled back"),
];

pub(super) fn read(batch: &mut Batch, present: &Registry) {
    let mut others = Vec::new();
    for source in batch.sources.listed() {
        let root = &batch.sources[source].root;
        match declared_type(root).filter(|_| root.pointer(CDEVENTS_CONTENT).is_some()) {
            Some(declared) => add_event(batch, source, &declared.clone(), present),
            None => others.push(batch.sources[source].name.clone()),
        }
    }
    batch
        .hints
        .push("each payload is a schema's `subject.content`; the CDEvents codec reads and checks the rest".to_owned());
    if !others.is_empty() {
        let rest = others.split_off(others.len().min(10));
        let more = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
        batch.hints.push(format!("skipped, as they describe no one type of event: {}{more}", others.join(", ")));
    }
}

/// The single value that `context.type` may have.
fn declared_type(root: &Located) -> Option<&Located> {
    let schema = root.pointer(CDEVENTS_TYPE)?;
    match schema.list_of("enum") {
        [only] => Some(only),
        _ => schema.get("const"),
    }
}

fn add_event(batch: &mut Batch, source: usize, declared: &Located, present: &Registry) {
    let parts = declared.as_str().and_then(|declared| {
        let (length, version) = cdevents::split_version(declared);
        let (wire, version) = (&declared[..length], version?);
        let name = [cdevents::STANDARD, cdevents::CUSTOM].iter().find_map(|prefix| wire.strip_prefix(prefix))?;
        Some((wire, name, Version::new(version.major, version.minor, version.patch), declared.ends_with("-draft")))
    });
    let Some((wire, name, version, is_draft)) = parts else {
        let finding = Finding::error(LEFT_OUT, "this is not a CDEvents type");
        return batch.report(declared.place, finding.help("one reads like `dev.cdevents.build.started.0.3.0`"));
    };
    let Some(id) = batch.id_for(name, declared.place) else { return };
    if present.event(&id).is_some_and(|event| present.settings().wire_name(event.latest(), Standard::CdEvents) != wire)
    {
        let finding = Finding::error(LEFT_OUT, format!("the registry's `{id}` is another event than {wire}"));
        return batch.report(declared.place, finding.help("import with `--prefix cdevents` to keep the two apart"));
    }
    let site = Site { source, pointer: CDEVENTS_CONTENT.to_owned() };
    let (mut payload, root) = (batch.at(&site).clone(), &batch.sources[source].root);
    let mut head = Head::new(id, version);
    let words = COMPOUNDS.iter().fold(name.to_owned(), |name, (compound, words)| name.replace(compound, words));
    head.keys.set("name", text(root.text_of("title").map_or_else(|| names::title(&words), str::to_owned)));
    head.keys.set_some("description", root.text_of("description").map(text));
    head.keys.set_some("status", is_draft.then(|| text("draft")));
    head.keys.set("wire", object([("cdevents", text(wire))]));
    let head = lift_prose(head, &mut payload);
    batch.add_contract(head, payload, Some(site));
}
