//! Converts payloads to AsyncAPI schemas (draft 7), with an entry in `components.schemas` for each type.

use std::collections::{BTreeSet, HashMap, HashSet};

use evolvent_schema::{Data, Entry, Located};

use crate::render::to_json;
use crate::tree::{Tree, each_schema, empty, holds_schemas, is_object, list, object, text};

const LOCAL: &str = "#/$defs/";
/// The keywords that draft 7 cannot express.
const INEXPRESSIBLE: [&str; 4] = ["unevaluatedProperties", "unevaluatedItems", "minContains", "maxContains"];
/// The keywords that may stand beside a `$ref`, although draft 7 ignores them there.
const PROSE: [&str; 4] = ["$ref", "title", "description", "deprecated"];

#[derive(Default)]
pub(super) struct Components {
    pub schemas: Vec<(String, Located)>,
    /// The component name of each definition, keyed by its text plus the text of everything that it refers to.
    names: HashMap<String, String>,
    taken: HashSet<String>,
}

impl Components {
    /// Moves a bundled schema's `$defs` into the components. Returns the root schema, and the features that were
    /// dropped.
    pub fn add(&mut self, mut root: Located, name: &str) -> (Located, BTreeSet<String>) {
        root.remove("$schema");
        let definitions = root.remove("$defs").unwrap_or_else(empty);
        let mut parts: Vec<(String, Located)> =
            definitions.entries().iter().map(|entry| (format!("{LOCAL}{}", entry.key), entry.value.clone())).collect();
        let is_recursive = parts.iter().map(|(_, part)| part).chain([&root]).any(|part| targets(part).contains("#"));
        if is_recursive {
            parts.push(("#".to_owned(), std::mem::replace(&mut root, object([("$ref", text("#"))]))));
        }
        let mut renamed = HashMap::new();
        let mut fresh = Vec::new();
        let identities = identities(&parts);
        for ((reference, _), identity) in parts.iter().zip(identities) {
            let is_new = !self.names.contains_key(&identity);
            let wanted = reference.strip_prefix(LOCAL).unwrap_or(name);
            let global = self.names.entry(identity).or_insert_with(|| {
                let numbered = |number| if number == 1 { wanted.to_owned() } else { format!("{wanted}-{number}") };
                (1..).map(numbered).find(|name| self.taken.insert(name.clone())).unwrap_or_default()
            });
            renamed.insert(reference.clone(), format!("#/components/schemas/{global}"));
            fresh.push(is_new.then(|| global.clone()));
        }
        let mut dropped = BTreeSet::new();
        for ((_, mut part), name) in parts.into_iter().zip(fresh) {
            to_draft_7(&mut part, &renamed, &mut dropped);
            // An entry must be an object.
            let part = if is_object(&part) { part } else { object([("allOf", list([part]))]) };
            self.schemas.extend(name.map(|name| (name, part)));
        }
        to_draft_7(&mut root, &renamed, &mut dropped);
        (root, dropped)
    }
}

fn targets(schema: &Located) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    each_schema(&mut schema.clone(), "", &mut |schema, _| found.extend(schema.text_of("$ref").map(str::to_owned)));
    found
}

/// A key for each part that is equal across bundles only if the schemas, with all that they refer to, are equal.
fn identities(parts: &[(String, Located)]) -> Vec<String> {
    let known: HashMap<&str, (String, BTreeSet<String>)> =
        parts.iter().map(|(reference, part)| (reference.as_str(), (to_json(part), targets(part)))).collect();
    let identity = |start: &str| {
        let (mut reached, mut pending, mut identity) = (HashSet::from([start]), vec![start], String::new());
        while let Some(reference) = pending.pop() {
            let Some((json, targets)) = known.get(reference) else { continue };
            identity.extend([reference, json]);
            pending.extend(targets.iter().map(String::as_str).filter(|target| reached.insert(target)));
        }
        identity
    };
    parts.iter().map(|(reference, _)| identity(reference)).collect()
}

