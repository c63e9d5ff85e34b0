//! Rewrites a schema to have the parts that get other types in edition 2.

use serde_json::{Value, json};

use crate::{Generator, Object};

impl Generator {
    /// Adds newtypes, named branches, and tagged unions inside the variants of others to a whole document.
    pub fn enrich(&mut self, document: &mut Value) {
        let (key, mut definitions) = (self.draft.definitions(), Object::new());
        self.enrich_within(document, &mut definitions);
        for (name, schema) in definitions {
            document[key][name] = schema;
        }
    }

    fn enrich_within(&mut self, schema: &mut Value, definitions: &mut Object) {
        for member in
            schema.get_mut("properties").and_then(Value::as_object_mut).into_iter().flat_map(Object::values_mut)
        {
            self.enrich_within(member, definitions);
            if ["string", "integer", "number", "boolean"].iter().any(|it| member["type"] == *it) && self.chance(30) {
                member["x-newtype"] = true.into();
                self.hoist(member, definitions);
            }
        }
        for key in ["oneOf", "anyOf"] {
            for branch in schema.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten() {
                self.enrich_within(branch, definitions);
                if branch["properties"]["kind"].is_object() && branch.get("oneOf").is_none() && self.chance(50) {
                    branch["oneOf"] = json!([self.inner_variant("near"), self.inner_variant("far")]);
                    branch.as_object_mut().and_then(|branch| branch.remove("additionalProperties"));
                } else if branch["type"] == "object" && self.chance(40) {
                    self.hoist(branch, definitions);
                }
            }
        }
    }

    fn inner_variant(&mut self, tag: &str) -> Value {
        let properties = json!({"way": {"type": "string", "enum": [tag]}, tag: self.field(0)});
        json!({"type": "object", "required": ["way"], "properties": properties})
    }

    /// Moves a schema to the definitions, and leaves a reference.
    fn hoist(&self, schema: &mut Value, definitions: &mut Object) {
        let name = format!("Named{}", definitions.len());
        let reference = json!({"$ref": format!("#/{}/{name}", self.draft.definitions())});
        definitions.insert(name, std::mem::replace(schema, reference));
    }
}
