//! Schemas that no one would write: every keyword, in every combination.

use serde_json::{Value, json};

use crate::vocabulary::{NAME_PATTERNS, NAMES, PATTERNS, TAGS, TYPES};
use crate::{Draft, Generator, Object, object};

impl Generator {
    /// A document that mixes all the keywords of the draft, recursion included.
    pub fn tangle(&mut self) -> Value {
        let count = self.pick(&[0, 0, 1, 2]);
        let names = &["first", "second"][..count];
        self.references = names.iter().map(|name| format!("#/{}/{name}", self.draft.definitions())).collect();
        self.references.push("#".into());
        let mut definitions = Object::new();
        for (index, name) in names.iter().enumerate() {
            self.acyclic = index;
            definitions.insert((*name).into(), self.keywords(2, None).into());
        }
        self.acyclic = count;
        let depth = self.pick(&[1, 2, 2, 3]);
        let root = self.keywords(depth, None);
        self.acyclic = 0;
        self.document(root, definitions)
    }

    /// A schema for the same value, about `kind` if there is one.
    pub(crate) fn in_place(&mut self, depth: u32, kind: Option<&'static str>) -> Value {
        match self.rng.u32(..20) {
            0 if self.draft > Draft::Draft4 => self.chance(60).into(),
            1..4 if self.acyclic > 0 => json!({"$ref": self.references[self.rng.usize(..self.acyclic)]}),
            _ => self.keywords(depth, kind).into(),
        }
    }

    /// A schema for a member or an item, where any reference is safe.
    pub(crate) fn part(&mut self, depth: u32) -> Value {
        let acyclic = std::mem::replace(&mut self.acyclic, self.references.len());
        let schema = self.in_place(depth, None);
        self.acyclic = acyclic;
        schema
    }

    fn keywords(&mut self, depth: u32, kind: Option<&'static str>) -> Object {
        let kinds = ["string", "integer", "number", "string", "object", "object", "object", "array", "array"];
        let is_typed = self.chance(if kind.is_some() { 25 } else { 80 });
        let own = self.pick(&kinds[..if depth == 0 { 5 } else { 9 }]);
        let kind = kind.filter(|_| self.chance(90)).unwrap_or(own);
        let mut schema = Object::new();
        if is_typed {
            let other = self.pick(&TYPES);
            schema.insert(
                "type".into(),
                if other != kind && self.chance(20) { json!([kind, other]) } else { kind.into() },
            );
        }
        for _ in 0..self.rng.u32(0..=2 + depth.min(1)) {
            schema.append(&mut self.keyword(depth, kind));
        }
        if kind == "object" && depth > 0 && self.chance(60) {
            schema.append(&mut self.properties(depth - 1));
        }
        schema
    }

    /// One keyword about values of this kind, with those that belong to it.
    pub(crate) fn keyword(&mut self, depth: u32, kind: &'static str) -> Object {
        if depth > 0 && self.chance(30) {
            return self.applicator(depth - 1, kind);
        }
        let depth = depth.checked_sub(1);
        object(match kind {
            _ if self.chance(if matches!(kind, "object" | "array") { 3 } else { 15 }) => self.listing(kind),
            "object" => self.object_keyword(depth),
            "array" => self.array_keyword(depth),
            "string" => self.string_keyword(),
            _ => self.number_keyword(),
        })
    }

    fn listing(&mut self, kind: &str) -> Value {
        let mut values = self.times(1, 3, |this| match kind {
            "string" if this.chance(90) => this.pick(&TAGS).into(),
            "integer" | "number" if this.chance(90) => this.number(),
            _ => this.anything(1),
        });
        values.sort_by_key(Value::to_string);
        values.dedup();
        match &values[..] {
            [only] if self.draft > Draft::Draft4 => json!({"const": only}),
            _ => json!({"enum": values}),
        }
    }

    fn string_keyword(&mut self) -> Value {
        match self.rng.u32(..7) {
            0 | 1 => json!({"minLength": self.rng.u32(..4)}),
            2 | 3 => json!({"maxLength": self.pick(&[0, 1, 2, 3, 4, 10, 36])}),
            4 | 5 => json!({"pattern": self.pick(&PATTERNS)}),
            _ => json!({"format": self.format()}),
        }
    }

    fn number_keyword(&mut self) -> Value {
        let (inclusive, exclusive) = self.pick(&[("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")]);
        match self.rng.u32(..4) {
            0 => json!({"multipleOf": self.step()}),
            1 if self.draft == Draft::Draft4 => json!({inclusive: self.number(), exclusive: self.rng.bool()}),
            1 => json!({exclusive: self.number()}),
            _ => json!({inclusive: self.number()}),
        }
    }

