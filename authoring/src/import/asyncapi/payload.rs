//! Extracts a message's payload as a JSON Schema.

use std::collections::HashMap;

use evolvent_registry::Finding;
use evolvent_schema::{Data, Located};
use evolvent_text::{Syntax, parse};

use crate::constants::{DRAFT_4, DRAFT_7, DRAFT_2020, EXACT_PAYLOAD_KEY, LEFT_OUT};
use crate::import::batch::Batch;
use crate::import::resolve::Site;
use crate::tree::{Tree, each_schema, empty, list, text};

/// Returns the payload's schema and its location. A named schema that nothing else uses is inlined into the contract.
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
    for _ in 0..super::references::LONGEST_CHAIN {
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

/// Rewrites the AsyncAPI and OpenAPI extensions in `schema` as standard JSON Schema.
pub(crate) fn adapt(schema: &mut Located, document: &Located) {
    // A file with its own `$schema` is standard JSON Schema, even if an AsyncAPI document refers to it.
    if document.get("$schema").is_some() && document.get("asyncapi").is_none() {
        return;
    }
    each_schema(schema, "", &mut |schema, _| {
        // In an AsyncAPI document `$id` is only a name for code generators, and `#` always means the document.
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
