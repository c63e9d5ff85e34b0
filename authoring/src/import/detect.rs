//! Recognising the format of a source file from its name and its content.

use evolvent_schema::{Data, Located};
use semver::Version;

use crate::tree::Tree;

/// Where a CDEvents schema declares the event's type, and where its payload.
pub(super) const CDEVENTS_TYPE: &str = "/properties/context/properties/type";
pub(super) const CDEVENTS_CONTENT: &str = "/properties/subject/properties/content";
/// The range of minor numbers reserved for each SchemaVer revision.
const ADDITIONS_PER_REVISION: u64 = 100;

/// A schema that constrains its value has at least one of these keywords.
const CONSTRAINING: [&str; 16] = [
    "type",
    "properties",
    "required",
    "items",
    "prefixItems",
    "$ref",
    "allOf",
    "anyOf",
    "oneOf",
    "not",
    "if",
    "enum",
    "const",
    "additionalProperties",
    "patternProperties",
    "pattern",
];
const TYPES: [&str; 7] = ["object", "array", "string", "number", "integer", "boolean", "null"];

/// The `evolvent import` format that a document appears to be in, judged by its characteristic keys.
pub(super) fn kind_of(root: &Located) -> Option<&'static str> {
    match root {
        _ if root.get("asyncapi").is_some() => Some("asyncapi"),
        _ if root.get("otc").is_some() => Some("otc"),
        _ if root.pointer("/self/vendor").is_some() => Some("iglu"),
        _ if root.pointer(CDEVENTS_CONTENT).is_some() && root.pointer(CDEVENTS_TYPE).is_some() => Some("cdevents"),
        _ => root.text_of("$schema").filter(|uri| uri.contains("json-schema.org")).map(|_| "json-schema"),
    }
}

pub(super) fn is_schema(root: &Located) -> bool {
    // Configuration files also have `$schema`, so it only counts if it names a JSON Schema draft.
    let names_a_draft =
        root.text_of("$schema").is_some_and(|uri| uri.contains("json-schema.org") || uri.contains("self-desc"));
    names_a_draft || constrains(root) || ["$defs", "definitions", "$id"].iter().any(|key| root.get(key).is_some())
}

/// Whether `root` has a constraining keyword. Sample events often have a `type` too, so its value must be a schema
/// type.
pub(super) fn constrains(root: &Located) -> bool {
    let has = |keyword: &&str| match (*keyword, root.get(keyword).map(|value| &value.data)) {
        ("type", Some(Data::String(name))) => {
            TYPES.contains(&name.as_str()) || evolvent_schema::nearest(name, TYPES).is_some()
        }
        ("items", Some(Data::Array(_))) => false,
        (_, value) => value.is_some(),
    };
    CONSTRAINING.iter().any(has)
}

/// Converts SchemaVer (`MODEL-REVISION-ADDITION`) to semver.
///
/// An addition may add members, which a patch may not, so it maps to the minor. The mapping does not depend on other
/// versions, so a later import gives the same schema the same number.
pub(super) fn schema_ver(text: &str) -> Option<Version> {
    let numbers: Vec<u64> =
        text.split('-').map(|part| part.parse::<u32>().ok().map(u64::from)).collect::<Option<_>>()?;
    let &[model, revision, addition] = numbers.as_slice() else { return None };
    Some(Version::new(model, revision * ADDITIONS_PER_REVISION + addition, 0))
}

/// A path without its extension, and without a `.schema` before that.
pub(super) fn stem(path: &str) -> &str {
    let stem = evolvent_registry::stem(path);
    [".schema", "-schema", "_schema"].iter().find_map(|ending| stem.strip_suffix(ending)).unwrap_or(stem)
}
