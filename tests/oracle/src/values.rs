//! Values that have a fair chance of being valid. They come from the schema's text, not from the solver.

use serde_json::Value;

use crate::vocabulary::{NAMES, STRINGS, TYPES};
use crate::{Generator, Object};

/// Schemas that one value is made for at most, since references may go round.
const MAX_APPLIED: usize = 12;

impl Generator {
    /// A value in the shape of `document`, which may or may not be valid.
    pub fn value(&mut self, document: &Value) -> Value {
        self.value_for(document, vec![document], 4)
    }

    fn value_for(&mut self, document: &Value, schemas: Vec<&Value>, depth: u32) -> Value {
        let schemas = self.applied(document, schemas);
        if self.chance(3) || depth == 0 {
            return self.anything(1);
        }
        let listed = self.one_of(&schemas, "enum").and_then(Value::as_array).filter(|values| !values.is_empty());
        if let Some(value) = listed.map(|values| self.pick(values)).or_else(|| self.one_of(&schemas, "const").cloned())
        {
            return value;
        }
        match self.kind(&schemas) {
            "object" => self.object_for(document, &schemas, depth - 1),
            "array" => self.array_for(document, &schemas, depth - 1),
            "string" => self.string_for(&schemas).into(),
            "integer" | "number" if self.chance(3) => f64::from(self.rng.i32(0..4)).into(),
            "integer" | "number" => self.number(),
            "boolean" => self.rng.bool().into(),
            _ => Value::Null,
        }
    }

    /// `schemas`, what they refer to, and some of their branches.
    fn applied<'a>(&mut self, document: &'a Value, mut pending: Vec<&'a Value>) -> Vec<&'a Object> {
        let mut applied = Vec::new();
        while let Some(schema) = pending.pop().filter(|_| applied.len() < MAX_APPLIED) {
            let Value::Object(schema) = schema else { continue };
            for (key, value) in schema {
                match (key.as_str(), value) {
                    ("$ref", Value::String(target)) => pending.extend(document.pointer(&target[1..])),
                    ("allOf", Value::Array(parts)) => pending.extend(parts),
                    ("anyOf" | "oneOf", Value::Array(branches)) => {
                        pending.extend(self.times(1, 1 + u32::from(key == "anyOf"), |this| {
                            &branches[this.rng.usize(..branches.len())]
                        }));
                    }
                    ("if" | "then" | "else", branch) if self.rng.bool() => pending.push(branch),
                    ("dependentSchemas" | "dependencies", Value::Object(dependent)) if self.rng.bool() => {
                        pending.extend(dependent.values())
                    }
                    _ => {}
                }
            }
            applied.push(schema);
        }
        applied
    }

    /// The value of `keyword` in one of the schemas.
    fn one_of<'a>(&mut self, schemas: &[&'a Object], keyword: &str) -> Option<&'a Value> {
        let values = each(schemas, keyword);
        (!values.is_empty()).then(|| self.pick(&values))
    }

    fn kind<'a>(&mut self, schemas: &[&'a Object]) -> &'a str {
        let stated = match self.one_of(schemas, "type") {
            Some(Value::Array(types)) => types[self.rng.usize(..types.len())].as_str(),
            other => other.and_then(Value::as_str),
        };
        let has_members = !each(schemas, "properties").is_empty() && self.chance(80);
        stated.or(has_members.then_some("object")).unwrap_or_else(|| self.pick(&TYPES))
    }

    fn string_for(&mut self, schemas: &[&Object]) -> &'static str {
        match self.one_of(schemas, "format").and_then(Value::as_str) {
            Some("date") => STRINGS[19],
            Some("date-time") => STRINGS[20],
            Some("uuid") => STRINGS[21],
            Some("uri") => self.pick(&STRINGS[22..24]),
            Some("email") => STRINGS[24],
            Some("ipv4") => STRINGS[25],
            _ if self.chance(70) => self.pick(&STRINGS[..12]),
            _ => self.pick(&STRINGS),
        }
    }

    fn object_for(&mut self, document: &Value, schemas: &[&Object], depth: u32) -> Value {
        let properties: Vec<&Object> = each(schemas, "properties").into_iter().filter_map(Value::as_object).collect();
        let required = each(schemas, "required").into_iter().filter_map(Value::as_array).flatten();
        let mut names: Vec<&str> = required.filter_map(Value::as_str).collect();
        names.extend(
            properties.iter().flat_map(|properties| properties.keys()).filter(|_| self.chance(45)).map(String::as_str),
        );
        if self.chance(if properties.is_empty() { 80 } else { 25 }) {
            names.extend(self.some(&NAMES, 3));
        }
        let member = |name: &str| {
            let mut parts = each(&properties, name);
            if parts.is_empty() {
                let matched = each(schemas, "patternProperties")
                    .into_iter()
                    .filter_map(Value::as_object)
                    .flat_map(Object::values);
                parts.extend(matched.filter(|_| self.rng.bool()));
                parts.extend(
                    each(schemas, "additionalProperties").into_iter().chain(each(schemas, "unevaluatedProperties")),
                );
            }
            (name.to_owned(), self.value_for(document, parts, depth))
        };
        names.into_iter().map(member).collect()
    }

    fn array_for(&mut self, document: &Value, schemas: &[&Object], depth: u32) -> Value {
        let mut items: Vec<Value> = Vec::new();
        for index in 0..self.pick(&[0, 1, 1, 2, 2, 3, 4]) {
            let tuples = each(schemas, "prefixItems").into_iter().chain(each(schemas, "items"));
            let mut parts: Vec<&Value> = tuples.filter_map(|tuple| tuple.get(index)).collect();
            if parts.is_empty() {
                parts = ["items", "additionalItems", "unevaluatedItems"]
                    .into_iter()
                    .flat_map(|rest| each(schemas, rest))
                    .collect();
            }
            parts.extend(each(schemas, "contains").into_iter().filter(|_| self.rng.bool()));
            let repeated = items.first().filter(|_| self.chance(15)).cloned();
            items.push(repeated.unwrap_or_else(|| self.value_for(document, parts, depth)));
        }
        items.into()
    }
}

fn each<'a>(schemas: &[&'a Object], keyword: &str) -> Vec<&'a Value> {
    schemas.iter().filter_map(|schema| schema.get(keyword)).collect()
}
