//! Events that have a value which no enum lists, one for each enum in a schema that `schemars` wrote.
//!
//! They need only get past `Deserialize`, not past the schema, so this takes no solver into a program's start.

use std::collections::HashSet;

use evolvent_schema::pointer::join;
use serde_json::{Map, Value, json};

/// A string that is the name of no variant.
pub const UNLISTED: &str = "\u{1}unlisted";

/// An event with [`UNLISTED`] in one place.
pub struct Probe {
    pub event: Value,
    /// The pointer to that place in the event.
    pub at: String,
    /// The pointer to the `enum` or the `const` for that place in the schema.
    pub schema: String,
}

pub fn of(root: &Value) -> Vec<Probe> {
    Builder { root, entered: HashSet::from([String::new()]), open: Vec::new() }.probes(root, "")
}

/// Each schema directly inside this one, with its pointer.
pub fn subschemas<'s>(schema: &'s Value, pointer: &str) -> Vec<(String, &'s Value)> {
    let lists = ["$defs", "properties", "patternProperties", "prefixItems", "allOf", "anyOf", "oneOf"];
    let listed = lists.into_iter().flat_map(|keyword| entries(schema, keyword, pointer)).map(|(_, at, it)| (at, it));
    let single = |keyword| Some((join(pointer, keyword), schema.get(keyword)?));
    listed.chain(["items", "additionalProperties", "unevaluatedProperties"].into_iter().filter_map(single)).collect()
}

/// The name or index, the pointer and the schema of each entry under `keyword`.
fn entries<'s>(schema: &'s Value, keyword: &str, pointer: &str) -> Vec<(String, String, &'s Value)> {
    let entry = |step: String, schema| (step.clone(), join(&join(pointer, keyword), &step), schema);
    match &schema[keyword] {
        Value::Object(members) => members.iter().map(|(name, schema)| entry(name.clone(), schema)).collect(),
        Value::Array(items) => items.iter().enumerate().map(|(index, it)| entry(index.to_string(), it)).collect(),
        _ => Vec::new(),
    }
}

struct Builder<'s> {
    root: &'s Value,
    /// The definitions that have their probes.
    entered: HashSet<String>,
    /// The definitions whose example is being built.
    open: Vec<&'s str>,
}

impl<'s> Builder<'s> {
    fn probes(&mut self, schema: &'s Value, pointer: &str) -> Vec<Probe> {
        if schema["const"].is_string() || schema["enum"].is_array() {
            return vec![Probe { event: UNLISTED.into(), at: String::new(), schema: pointer.to_owned() }];
        }
        let mut found = Vec::new();
        let mut add = |probes: Vec<Probe>, step: Option<&str>, place: &dyn Fn(Value) -> Value| {
            found.extend(probes.into_iter().map(|Probe { event, at, schema }| {
                let before = step.map(|step| join("", step)).unwrap_or_default();
                Probe { event: place(event), at: before + &at, schema }
            }));
        };
        let (common, whole) = (self.common(schema).unwrap_or_default(), self.example(schema).unwrap_or_default());
        if let Some((at, target)) = self.target(schema).filter(|(at, _)| self.entered.insert((*at).to_owned())) {
            add(self.probes(target, at), None, &|event| merged(whole.clone(), event));
        }
        for (keyword, base) in [("allOf", &whole), ("anyOf", &common), ("oneOf", &common)] {
            for (_, at, part) in entries(schema, keyword, pointer) {
                add(self.probes(part, &at), None, &|event| merged(base.clone(), event));
            }
        }
        // A key of "1" suits a map with keys of text or of numbers.
        let patterns =
            entries(schema, "patternProperties", pointer).into_iter().map(|(_, at, it)| ("1".into(), at, it));
        let others = ["additionalProperties", "unevaluatedProperties"].into_iter();
        let others = others.filter_map(|keyword| Some(("1".into(), join(pointer, keyword), schema.get(keyword)?)));
        for (name, at, member) in entries(schema, "properties", pointer).into_iter().chain(patterns).chain(others) {
            add(self.probes(member, &at), Some(&name), &|event| merged(whole.clone(), json!({&name: event})));
        }
        let rest = schema.get("items").map(|items| ("0".into(), join(pointer, "items"), items));
        for (index, (step, at, item)) in entries(schema, "prefixItems", pointer).into_iter().chain(rest).enumerate() {
            add(self.probes(item, &at), Some(&step), &|event| {
                let mut items = whole.as_array().cloned().unwrap_or_default();
                items.resize(items.len().max(index + 1), Value::Null);
                items[index] = event;
                items.into()
            });
        }
        found
    }

