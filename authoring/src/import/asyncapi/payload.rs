//! A message's payload as a JSON Schema.

use std::collections::HashMap;

use evolvent_schema::{Data, Located};

use crate::export::EXACT_PAYLOAD_KEY;
use crate::import::batch::Batch;
use crate::import::resolve::Site;
use crate::tree::{Tree, each_schema, empty, list, text};
use crate::{DRAFT_4, DRAFT_7, DRAFT_2020, LEFT_OUT};
use evolvent_registry::Finding;
use evolvent_text::{Syntax, parse};

/// The payload's schema and where it stands. A named schema that nothing else uses moves into the contract.
pub(super) fn cut(
    batch: &mut Batch,
    message: &Site,
    declared: &Located,
    references: &HashMap<Site, usize>,
    id: &str,
) -> Option<(Located, Option<Site>)> {
    if let Some(exact) =
        declared.text_of(EXACT_PAYLOAD_KEY).and_then(|json| parse(json, Syntax::Json, Default::default()).ok())
    {
        return Some((Located::from(&exact.to_value()), None));
    }
    if batch.at(message).get("payload").is_none() {
        batch.not_carried(declared.place, format!("{id} has no payload, so its contract accepts any"));
        return Some((empty(), None));
    }
    let (mut site, mut format) = (message.child("payload"), declared.get("schemaFormat").cloned());
    for _ in 0..super::LONGEST_CHAIN {
        let schema = batch.at(&site).clone();
        if schema.get("schema").is_some() && (schema.get("schemaFormat").is_some() || schema.entries().len() == 1) {
            (site, format) = (site.child("schema"), schema.get("schemaFormat").cloned());
            continue;
        }
        let reference = schema.text_of("$ref").filter(|_| schema.entries().len() == 1);
        let target = reference.and_then(|reference| batch.resolver.resolve(&mut batch.sources, &site, reference));
        let is_wrapper = |target: &Site| batch.at(target).get("schemaFormat").is_some();
        match target
            .map(|target| target.site)
            .filter(|it| references.get(it).is_none_or(|count| *count == 1) || is_wrapper(it))
        {
            Some(target) => site = target,
            None => break,
        }
    }
    let Some(dialect) = dialect(format.as_ref().and_then(Located::as_str).unwrap_or_default()) else {
        let finding = Finding::error(LEFT_OUT, format!("the payload of {id} is not in JSON Schema"));
        batch.report(format.map_or(declared.place, |format| format.place), finding.note(format!("{id} was left out")));
        return None;
    };
    let (mut schema, document) = (batch.at(&site).clone(), &batch.sources[site.source].root);
    if schema.get("$schema").is_none() {
        schema.set("$schema", document.get("$schema").cloned().unwrap_or_else(|| text(dialect)));
    }
    adapt(&mut schema, document);
    Some((schema, Some(site)))
}

fn dialect(format: &str) -> Option<&'static str> {
    let has = |word| format.contains(word);
    match () {
        () if has("openapi") || has("draft-04") => Some(DRAFT_4),
        () if has("2020-12") => Some(DRAFT_2020),
        () if has("2019-09") => Some("https://json-schema.org/draft/2019-09/schema"),
        () if format.is_empty() || has("asyncapi") || has("application/schema+") => Some(DRAFT_7),
        () => None,
    }
}

/// Turns what AsyncAPI and OpenAPI add to JSON Schema into JSON Schema.
pub(in crate::import) fn adapt(schema: &mut Located, document: &Located) {
    // A file that names its draft is plain JSON Schema, whoever refers to it.
    if document.get("$schema").is_some() && document.get("asyncapi").is_none() {
        return;
    }
    each_schema(schema, "", &mut |schema, _| {
        // In an AsyncAPI document an `$id` is a name for generators, and `#` always means the document.
        let name = document.get("asyncapi").and_then(|_| schema.remove("$id"));
        schema.set_some("x-id", name);
        let link = schema.remove("externalDocs");
        schema.set_some("x-externalDocs", link);
        if schema.remove("nullable").is_some_and(|flag| flag.data == Data::Bool(true))
            && let Some(kind) = schema.text_of("type").filter(|kind| *kind != "null")
        {
            schema.set("type", list([text(kind), text("null")]));
        }
    });
}

/// How many references in the AsyncAPI documents lead to each place.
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
