//! Takes the fallback variants of enums out of a type's schema.
//!
//! A fallback lets a reader take a value from a newer minor. It is no value of the contract: published, `other` would
//! be valid, and `Other(String)` would make every string valid, so that a renamed value would pass as a patch.

use std::cmp::Reverse;

use serde_json::{Value, json};

use super::probes::{self, Probe, UNLISTED};

/// Deserializes a value as the type and serializes it again. `None` if either fails.
pub type RoundTrip = fn(&Value) -> Option<Value>;

/// The schema without its fallbacks, except those that the `written` payload has: they are part of that major.
pub fn without_fallbacks(mut schema: Value, round_trip: Option<RoundTrip>, written: Option<&Value>) -> Value {
    let mut fallbacks = Vec::new();
    find_untagged(&schema, String::new(), &mut fallbacks);
    if let Some(round_trip) = round_trip {
        fallbacks.extend(probes::of(&schema).iter().filter_map(|probe| other_variant(&schema, probe, round_trip)));
    }
    fallbacks.retain(|fallback| !written.is_some_and(|written| fallback.is_in(written, &schema)));
    // Inner ones go first, since taking out a branch can move the others.
    fallbacks.sort_by_key(|fallback| Reverse(fallback.owner.len()));
    fallbacks.iter().for_each(|fallback| fallback.remove(&mut schema));
    schema
}

/// One entry of an enum's list of values or of branches.
struct Fallback {
    /// The pointer to the schema that has the list.
    owner: String,
    keyword: &'static str,
    index: usize,
    /// The wire name of a `#[serde(other)]` variant. `None` for an untagged one.
    word: Option<Value>,
}

impl Fallback {
    /// Whether the same enum has this fallback in another schema.
    fn is_in(&self, other: &Value, own: &Value) -> bool {
        // A documented variant moves an enum's values into a branch, so the search starts above that.
        let whole = self.owner.strip_suffix("/oneOf/0").unwrap_or(&self.owner);
        let is_there = |schema: &Value| match &self.word {
            Some(word) => lists(schema, word),
            None => has_catch_all(schema),
        };
        match other.pointer(whole) {
            Some(schema) => is_there(schema),
            // The enum is new or has another name. If an enum that is gone had this fallback, it may be that one.
            None => {
                let mut definitions = other["$defs"].as_object().into_iter().flatten();
                definitions.any(|(name, schema)| own["$defs"].get(name).is_none() && is_there(schema))
            }
        }
    }

    fn remove(&self, schema: &mut Value) {
        let Some(owner) = schema.pointer_mut(&self.owner).and_then(Value::as_object_mut) else { return };
        let Some(Value::Array(mut entries)) = owner.remove(self.keyword) else { return };
        entries = entries.into_iter().enumerate().filter(|(index, _)| *index != self.index).map(|it| it.1).collect();
        // What is left is written as `schemars` writes an enum that has no fallback.
        match (self.keyword, &entries[..]) {
            ("enum", _) => drop(owner.insert("enum".into(), entries.into())),
            (_, [Value::Object(only)]) if only.contains_key("enum") => owner.extend(only.clone()),
            _ => drop(owner.insert("oneOf".into(), entries.into())),
        }
    }
}

/// Whether an enum's schema has `word` as a value or as a tag.
fn lists(schema: &Value, word: &Value) -> bool {
    let tags = schema["properties"].as_object().into_iter().flatten().map(|(_, member)| member);
    let mut branches = ["oneOf", "anyOf"].into_iter().filter_map(|keyword| schema[keyword].as_array()).flatten();
    [schema].into_iter().chain(tags).any(|it| it["const"] == *word)
        || schema["enum"].as_array().is_some_and(|values| values.contains(word))
        || branches.any(|branch| lists(branch, word))
}

/// Finds each `#[serde(untagged)] Other(String)` or `Other(Value)`, which shows in the schema.
fn find_untagged(schema: &Value, pointer: String, found: &mut Vec<Fallback>) {
    for (at, subschema) in probes::subschemas(schema, &pointer) {
        find_untagged(subschema, at, found);
    }
    if has_catch_all(schema) {
        let index = schema["anyOf"].as_array().map_or(0, |branches| branches.len() - 1);
        found.push(Fallback { owner: pointer, keyword: "anyOf", index, word: None });
    }
}

/// Whether the schema is a union of named variants, and of a last one that takes any other of their kind.
fn has_catch_all(schema: &Value) -> bool {
    let Some([named @ .., last]) = schema["anyOf"].as_array().map(Vec::as_slice) else { return false };
    let is_word =
        |branch: &Value| branch["const"].is_string() || (branch["enum"].is_array() && branch["type"] == "string");
    let is_tagged = |branch: &Value| {
        branch["properties"].as_object().is_some_and(|members| {
            let is_external = members.len() == 1 && branch["additionalProperties"] == false;
            is_external || members.values().any(|member| member["const"].is_string())
        })
    };
    let mut last = if *last == true { json!({}) } else { last.clone() };
    if let Some(keywords) = last.as_object_mut() {
        keywords.retain(|key, _| !["title", "description"].contains(&key.as_str()));
    }
    let takes_others = (last == json!({}) && !named.is_empty())
        || (last == json!({"type": "string"}) && named.iter().any(is_word))
        || (last == json!({"type": "object", "additionalProperties": true}) && named.iter().any(is_tagged));
    takes_others && named.iter().all(|branch| is_word(branch) || is_tagged(branch))
}

/// The `#[serde(other)]` variant at the probe's place. `schemars` writes it like any other, so serde is asked.
fn other_variant(schema: &Value, probe: &Probe, round_trip: RoundTrip) -> Option<Fallback> {
    let word = round_trip(&probe.event)?.pointer(&probe.at).filter(|word| **word != UNLISTED)?.clone();
    let listing = schema.pointer(&probe.schema)?;
    if let Some(values @ [_, .., last]) = listing["enum"].as_array().map(Vec::as_slice) {
        // serde allows `other` only on the last variant.
        let (owner, index) = (probe.schema.clone(), values.len() - 1);
        return (*last == word).then_some(Fallback { owner, keyword: "enum", index, word: Some(word) });
    }
    let (owner, steps) = probe.schema.rsplit_once("/oneOf/")?;
    let (branches, index) = (schema.pointer(owner)?["oneOf"].as_array()?, steps.split('/').next()?.parse().ok()?);
    let is_variant = branches.len() > 1 && lists(listing, &word) && lists(branches.get(index)?, &word);
    is_variant.then(|| Fallback { owner: owner.to_owned(), keyword: "oneOf", index, word: Some(word) })
}