    fn target(&self, schema: &'s Value) -> Option<(&'s str, &'s Value)> {
        let pointer = schema["$ref"].as_str()?.strip_prefix('#')?;
        Some((pointer, self.root.pointer(pointer)?))
    }

    /// A small value that the schema's type is likely to deserialize. `None` if it would contain itself.
    fn example(&mut self, schema: &'s Value) -> Option<Value> {
        let given = schema.get("const").or(schema["enum"].get(0)).or(schema["examples"].get(0));
        if let Some(given) = given {
            return Some(given.clone());
        }
        let common = self.common(schema)?;
        let Some(branches) = schema["oneOf"].as_array().or(schema["anyOf"].as_array()) else { return Some(common) };
        branches.iter().find_map(|branch| self.example(branch)).map(|branch| merged(common, branch))
    }

    /// The part of an example that does not depend on the schema's union.
    fn common(&mut self, schema: &'s Value) -> Option<Value> {
        let mut value = match schema["type"].as_str().or(schema["type"][0].as_str()) {
            Some("object") => {
                let names = schema["required"].as_array().into_iter().flatten().filter_map(Value::as_str);
                let members = names.map(|name| Some((name.to_owned(), self.example(&schema["properties"][name])?)));
                members.collect::<Option<Map<_, _>>>()?.into()
            }
            Some("array") => {
                // Rust's longest array that serde takes has 32 items.
                let indices = 0..schema["minItems"].as_u64().unwrap_or(0).min(32) as usize;
                let items =
                    indices.map(|index| self.example(schema["prefixItems"].get(index).unwrap_or(&schema["items"])));
                items.collect::<Option<Value>>()?
            }
            Some("string") => text_of(schema["format"].as_str().unwrap_or_default()).into(),
            Some("integer" | "number") => {
                schema.get("minimum").filter(|it| it.as_u64() > Some(1)).cloned().unwrap_or(json!(1))
            }
            Some("boolean") => true.into(),
            _ => Value::Null,
        };
        if let Some((pointer, target)) = self.target(schema) {
            if self.open.contains(&pointer) {
                return None;
            }
            self.open.push(pointer);
            let example = self.example(target);
            self.open.pop();
            value = merged(example?, value);
        }
        let mut parts = schema["allOf"].as_array().into_iter().flatten();
        parts.try_fold(value, |value, part| Some(merged(value, self.example(part)?)))
    }
}

fn text_of(format: &str) -> &'static str {
    match format {
        "uuid" => "0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71",
        "date-time" => "2030-01-02T03:04:05Z",
        "zoned-date-time" => "2030-01-02T03:04:05+00:00[UTC]",
        "partial-date-time" => "2030-01-02T03:04:05",
        "date" => "2030-01-02",
        "time" => "03:04:05Z",
        "partial-time" => "03:04:05",
        "duration" => "PT1S",
        "ip" | "ipv4" => "192.0.2.1",
        "ipv6" => "2001:db8::1",
        "uri" => "https://example.com/",
        "email" => "a@example.com",
        _ => "1",
    }
}

/// Two objects as one, and otherwise the later value unless it is `null`.
fn merged(earlier: Value, later: Value) -> Value {
    match (earlier, later) {
        (Value::Object(mut members), Value::Object(more)) => {
            members.extend(more);
            members.into()
        }
        (earlier, Value::Null) => earlier,
        (_, later) => later,
    }
}
