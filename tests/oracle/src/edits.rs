//! Changes to one place in a schema.

use serde_json::{Value, json};

use crate::vocabulary::{NAMES, PATTERNS, STRINGS, TAGS, TYPES};
use crate::{Draft, Generator, Object, object};

const LOWER_LIMITS: [&str; 5] = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"];
const UPPER_LIMITS: [&str; 5] = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"];
const UNIONS: [&str; 3] = ["anyOf", "oneOf", "allOf"];
/// What makes a document of a schema, and so stays at its root.
const HEADER: [&str; 3] = ["$schema", "$defs", "definitions"];
/// Edits that find nothing to change are drawn again this often.
const ATTEMPTS: usize = 50;

impl Generator {
    /// `document` with any one change: it may widen, narrow or do neither.
    pub fn edit(&mut self, document: &Value) -> Value {
        match self.rng.u32(..10) {
            0..2 => self.relax(document),
            2 => self.respell(document),
            _ => self.change(document, Self::alter),
        }
    }

    /// `document` with one change of a kind that a minor version may bring: a new optional member, enum value
    /// or variant, or a relaxed limit. Where it stands may still make it a major.
    pub fn relax(&mut self, document: &Value) -> Value {
        self.change(document, Self::widen)
    }

    /// `document` with one part spelt in another way that accepts the same values.
    pub fn respell(&mut self, document: &Value) -> Value {
        self.change(document, Self::reword)
    }

