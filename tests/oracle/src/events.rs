//! Schemas such as teams write for their events.

use serde_json::{Value, json};

use crate::vocabulary::{NAMES, PATTERNS, TAGS};
use crate::{Generator, Object, object};

const MEMBERS: [&str; 12] =
    ["id", "name", "total", "status", "createdAt", "line_items", "note", "type", "owner", "count", "a", "b"];

impl Generator {
    /// A document with a record at its root, and below it records, enums, unions, lists, maps and shared types.
    pub fn event(&mut self) -> Value {
        self.references.clear();
        self.acyclic = 0;
        let mut definitions = Object::new();
        if self.chance(40) {
            definitions.insert("Shared".into(), self.field(1));
            self.references.push(format!("#/{}/Shared", self.draft.definitions()));
        }
        let mut root = self.record(2);
        if self.chance(10) {
            root["properties"]["parent"] = json!({"$ref": "#"});
        }
        self.document(root, definitions)
    }

    pub(crate) fn record(&mut self, depth: u32) -> Object {
        let names = self.some(&MEMBERS, 3 + depth);
        let properties: Value = names.iter().map(|&name| (name, self.field(depth))).collect();
        let mut record = object(json!({"type": "object", "properties": properties}));
        let required: Vec<&str> = names.into_iter().filter(|_| self.rng.bool()).collect();
        if !required.is_empty() {
            record.insert("required".into(), required.into());
        }
        match self.rng.u32(..20) {
            0..6 => record.insert("additionalProperties".into(), false.into()),
            6 => record.insert("additionalProperties".into(), self.scalar()),
            _ => None,
        };
        record
    }

    pub(crate) fn variant(&mut self, tag: &str, depth: u32) -> Value {
        let mut variant = self.record(depth);
        variant["properties"]["kind"] = json!({"type": "string", "enum": [tag]});
        if let Value::Array(required) = variant.entry("required").or_insert(json!([])) {
            required.push("kind".into());
        }
        variant.into()
    }

    /// The schema of one member of a record.
    pub(crate) fn field(&mut self, depth: u32) -> Value {
        match (self.rng.u32(..20), depth.checked_sub(1)) {
            (0 | 1, Some(depth)) => self.record(depth).into(),
            (2 | 3, Some(depth)) => {
                let list = json!({"type": "array", "items": self.field(depth)});
                self.limited(list, &[("minItems", json!(1)), ("maxItems", json!(3)), ("uniqueItems", json!(true))])
            }
            (4, Some(depth)) => {
                let map = json!({"type": "object", "additionalProperties": self.field(depth)});
                self.limited(map, &[("maxProperties", json!(NAMES.len() / 2))])
            }
            (5 | 6, Some(depth)) => {
                let tags = if self.chance(15) { TAGS.to_vec() } else { self.some(&TAGS, 3) };
                let variants: Vec<Value> = tags.into_iter().map(|tag| self.variant(tag, depth)).collect();
                json!({self.pick(&["oneOf", "oneOf", "anyOf"]): variants})
            }
            (7, Some(depth)) => json!({self.pick(&["oneOf", "anyOf"]): self.times(2, 3, |this| this.field(depth))}),
            (8, Some(depth)) => json!({"anyOf": [self.field(depth), {"type": "null"}]}),
            (9, Some(depth)) => json!({"allOf": [self.record(depth), self.record(0)]}),
            (10 | 11, _) if !self.references.is_empty() => json!({"$ref": self.references[0]}),
            _ => self.scalar(),
        }
    }

    fn scalar(&mut self) -> Value {
        let mut scalar = match self.rng.u32(..10) {
            0..3 => {
                let limits = [
                    ("minLength", json!(1)),
                    ("maxLength", self.pick(&[3, 4, 10]).into()),
                    ("pattern", self.pick(&PATTERNS).into()),
                ];
                self.limited(json!({"type": "string"}), &limits)
            }
            3 => json!({"type": "string", "format": self.format()}),
            4 | 5 => return json!({"type": "string", "enum": self.some(&TAGS, 3)}),
            6..9 => {
                let number = json!({"type": self.pick(&["integer", "integer", "number"])});
                let limits = [
                    ("minimum", self.rng.i32(-1..=2).into()),
                    ("maximum", self.rng.i32(4..=12).into()),
                    ("multipleOf", json!(2)),
                ];
                self.limited(number, &limits)
            }
            _ => json!({"type": "boolean"}),
        };
        if self.chance(15) {
            scalar["type"] = json!([scalar["type"], "null"]);
        }
        scalar
    }

    fn limited(&mut self, mut schema: Value, limits: &[(&str, Value)]) -> Value {
        for (keyword, limit) in limits {
            if self.chance(30) {
                schema[*keyword] = limit.clone();
            }
        }
        schema
    }
}