    /// `depth` is what is left for the items, if anything is.
    fn array_keyword(&mut self, depth: Option<u32>) -> Value {
        match (self.rng.u32(..12), depth) {
            (0..3, Some(depth)) => json!({"items": self.part(depth)}),
            (3 | 4, Some(depth)) => {
                let names = if self.draft == Draft::Draft2020 {
                    ["prefixItems", "items"]
                } else {
                    ["items", "additionalItems"]
                };
                let mut tuple = json!({names[0]: self.times(1, 3, |this| this.part(depth))});
                if self.rng.bool() {
                    tuple[names[1]] = self.rest(depth);
                }
                tuple
            }
            (5 | 6, Some(depth)) if self.draft > Draft::Draft4 => {
                let mut contains = json!({"contains": self.part(depth)});
                for count in ["minContains", "maxContains"] {
                    if self.draft >= Draft::Draft2019 && self.chance(35) {
                        contains[count] = self.rng.u32(..3).into();
                    }
                }
                contains
            }
            (7, Some(depth)) if self.draft >= Draft::Draft2019 => json!({"unevaluatedItems": self.rest(depth)}),
            (choice, _) if choice % 3 == 0 => json!({"uniqueItems": true}),
            _ => json!({self.pick(&["minItems", "maxItems"]): self.rng.u32(..4)}),
        }
    }

    fn object_keyword(&mut self, depth: Option<u32>) -> Value {
        let [required, schemas] =
            if self.draft < Draft::Draft2019 { ["dependencies"; 2] } else { ["dependentRequired", "dependentSchemas"] };
        match (self.rng.u32(..14), depth) {
            (0, Some(depth)) => self.properties(depth).into(),
            (1 | 2, Some(depth)) => json!({"additionalProperties": self.rest(depth)}),
            (3 | 4, Some(depth)) => {
                let patterns = self.times(1, 2, |this| (this.pick(&NAME_PATTERNS), this.part(depth)));
                json!({"patternProperties": Value::from_iter(patterns)})
            }
            (5, Some(depth)) => json!({schemas: {self.pick(&NAMES): self.in_place(depth, Some("object"))}}),
            (6 | 7, Some(depth)) if self.draft >= Draft::Draft2019 => {
                json!({"unevaluatedProperties": self.rest(depth)})
            }
            (8, _) if self.draft > Draft::Draft4 => json!({"propertyNames": self.keyword(0, "string")}),
            (9, _) => json!({required: {self.pick(&NAMES): self.some(&NAMES, 2)}}),
            (10 | 11, _) => json!({self.pick(&["minProperties", "maxProperties"]): self.rng.u32(..4)}),
            _ => json!({"required": self.some(&NAMES, 2)}),
        }
    }

    fn properties(&mut self, depth: u32) -> Object {
        let properties = self.times(1, 3, |this| (this.pick(&NAMES), this.part(depth)));
        object(json!({"properties": Value::from_iter(properties)}))
    }

    /// A schema for the remaining members or items, where even draft 4 takes a boolean.
    fn rest(&mut self, depth: u32) -> Value {
        if self.chance(60) { self.chance(20).into() } else { self.part(depth) }
    }

    fn applicator(&mut self, depth: u32, kind: &'static str) -> Object {
        let branch = |this: &mut Self| this.in_place(depth, Some(kind));
        object(match self.rng.u32(..10) {
            0 | 1 => json!({"not": branch(self)}),
            2 | 3 if self.draft > Draft::Draft4 => {
                let mut conditional = json!({"if": branch(self)});
                for name in self.some(&["then", "else"], 2) {
                    conditional[name] = branch(self);
                }
                conditional
            }
            4 if kind == "object" => {
                let variants = self.some(&TAGS, 3).into_iter().map(|tag| {
                    let mut variant = self.keywords(depth, Some(kind));
                    variant.entry("properties").or_insert(json!({}))["kind"] = json!({"enum": [tag]});
                    variant.extend(self.chance(80).then(|| ("required".to_owned(), json!(["kind"]))));
                    variant
                });
                let variants: Vec<Object> = variants.collect();
                json!({self.pick(&["anyOf", "oneOf"]): variants})
            }
            // Unions this wide take other ways through the checker.
            5 if self.chance(40) => {
                json!({self.pick(&["anyOf", "oneOf"]): self.times(5, 6, |this| this.in_place(depth.min(1), Some(kind)))})
            }
            _ => json!({self.pick(&["allOf", "anyOf", "oneOf"]): self.times(1, 3, branch)}),
        })
    }
}