    pub(crate) fn change(&mut self, document: &Value, change: fn(&mut Self, &mut Object)) -> Value {
        let places = places(document);
        let mut changed = document.clone();
        for _ in 0..ATTEMPTS {
            if let Some(Value::Object(schema)) = changed.pointer_mut(&self.pick(&places)) {
                let header: Object = HEADER.iter().filter_map(|&key| schema.remove_entry(key)).collect();
                change(self, schema);
                schema.extend(header);
                // Draft 4 allows these only beside their bounds.
                for (flag, bound) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
                    if schema.get(flag).is_some_and(Value::is_boolean) && !schema.contains_key(bound) {
                        schema.remove(flag);
                    }
                }
            }
            if changed != *document {
                break;
            }
        }
        changed
    }

    fn some_key(&mut self, schema: &Object) -> Option<String> {
        let mut keys: Vec<&String> = schema.keys().collect();
        keys.sort();
        (!keys.is_empty()).then(|| self.pick(&keys).clone())
    }

    fn widen(&mut self, schema: &mut Object) {
        let Some(key) = self.some_key(schema) else { return };
        match (key.as_str(), &mut schema[&key]) {
            ("properties", Value::Object(properties)) => {
                let (name, field) = (self.pick(&["extra", "coupon", "ab", "x1"]), self.field(1));
                properties.entry(name).or_insert(field);
            }
            ("enum", Value::Array(values)) => {
                let value = if values[0].is_number() { self.number() } else { self.pick(&STRINGS[1..16]).into() };
                values.extend((!values.contains(&value)).then_some(value));
            }
            ("oneOf" | "anyOf", Value::Array(branches)) if branches[0].pointer("/properties/kind").is_some() => {
                let tag = self.pick(&["voucher", "wire", "card"]);
                branches.push(self.variant(tag, 0));
            }
            ("pattern", pattern) if self.rng.bool() => {
                *pattern = format!("{}|^x1$", pattern.as_str().unwrap_or("")).into()
            }
            (key, limit) if UPPER_LIMITS.contains(&key) && self.chance(70) => self.shift(key, limit, 1),
            (key, limit) if LOWER_LIMITS.contains(&key) && self.chance(70) => self.shift(key, limit, -1),
            (key, _)
                if LOWER_LIMITS.contains(&key)
                    || UPPER_LIMITS.contains(&key)
                    || ["pattern", "multipleOf"].contains(&key) =>
            {
                schema.remove(key);
            }
            _ => {}
        }
    }

    fn shift(&mut self, key: &str, limit: &mut Value, direction: i64) {
        let floor = if key.ends_with("imum") { i64::MIN } else { 0 };
        if let Some(number) = limit.as_i64() {
            *limit = number.saturating_add(direction * self.rng.i64(1..3)).max(floor).into();
        }
    }

    fn alter(&mut self, schema: &mut Object) {
        let Some(key) = self.some_key(schema).filter(|_| self.chance(70) && !schema.contains_key("$ref")) else {
            return self.add_keyword(schema);
        };
        match (key.as_str(), &mut schema[&key]) {
            (key, _) if self.chance(30) => drop(schema.remove(key)),
            ("type", types) => *types = self.some(&TYPES, 2).into(),
            ("pattern", pattern) => *pattern = self.pick(&PATTERNS).into(),
            ("format", format) => *format = self.format().into(),
            ("multipleOf", step) => *step = self.step(),
            ("const", value) => *value = self.pick(&TAGS).into(),
            ("required", names) if self.rng.bool() => *names = self.some(&NAMES, 2).into(),
            (key, Value::Array(_)) if UNIONS.contains(&key) && self.rng.bool() => {
                let branches = schema.remove(key).unwrap_or_default();
                schema.insert(self.pick(&UNIONS).into(), branches);
            }
            (_, Value::Array(items)) if items.len() > 1 => drop(items.remove(self.rng.usize(..items.len()))),
            ("properties", Value::Object(properties)) => {
                let member = self.some_key(properties).and_then(|name| properties.remove(&name));
                properties
                    .extend(member.filter(|_| self.rng.bool()).map(|member| (self.pick(&NAMES).to_owned(), member)));
            }
            (_, Value::Bool(flag)) => *flag = !*flag,
            (key, limit) => {
                let direction = self.pick(&[-1, 1]);
                self.shift(key, limit, direction);
            }
        }
    }

    fn add_keyword(&mut self, schema: &mut Object) {
        if schema.contains_key("$ref") && (self.draft < Draft::Draft2019 || self.rng.bool()) {
            *schema = object(self.part(0));
            schema.remove("$ref");
            return;
        }
        let stated = schema.get("type").map(|types| types.get(0).unwrap_or(types));
        let kind = TYPES.into_iter().find(|&kind| stated.is_some_and(|stated| stated == kind));
        let kind = kind.unwrap_or_else(|| self.pick(&TYPES[..5]));
        if let Some(name) =
            schema.get("properties").and_then(Value::as_object).and_then(|members| self.some_key(members))
            && self.chance(25)
            && let Value::Array(required) = schema.entry("required").or_insert(json!([]))
        {
            required.extend((!required.iter().any(|other| *other == name)).then(|| name.into()));
            return;
        }
        schema.append(&mut self.keyword(1, kind));
    }

    fn reword(&mut self, schema: &mut Object) {
        let Some(key) = self.some_key(schema) else { return };
        let whole = Value::Object(schema.clone());
        match (key.as_str(), &mut schema[&key]) {
            ("enum" | "required" | "type" | "anyOf" | "oneOf" | "allOf", Value::Array(items)) if items.len() > 1 => {
                items.rotate_left(1)
            }
            ("type", Value::Array(types)) => {
                *schema = object(json!({"allOf": [{"anyOf": [{"type": types[0]}]}, whole]}))
            }
            ("enum", Value::Array(values)) => *schema = object(json!({"oneOf": [whole, {"not": {}}], "enum": values})),
            _ => match self.rng.u32(..4) {
                0 => *schema = object(json!({self.pick(&UNIONS): [whole]})),
                1 => *schema = object(json!({"anyOf": [whole, whole]})),
                2 if !schema.contains_key("$ref") => drop(schema.insert("description".into(), "Reworded.".into())),
                _ => {
                    let split = self.keyword(0, "string");
                    *schema = object(json!({"oneOf": [{"allOf": [whole, split]}, {"allOf": [whole, {"not": split}]}]}));
                }
            },
        }
    }
}

/// The pointer to each schema within `document` that is an object.
pub(crate) fn places(document: &Value) -> Vec<String> {
    let mut places = Vec::new();
    find_places(document, String::new(), &mut places);
    places
}

fn find_places(schema: &Value, pointer: String, places: &mut Vec<String>) {
    let Value::Object(keywords) = schema else { return };
    let mut keywords: Vec<_> = keywords.iter().collect();
    keywords.sort_by_key(|(key, _)| *key);
    for (key, value) in keywords {
        let pointer = format!("{pointer}/{key}");
        match (key.as_str(), value) {
            ("enum" | "const" | "dependentRequired" | "examples" | "default", _) => {}
            (
                "properties" | "patternProperties" | "dependentSchemas" | "dependencies" | "$defs" | "definitions",
                Value::Object(schemas),
            ) => {
                let mut names: Vec<&String> = schemas.keys().collect();
                names.sort();
                for name in names {
                    find_places(
                        &schemas[name],
                        format!("{pointer}/{}", name.replace('~', "~0").replace('/', "~1")),
                        places,
                    );
                }
            }
            (_, Value::Array(schemas)) => {
                schemas
                    .iter()
                    .enumerate()
                    .for_each(|(index, schema)| find_places(schema, format!("{pointer}/{index}"), places));
            }
            _ => find_places(value, pointer, places),
        }
    }
    places.push(pointer);
}
