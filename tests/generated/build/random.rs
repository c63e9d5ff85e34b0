//! Seeded schemas that mix every keyword over a few names and values, so that the keywords meet.

use fastrand::Rng;
use serde_json::{Value, json};

const NAMES: [&str; 4] = ["a", "b", "c", "kind"];

pub fn schema(seed: u64) -> Value {
    let mut draw = Draw(Rng::with_seed(seed));
    let mut root = draw.compound(3);
    root["$defs"] = json!({"part": draw.object(2)});
    root
}

/// An object with a tagged union inside a variant, named branches, and a newtype with keywords beside its `$ref`.
pub fn schema_for_edition_2(seed: u64) -> Value {
    let mut draw = Draw(Rng::with_seed(!seed));
    let (mut outer, inner) = (draw.tagged(1), draw.tagged(1).to_string().replace("kind", "b"));
    let keyword = if outer.get("oneOf").is_some() { "oneOf" } else { "anyOf" };
    outer[keyword][0]["$ref"] = "#/$defs/inner".into();
    let mut scalar = draw.scalar();
    scalar["x-newtype"] = true.into();
    let beside = json!({"minimum": [0, 2], "maxLength": [1], "format": ["uuid"], "not": [{"const": "b"}]});
    let refined = draw.sprinkle(json!({"$ref": "#/$defs/scalar"}), 3, beside);
    let named = json!({"anyOf": [{"$ref": "#/$defs/part"}, {"$ref": "#/$defs/inner"}, draw.any(1)]});
    json!({
        "type": "object", "required": ["a"], "properties": {"a": outer, "b": named, "c": refined},
        "$defs": {"part": draw.object(1), "scalar": scalar, "inner": inner.parse::<Value>().unwrap_or_default()},
    })
}

struct Draw(Rng);

impl Draw {
    fn pick(&mut self, choices: Value) -> Value {
        self.0.choice(choices.as_array().into_iter().flatten().collect::<Vec<_>>()).cloned().unwrap_or_default()
    }

    /// Adds each of the keywords by chance.
    fn sprinkle(&mut self, mut schema: Value, one_in: u8, keywords: Value) -> Value {
        let mut keywords: Vec<_> = keywords.as_object().into_iter().flatten().collect();
        keywords.sort_by_key(|(keyword, _)| *keyword);
        for (keyword, choices) in keywords {
            if self.0.u8(..one_in) == 0 {
                schema[keyword] = self.pick(choices.clone());
            }
        }
        schema
    }

    fn any(&mut self, depth: u8) -> Value {
        match self.0.u8(..12) {
            0 => self.pick(json!([true, {}, {"$ref": "#/$defs/part"}, {"$ref": "#/$defs/part"}])),
            1..6 if depth > 0 => self.compound(depth - 1),
            _ => self.scalar(),
        }
    }

    /// A schema for a member or an item, which may lead back to the root.
    fn inner(&mut self, depth: u8) -> Value {
        match self.0.u8(..20) {
            0 => json!({"$ref": "#"}),
            1 => json!(false),
            _ => self.any(depth),
        }
    }

    fn scalar(&mut self) -> Value {
        let base = self.pick(json!([
            {"type": "string"}, {"type": "string"}, {"type": "integer"}, {"type": "number"}, {"type": "boolean"},
            {"type": "null"}, {"type": ["string", "null"]}, {"type": ["integer", "string"]}, {},
            {"enum": ["a", "b"]}, {"const": "a"}, {"enum": ["b", "ab", null]}, {"enum": [1, 2]}, {"enum": ["a", 1.5, true, [1]]},
            {"type": "string", "format": "uuid"}, {"type": "string", "format": "date-time"}, {"format": "ipv4"},
        ]));
        let keywords = json!({
            "minimum": [-1, 0, 1.5], "exclusiveMaximum": [2, 2.5], "multipleOf": [2, 0.5], "minLength": [1, 2],
            "maxLength": [1, 36], "pattern": ["^a", "^[ab]{1,2}$", "b$", "^a?b*$", "^(?!b)"], "default": ["a", 1, null],
        });
        self.sprinkle(base, 9, keywords)
    }

    fn compound(&mut self, depth: u8) -> Value {
        let mut schema = match self.0.u8(..10) {
            0..4 => self.object(depth),
            4 | 5 => self.array(depth),
            6 | 7 => self.tagged(depth),
            _ => {
                json!({self.0.choice(["anyOf", "oneOf", "allOf"]).unwrap_or_default(): [self.any(depth), self.any(depth)]})
            }
        };
        match self.0.u8(..16) {
            0 => schema["not"] = self.any(depth),
            1 => (schema["if"], schema["then"]) = (self.any(depth), self.any(depth)),
            2 => schema["anyOf"] = json!([self.object(0), self.object(0)]),
            3 => schema["allOf"] = json!([self.object(0)]),
            _ => {}
        }
        schema
    }

    fn object(&mut self, depth: u8) -> Value {
        let mut schema = self.pick(json!([{"type": "object"}, {"type": "object"}, {"type": ["object", "null"]}, {}]));
        for name in NAMES {
            if self.0.u8(..5) < 2 {
                schema["properties"][name] = self.inner(depth);
            }
        }
        let schema = self.sprinkle(schema, 2, json!({"required": [["a"], ["b"], ["a", "c"]]}));
        let (other, matched) = (self.inner(0), self.inner(0));
        let schema = self.sprinkle(schema, 3, json!({"additionalProperties": [false, other]}));
        let keywords = json!({
            "patternProperties": [{"^a": matched}, {"^b": matched, "c$": true}], "unevaluatedProperties": [false, other],
            "minProperties": [1, 2], "maxProperties": [2], "propertyNames": [{"maxLength": 1}],
            "dependentRequired": [{"a": ["b"]}], "dependentSchemas": [{"b": {"required": ["c"]}}],
        });
        self.sprinkle(schema, 10, keywords)
    }

    fn array(&mut self, depth: u8) -> Value {
        let mut schema = json!({"type": "array", "items": self.inner(depth)});
        if self.0.u8(..3) == 0 {
            schema["prefixItems"] = json!([self.inner(depth), self.inner(0)]);
        }
        let keywords = json!({
            "minItems": [1, 2], "maxItems": [2, 3], "uniqueItems": [true], "contains": [self.scalar()], "unevaluatedItems": [false],
        });
        self.sprinkle(schema, 6, keywords)
    }

    fn tagged(&mut self, depth: u8) -> Value {
        let branches = [json!({"const": "a"}), json!({"enum": ["b", "ab"]})].map(|tag| {
            let mut branch = self.object(depth.saturating_sub(1));
            branch["properties"]["kind"] = tag;
            branch["required"] = self.pick(json!([["kind"], ["kind", "a"]]));
            branch
        });
        let schema = json!({self.0.choice(["oneOf", "anyOf"]).unwrap_or_default(): branches});
        let keywords =
            json!({"type": ["object"], "properties": [{"c": self.scalar()}], "unevaluatedProperties": [false]});
        self.sprinkle(schema, 3, keywords)
    }
}