fn to_draft_7(schema: &mut Located, renamed: &HashMap<String, String>, dropped: &mut BTreeSet<String>) {
    // References are renamed in a separate pass, because the second pass moves some of them.
    each_schema(schema, "", &mut |schema, _| {
        schema.set_some("$ref", schema.text_of("$ref").and_then(|it| renamed.get(it)).map(text))
    });
    each_schema(schema, "", &mut |schema, _| {
        let lacking = INEXPRESSIBLE.into_iter().filter(|keyword| schema.remove(keyword).is_some());
        dropped.extend(lacking.map(|keyword| format!("`{keyword}`")));
        dropped.extend(drop_false_references(schema).then(|| "a member named `$ref`".to_owned()));
        // Tools written in JavaScript take this name for an object's prototype.
        dropped.extend(match_by_pattern(schema, "__proto__").then(|| "a member named `__proto__`".to_owned()));
        if let Some(prefix) = schema.remove("prefixItems") {
            let rest = schema.remove("items");
            schema.set("items", prefix);
            schema.set_some("additionalItems", rest);
        }
        merge_dependencies(schema);
        if schema.get("enum").is_some() && schema.list_of("enum").is_empty() {
            schema.remove("enum");
            schema.push("allOf", Data::Bool(false).into());
        }
        // AsyncAPI gives these names a meaning of its own.
        for keyword in ["discriminator", "contentSchema"] {
            let value = schema.get(keyword).is_some_and(is_object).then(|| schema.remove(keyword)).flatten();
            schema.set_some(&format!("x-{keyword}"), value);
        }
        if schema.entries().iter().any(|entry| !PROSE.contains(&entry.key.as_str()))
            && let Some(reference) = schema.remove("$ref")
        {
            let others = schema.list_of("allOf").to_vec();
            schema.set("allOf", list([object([("$ref", reference)])].into_iter().chain(others)));
        }
    });
}

/// AsyncAPI tools treat every `$ref` key as a reference, even in data or as a property name. This removes or rewrites
/// such keys, and returns whether there were any.
fn drop_false_references(schema: &mut Located) -> bool {
    let keys: Vec<String> = schema
        .entries()
        .iter()
        .filter(|it| !holds_schemas(&it.key) && has_reference(&it.value))
        .map(|it| it.key.clone())
        .collect();
    let mut has_dropped = keys.iter().filter_map(|key| schema.remove(key)).count() > 0;
    has_dropped |= schema.get_mut("dependentSchemas").and_then(|all| all.remove("$ref")).is_some();
    match_by_pattern(schema, "$ref") || has_dropped
}

/// Moves a property to a `patternProperties` entry that matches only its name. Returns whether the property existed.
fn match_by_pattern(schema: &mut Located, name: &str) -> bool {
    let Some(member) = schema.get_mut("properties").and_then(|all| all.remove(name)) else { return false };
    let mut patterns = schema.remove("patternProperties").unwrap_or_else(empty);
    patterns.set(&format!("^{}$", name.replace('$', r"\$")), member);
    schema.set("patternProperties", patterns);
    true
}

pub(super) fn has_reference(data: &Located) -> bool {
    match &data.data {
        Data::Array(items) => items.iter().any(has_reference),
        _ => data.entries().iter().any(|entry| entry.key == "$ref" || has_reference(&entry.value)),
    }
}

fn merge_dependencies(schema: &mut Located) {
    let mut merged = empty();
    for dependencies in ["dependentRequired", "dependentSchemas"].map(|keyword| schema.remove(keyword)).iter().flatten()
    {
        for Entry { key, value, .. } in dependencies.entries() {
            match merged.get(key) {
                Some(_) => schema.push("allOf", object([("dependencies", object([(key, value.clone())]))])),
                None => merged.set(key, value.clone()),
            }
        }
    }
    schema.set_some("dependencies", (!merged.entries().is_empty()).then_some(merged));
}
