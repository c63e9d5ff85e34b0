//! Following and counting the `$ref`s of AsyncAPI documents.

use std::collections::HashMap;

use evolvent_registry::Finding;
use evolvent_schema::{Data, Located};

use crate::import::batch::Batch;
use crate::import::resolve::Site;
use crate::tree::Tree;

/// The longest chain of references that is followed.
pub(super) const LONGEST_CHAIN: usize = 64;

/// Follows `$ref`s from `site` to the final target. A dangling or cyclic reference is reported.
pub(super) fn follow(batch: &mut Batch, mut site: Site) -> Option<Site> {
    for _ in 0..LONGEST_CHAIN {
        let Some(reference) = batch.at(&site).get("$ref").cloned() else { return Some(site) };
        let target = reference.as_str().and_then(|text| batch.resolver.resolve(&mut batch.sources, &site, text));
        let Some(target) = target else {
            let finding =
                Finding::error("dangling-ref", format!("`{}` refers to nothing", batch.sources.spelling(&reference)));
            batch.report(
                reference.place,
                finding.help("nothing is fetched: a reference names a local file, or a place in one"),
            );
            return None;
        };
        site = target.site;
    }
    batch.report(batch.at(&site).place, Finding::error("ref-cycle", "these references lead only to one another"));
    None
}

/// Counts the references in the AsyncAPI documents to each target.
pub(super) fn count_references(batch: &mut Batch) -> HashMap<Site, usize> {
    let mut counts = HashMap::new();
    for source in batch.sources.listed() {
        let mut found = Vec::new();
        let root = &batch.sources[source].root;
        if root.get("asyncapi").is_some() {
            collect(root, &mut found);
        }
        for reference in found {
            if let Some(target) = batch.resolver.resolve(&mut batch.sources, &Site::root(source), &reference) {
                *counts.entry(target.site).or_default() += 1;
            }
        }
    }
    counts
}

fn collect(value: &Located, found: &mut Vec<String>) {
    found.extend(value.text_of("$ref").map(str::to_owned));
    match &value.data {
        Data::Array(items) => items.iter().for_each(|item| collect(item, found)),
        _ => value.entries().iter().for_each(|entry| collect(&entry.value, found)),
    }
}
