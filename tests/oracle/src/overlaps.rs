//! Schemas and edits for which validity says too little: what matters is the branch and the type that a reader has.

use serde_json::{Value, json};

use crate::{Generator, Object, object};

const MEMBERS: [&str; 4] = ["n", "code", "unit", "at"];
const KINDS: [&str; 3] = ["charge", "refund", "hold"];
const UNITS: [&str; 4] = ["eur", "usd", "gbp", "chf"];
const FORMATS: [&str; 5] = ["int8", "uint8", "int32", "uint32", "int64"];

impl Generator {
    /// A document of overlapping unions, maps beside declared members, integer formats, defaults and references.
    pub fn overlapping_event(&mut self) -> Value {
        let definitions = object(json!({"Unit": {"enum": self.some(&UNITS[..3], 2)}}));
        let names = self.some(&["first", "second"], 2);
        let mut part = || match self.rng.u32(..10) {
            0..5 => self.overlapping_union(),
            5..8 => self.map_with_members(),
            8 => json!({"type": "array", "items": self.overlapping_union()}),
            _ => self.branch(None),
        };
        let properties: Value = names.into_iter().map(|name| (name, part())).collect();
        self.document(object(json!({"type": "object", "properties": properties})), definitions)
    }

    fn overlapping_union(&mut self) -> Value {
        let count = self.rng.usize(2..=3);
        let branches: Vec<Value> = KINDS[..count].iter().map(|&kind| self.branch(Some(kind))).collect();
        json!({self.pick(&["anyOf", "anyOf", "anyOf", "oneOf"]): branches})
    }

    /// A record that shares its member names with its neighbours. Its `kind` is never required, so it is no tag.
    fn branch(&mut self, kind: Option<&str>) -> Value {
        let names = self.some(&MEMBERS, 3);
        let properties: Value = names.iter().map(|&name| (name, self.member_named(name))).collect();
        let required: Vec<&str> = names.into_iter().filter(|_| self.chance(60)).collect();
        let mut record = json!({"type": "object", "properties": properties, "required": required});
        if let Some(kind) = kind.filter(|_| self.chance(60)) {
            record["properties"]["kind"] = json!({"const": kind});
        }
        if self.chance(30) {
            record["additionalProperties"] = false.into();
        }
        record
    }

    fn member_named(&mut self, name: &str) -> Value {
        match name {
            "n" => self.integer(),
            "code" => json!({"type": "string", "maxLength": self.pick(&[2, 4, 8])}),
            "unit" if self.rng.bool() => json!({"$ref": format!("#/{}/Unit", self.draft.definitions())}),
            "unit" => json!({"enum": self.some(&UNITS, 2)}),
            _ => json!({"type": "object", "properties": {"n": self.integer()}}),
        }
    }

    fn integer(&mut self) -> Value {
        let mut integer = json!({"type": "integer"});
        let options = [("minimum", json!([0, 0, -3, 5])), ("maximum", json!([9, 100])), ("format", json!(FORMATS))];
        for (keyword, values) in options {
            if self.chance(40) {
                integer[keyword] = self.pick(values.as_array().unwrap());
            }
        }
        integer
    }

    fn map_with_members(&mut self) -> Value {
        let entry = match self.rng.u32(..6) {
            0..3 => self.integer(),
            3 => json!({"type": "array", "items": self.integer()}),
            4 => json!({"type": "string", "format": self.pick(&["uuid", "date-time"])}),
            _ => self.member_named("at"),
        };
        let mut map = match self.chance(30) {
            true => json!({"type": "object", "patternProperties": {"^[a-z]+$": entry}, "additionalProperties": false}),
            false => json!({"type": "object", "additionalProperties": entry}),
        };
        if self.chance(75) {
            map["properties"] = json!({"id0": {"type": "string"}});
        }
        map
    }

    /// `document` with one edit that may change a reader's types or picks, whether or not it changes what is valid.
    pub fn retouch(&mut self, document: &Value) -> Value {
        match self.rng.u32(..5) {
            0 => self.rewrite_reference(document),
            _ => self.change(document, Self::retouch_schema),
        }
    }

    fn retouch_schema(&mut self, schema: &mut Object) {
        let matched = schema.get("patternProperties").and_then(|patterns| patterns.as_object()?.values().next());
        let entry = matched.or(schema.get("additionalProperties")).filter(|entry| entry.is_object()).cloned();
        let is_integer = schema.get("type").is_some_and(|name| name == "integer");
        match (entry, self.rng.u32(..6)) {
            (Some(entry), 0..3) if schema.contains_key("patternProperties") => {
                schema.insert("patternProperties".into(), json!({"^[a-z][a-z0-9]*$": entry}));
            }
            (Some(entry), _) if schema.contains_key("properties") => {
                let member = if self.chance(70) { self.change(&entry, Self::retype_integer) } else { entry };
                schema["properties"]["n"] = member;
            }
            (_, 0) if is_integer => drop(schema.insert("default".into(), self.pick(&[0, 7, 300]).into())),
            (_, 1) if is_integer => self.retype_integer(schema),
            (_, 1..) if schema.contains_key("maximum") => {
                schema["maximum"] = self.pick(&[300, 5_000_000_000, u64::MAX]).into()
            }
            (_, 0) if schema.contains_key("maxLength") => drop(schema.insert("default".into(), "ab".into())),
            _ if schema.contains_key("maxLength") => schema["maxLength"] = self.pick(&[4, 8, 12]).into(),
            _ => self.add_to(schema),
        }
    }

    fn add_to(&mut self, schema: &mut Object) {
        if let Some(Value::Array(values)) = schema.get_mut("enum") {
            let value = Value::from(self.pick(&UNITS));
            values.extend((!values.contains(&value)).then_some(value));
        } else if let Some(Value::Object(members)) = schema.get_mut("properties") {
            let name = self.pick(&MEMBERS[..2]);
            members.entry(name).or_insert(self.member_named(name));
        }
    }

    fn retype_integer(&mut self, schema: &mut Object) {
        if schema.get("type").is_some_and(|name| name == "integer") {
            match self.pick(&["format", "minimum"]) {
                keyword if schema.contains_key(keyword) && self.rng.bool() => schema.remove(keyword),
                _ => schema.insert("format".into(), self.pick(&FORMATS).into()),
            };
        }
    }

    /// Moves one schema into the definitions, inlines one reference, or writes a keyword beside one.
    fn rewrite_reference(&mut self, document: &Value) -> Value {
        let (definitions, mut changed) = (self.draft.definitions(), document.clone());
        let mut places = crate::edits::places(document);
        places.retain(|place| place.starts_with("/properties"));
        if places.is_empty() {
            return changed;
        }
        let name = format!("Part{}", document[definitions].as_object().map_or(0, Object::len));
        let schema = changed.pointer_mut(&self.pick(&places)).unwrap();
        match schema["$ref"].as_str().filter(|target| *target != "#").and_then(|it| document.pointer(&it[1..])) {
            Some(target) if self.rng.bool() => *schema = target.clone(),
            Some(target) => {
                if let Some(keyword) = ["required", "type"].into_iter().find(|keyword| target.get(keyword).is_some()) {
                    schema[keyword] = target[keyword].clone();
                }
            }
            None => {
                let part = std::mem::replace(schema, json!({"$ref": format!("#/{definitions}/{name}")}));
                changed[definitions][name] = part;
            }
        }
        changed
    }
}
