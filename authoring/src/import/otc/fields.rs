//! Converts OTC fields to JSON Schema.

use evolvent_registry::Finding;
use evolvent_schema::{Data, Entry, Located, Place, pointer};

use crate::constants::LEFT_OUT;
use crate::import::batch::Batch;
use crate::import::resolve::references;
use crate::otc::CONSTRAINTS;
use crate::tree::{Tree, empty, list, object, text};

pub(super) const PRIMITIVES: [&str; 7] = ["string", "integer", "number", "boolean", "null", "array", "object"];
/// The keywords that are copied from a type's `schema` to describe the contents of an array or an object.
const INSIDE: [&str; 18] = [
    "items",
    "prefixItems",
    "contains",
    "minContains",
    "maxContains",
    "unevaluatedItems",
    "required",
    "properties",
    "patternProperties",
    "additionalProperties",
    "unevaluatedProperties",
    "propertyNames",
    "minProperties",
    "maxProperties",
    "dependentRequired",
    "oneOf",
    "anyOf",
    "allOf",
];

/// Why a type cannot be imported, and where.
pub(super) type Refusal = (Place, Box<Finding>);

pub(super) fn refuse<T>(place: Place, message: impl Into<String>) -> Result<T, Refusal> {
    Err((place, Box::new(Finding::error(LEFT_OUT, message))))
}

/// A field as it was written.
#[derive(Clone)]
pub(super) struct Field {
    pub declared: Located,
    /// The definition that declares it.
    pub owner: usize,
}

/// Resolves a type's name, written at a position, to a `$ref` value.
type Link<'l> = dyn FnMut(&mut Batch, &str, Place) -> Result<String, Refusal> + 'l;

pub(super) fn merge(all: Vec<Field>) -> Result<Vec<Field>, Refusal> {
    let mut merged: Vec<Field> = Vec::new();
    for field in all {
        let (Some(name), Some(kind)) = (field.declared.text_of("name"), kind_of(&field.declared)) else {
            return refuse(field.declared.place, "a field needs a `name` and a `type`");
        };
        match merged.iter_mut().find(|earlier| earlier.declared.text_of("name") == Some(name)) {
            Some(earlier) if kind_of(&earlier.declared) != Some(kind) => {
                let earlier = kind_of(&earlier.declared).unwrap_or_default();
                return refuse(
                    field.declared.place,
                    format!("the field `{name}` has the type {earlier}, and cannot change it to {kind}"),
                );
            }
            Some(earlier) => *earlier = field,
            None => merged.push(field),
        }
    }
    Ok(merged)
}

/// A primitive's name, or a type's id.
fn kind_of(field: &Located) -> Option<&str> {
    let kind = field.get("type")?;
    // YAML reads an unquoted `null` as the null value, not as a string.
    let kind = if kind.data == Data::Null { "null" } else { kind.as_str()? };
    Some(kind.strip_prefix("$ref:").unwrap_or(kind).trim())
}

pub(super) fn is_required(field: &Located) -> bool {
    field.is_set("required") || field.get("constraints").is_some_and(|constraints| constraints.is_set("required"))
}

/// Builds the schema of a field. `derived` is the JSON Schema that the OTC document has under `schema`, if any.
pub(super) fn schema(
    batch: &mut Batch,
    field: &Located,
    derived: Option<&Located>,
    link: &mut Link<'_>,
) -> Result<Located, Refusal> {
    let kind = kind_of(field).unwrap_or_default();
    let mut schema = match PRIMITIVES.contains(&kind) {
        true => object([("type", text(kind))]),
        false => object([("$ref", text(link(batch, kind, field.get("type").unwrap_or(field).place)?))]),
    };
    if let Some(derived) = derived.filter(|_| ["array", "object"].contains(&kind)) {
        let inside = derived.get("properties").and_then(|all| all.get(field.text_of("name")?));
        let target = inside.and_then(|inside| derived.pointer(inside.text_of("$ref")?.strip_prefix('#')?));
        for inside in target.into_iter().chain(inside) {
            INSIDE.iter().for_each(|keyword| schema.set_some(keyword, inside.get(keyword).cloned()));
        }
    }
    for Entry { key, value, place } in field.members_of("constraints") {
        match key.as_str() {
            "required" | "nullable" => {}
            "format" if value.as_str() == Some("url") => schema.set("format", text("uri")),
            _ if key == "format" || CONSTRAINTS.contains(&key.as_str()) => schema.set(key, value.clone()),
            _ => batch.not_carried(*place, format!("OTC has no constraint `{key}`, so it was dropped")),
        }
    }
    if field.get("constraints").is_some_and(|constraints| constraints.is_set("nullable")) && kind != "null" {
        schema = nullable(schema, kind);
    }
    for Entry { key, value, place } in field.entries() {
        match key.as_str() {
            "name" | "type" | "required" | "constraints" => {}
            "description" | "default" | "examples" => schema.set(key, value.clone()),
            "meaning" | "hints" => schema.set(&format!("x-otc-{key}"), value.clone()),
            _ => batch.not_carried(*place, format!("an OTC field has no key `{key}`, so it was dropped")),
        }
    }
    Ok(schema)
}

fn nullable(mut schema: Located, kind: &str) -> Located {
    if ["$ref", "const", "oneOf", "anyOf", "allOf"].iter().any(|keyword| schema.get(keyword).is_some()) {
        return object([("anyOf", list([schema, object([("type", text("null"))])]))]);
    }
    schema.set("type", list([text(kind), text("null")]));
    if schema.get("enum").is_some() && schema.list_of("enum").iter().all(|choice| choice.data != Data::Null) {
        schema.push("enum", Data::Null.into());
    }
    schema
}

/// Copies the entries of the derived schema's `$defs` that `schema` refers to, directly or not.
pub(super) fn carry_definitions(schema: &Located, derived: Option<&Located>, definitions: &mut Located) {
    let none = empty();
    let available = derived.and_then(|derived| derived.get("$defs")).unwrap_or(&none);
    let mut pending = vec![schema.clone()];
    while let Some(mut schema) = pending.pop() {
        for reference in references(&mut schema, "", &mut |_| true) {
            let name = reference.text.strip_prefix("#/$defs").and_then(|rest| pointer::steps(rest).next());
            if let Some(entry) =
                name.and_then(|name| available.entry(&name)).filter(|it| definitions.get(&it.key).is_none())
            {
                definitions.set(&entry.key, entry.value.clone());
                pending.push(entry.value.clone());
            }
        }
    }
}
