//! The order in which the keys of a contract and of a schema are written.

use evolvent_schema::Located;

use crate::render::to_yaml;
use crate::tree::{Tree, each_schema};

/// Marks the position of all keys that an order does not list.
const OTHERS: &str = "";

const CONTRACT_KEYS: &[&str] = &[
    "id",
    "version",
    "name",
    "status",
    "deprecation",
    "description",
    "owner",
    "classification",
    OTHERS,
    "waivers",
    "payload",
    "examples",
];

const SCHEMA_KEYS: &[&str] = &[
    "$schema",
    "$id",
    "id",
    "self",
    "$ref",
    "title",
    "type",
    "format",
    "description",
    OTHERS,
    "required",
    "additionalProperties",
    "properties",
    "patternProperties",
    "prefixItems",
    "items",
    "allOf",
    "anyOf",
    "oneOf",
    "if",
    "then",
    "else",
    "default",
    "examples",
    "$defs",
    "definitions",
];

/// The text of a contract file, from a mapping of its keys in any order.
///
/// The contract's keys and the payload's keywords are put in their usual order. The entries of `properties`
/// and of `$defs` keep the order that they have.
///
/// ```
/// use evolvent_authoring::contract_yaml;
///
/// let payload = serde_json::json!({"properties": {"door": {"type": "string"}}, "type": "object"});
/// let contract = serde_json::json!({"payload": payload, "version": "1.0.0", "id": "door.opened"});
/// let expected = "\
/// id: door.opened
/// version: 1.0.0
/// payload:
///   type: object
///   properties:
///     door: {type: string}
/// ";
/// assert_eq!(contract_yaml(&(&contract).into()), expected);
/// ```
pub fn contract_yaml(contract: &Located) -> String {
    let mut contract = contract.clone();
    arrange(&mut contract, CONTRACT_KEYS);
    if let Some(payload) = contract.get_mut("payload") {
        arrange_schema(payload);
    }
    to_yaml(&contract)
}

/// The text of a shared type's file, with its keywords ordered as [`contract_yaml`] orders a payload's.
pub(crate) fn schema_yaml(schema: &Located) -> String {
    let mut schema = schema.clone();
    arrange_schema(&mut schema);
    to_yaml(&schema)
}

pub(super) fn arrange_schema(schema: &mut Located) {
    each_schema(schema, "", &mut |schema, _| arrange(schema, SCHEMA_KEYS));
}

fn arrange(mapping: &mut Located, order: &[&str]) {
    let rank = |key: &str| order.iter().position(|known| *known == key);
    mapping.entries_mut().sort_by_key(|entry| rank(&entry.key).or_else(|| rank(OTHERS)));
}
