//! Gives a sample's strings the formats and encodings that the solver does not see, because nothing validates them.

use serde_json::Value;

use super::logic::fingerprint;
use crate::{Constraint, Model, NodeId, Reading};

/// Values by `format` or `contentEncoding`.
const VALUES: &[(&[&str], &[&str])] = &[
    (&["duration"], &["PT15M", "PT1H30M", "P3D"]),
    (&["base64", "byte"], &["aGVsbG8gd29ybGQ=", "c2FtcGxlIGRhdGE=", "b2s="]),
    (&["base64url"], &["aGVsbG8gd29ybGQh", "c2FtcGxl", "eWVz"]),
    (&["base32"], &["NBSWY3DP", "N5VQ===="]),
    (&["base16", "hex"], &["68656C6C6F", "6F6B"]),
    (&["iri", "iri-reference", "url"], &["https://example.com/items/7", "https://example.com/"]),
    (&["uri-template"], &["https://example.com/items/{id}", "/items/{id}"]),
    (&["idn-email"], &["alex@example.com", "sam@example.com"]),
    (&["idn-hostname"], &["app.example.com", "example.com"]),
    (&["json-pointer"], &["/items/0/name", "/id"]),
    (&["relative-json-pointer"], &["1/name", "0"]),
    (&["regex"], &["^[a-z]+$", "[0-9]{4}"]),
    (&["decimal", "decimal128", "double", "float"], &["19.99", "240.5", "0.5"]),
    (&["int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"], &["42", "104", "7"]),
    (&["date-time-local"], &["2026-01-05T08:26:53", "2026-01-05T09:10:00"]),
    (&["time-local"], &["08:26:53", "09:10:00"]),
    (&["http-date"], &["Mon, 05 Jan 2026 08:26:53 GMT"]),
];

/// `sample` with a real value in each such string, where the schema accepts one.
pub fn fitted(model: &Model, root: NodeId, sample: Value, salt: u64) -> Value {
    let mut fitted = sample.clone();
    fit(model, vec![root], &mut fitted, salt);
    // A keyword on a container, such as `uniqueItems`, may refuse what each string's own schema accepts.
    if fitted != sample && model.accepts(root, &fitted, Reading::Strict) { fitted } else { sample }
}

fn fit(model: &Model, schemas: Vec<NodeId>, value: &mut Value, salt: u64) {
    if schemas.is_empty() || !matches!(value, Value::String(_) | Value::Array(_) | Value::Object(_)) {
        return;
    }
    let schemas = applied(model, schemas, value);
    let constraints = || schemas.iter().flat_map(|&id| model[id].constraints());
    match value {
        Value::Array(items) => {
            for (index, item) in items.iter_mut().enumerate() {
                let schemas = constraints().filter_map(|constraint| match constraint {
                    Constraint::Items { prefix, rest } => prefix.get(index).copied().or(*rest),
                    _ => None,
                });
                fit(model, schemas.collect(), item, salt.wrapping_add(index as u64));
            }
        }
        Value::Object(members) => {
            for (name, member) in members {
                let schemas = constraints().flat_map(|constraint| member_schemas(constraint, name));
                fit(model, schemas.collect(), member, fingerprint((name.as_str(), salt)));
            }
        }
        _ => {
            if let Some(text) = real_text(model, &schemas, value, salt) {
                *value = text;
            }
        }
    }
}

/// `schemas`, with all that they include for this value. Of a union, that is the first branch that accepts it.
fn applied(model: &Model, mut pending: Vec<NodeId>, value: &Value) -> Vec<NodeId> {
    let accepts = |id: &NodeId| model.accepts(*id, value, Reading::Strict);
    let mut applied = Vec::new();
    while let Some(id) = pending.pop() {
        if applied.contains(&id) {
            continue;
        }
        applied.push(id);
        for constraint in model[id].constraints() {
            match constraint {
                Constraint::Ref(_) | Constraint::AllOf(_) => pending.extend(constraint.in_place()),
                Constraint::AnyOf(branches) | Constraint::OneOf(branches) => {
                    pending.extend(branches.iter().copied().find(accepts));
                }
                Constraint::If { condition, then, otherwise } => {
                    pending.extend(if accepts(condition) { *then } else { *otherwise });
                }
                _ => {}
            }
        }
    }
    applied
}

fn member_schemas(constraint: &Constraint, name: &str) -> Vec<NodeId> {
    let Constraint::Members(members) = constraint else { return Vec::new() };
    let declared = members.properties.iter().filter(|property| property.name == name).map(|property| property.schema);
    let matched = members.patterns.iter().filter(|(pattern, _)| pattern.matches(name) == Some(true));
    let schemas: Vec<NodeId> = declared.chain(matched.map(|(_, schema)| *schema)).collect();
    if schemas.is_empty() { Vec::from_iter(members.additional) } else { schemas }
}

fn real_text(model: &Model, schemas: &[NodeId], current: &Value, salt: u64) -> Option<Value> {
    let notes = || schemas.iter().map(|&id| model[id].notes());
    if notes().any(|notes| notes.examples.contains(current)) {
        return None;
    }
    let encodings = notes().flat_map(|notes| &notes.other).filter(|(keyword, _)| keyword == "contentEncoding");
    let mut names =
        encodings.filter_map(|(_, name)| name.as_str()).chain(notes().filter_map(|it| it.format.as_deref()));
    let (_, texts) = names
        .find_map(|name| VALUES.iter().find(|(known, _)| known.iter().any(|known| known.eq_ignore_ascii_case(name))))?;
    let first = (salt % texts.len() as u64) as usize;
    let mut candidates = texts[first..].iter().chain(&texts[..first]).map(|text| Value::from(*text));
    candidates.find(|text| schemas.iter().all(|&id| model.accepts(id, text, Reading::Strict)))
}
