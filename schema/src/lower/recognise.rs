//! Tells a schema from other documents. JSON Schema ignores unknown keys, so nearly any mapping would pass for a
//! schema that accepts everything.

use super::draft::{Draft, Role};
use crate::{Data, Entry, Located, Types, nearest};

/// What a document is, such as "an OpenAPI document", if it is plainly not a JSON Schema.
pub fn other_kind_of_document(root: &Located) -> Option<&'static str> {
    let has = |key: &str| root.get(key).is_some();
    let text = |key: &str| root.get(key).and_then(Located::as_str);
    let names_a_draft = text("$schema").is_some_and(|it| it.contains("json-schema.org"));
    let is_avro_type = matches!(text("type"), Some("record" | "enum" | "fixed" | "error")) && has("name");
    Some(match root.data {
        Data::Array(_) => "a list",
        _ if names_a_draft => return None,
        _ if has("asyncapi") => "an AsyncAPI document",
        _ if has("openapi") || has("swagger") => "an OpenAPI document",
        _ if has("otc") => "an OTC document",
        _ if is_avro_type || (has("protocol") && (has("types") || has("messages"))) => "an Avro schema",
        _ if has("specversion") => "an event in a CloudEvents envelope",
        _ if root.entries().iter().any(describes_values) => return None,
        _ if has("produces") || has("consumes") => "a service file",
        _ if root.get("format").is_some_and(|it| matches!(it.data, Data::Number(_))) => "a settings or lock file",
        _ if root.entries().iter().any(|entry| is_foreign(&entry.key)) => "an event or other data",
        _ => return None,
    })
}

/// Events often have a `type`, a `format` or `items` too, so the value counts as well as the key.
fn describes_values(Entry { key, value, .. }: &Entry) -> bool {
    match (key.as_str(), &value.data) {
        ("type", Data::String(name)) => {
            let mut types = Types::NAMED.iter().map(|(known, _)| *known);
            nearest(name, types.clone()).is_some() || types.any(|known| known == name)
        }
        ("format", _) | ("items", Data::Array(_)) => false,
        _ => Draft::last_with(key)
            .and_then(|draft| draft.role(key))
            .is_some_and(|role| !matches!(role, Role::Annotation | Role::Identifier)),
    }
}

fn is_foreign(key: &str) -> bool {
    !key.starts_with("x-") && Draft::last_with(key).is_none()
}
