//! The drafts, and the keywords that each has.

use Draft::{V4, V6, V7, V2019, V2020};

/// Our own keyword. In a bundle, which is 2020-12, it marks draft 4's `integer`, which rejects `1.0`.
pub(crate) const PLAIN_INTEGER: &str = "x-plain-integer";
/// Our own keyword. In a bundle, it marks an older draft's `contains`, whose matches do not count as evaluated.
pub(crate) const PLAIN_CONTAINS: &str = "x-plain-contains";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Draft {
    V4,
    V6,
    V7,
    V2019,
    V2020,
}

/// What a keyword is for, and what its value holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Identifies a schema or its draft.
    Identifier,
    /// Does not affect validation.
    Annotation,
    /// A mapping of schemas for others to refer to.
    Definitions,
    Reference,
    /// A constraint that holds no schema.
    Assertion,
    /// A constraint that holds a schema, or a list of them.
    Applicator,
    /// A constraint that holds a mapping of schemas.
    NamedApplicator,
}

/// Each role's keywords, with the first and last draft that has them.
const KEYWORDS: [(Role, Draft, Draft, &[&str]); 19] = [
    (
        Role::Assertion,
        V4,
        V2020,
        &[
            "type",
            "required",
            "enum",
            "format",
            "pattern",
            "minLength",
            "maxLength",
            "minimum",
            "maximum",
            "exclusiveMinimum",
            "exclusiveMaximum",
            "multipleOf",
            "minItems",
            "maxItems",
            "uniqueItems",
            "minProperties",
            "maxProperties",
        ],
    ),
    (
        Role::Annotation,
        V4,
        V2020,
        &[
            "description",
            "title",
            "default",
            "examples",
            "example",
            "deprecated",
            "readOnly",
            "writeOnly",
            "$comment",
            "contentEncoding",
            "contentMediaType",
            "contentSchema",
            "discriminator",
            // Snowplow's self-describing schemas.
            "self",
            "$supersedes",
            "$supersededBy",
        ],
    ),
    (Role::NamedApplicator, V4, V2020, &["properties", "patternProperties"]),
    (Role::Applicator, V4, V2020, &["items", "additionalProperties", "allOf", "anyOf", "oneOf", "not"]),
    (Role::Reference, V4, V2020, &["$ref"]),
    (Role::Definitions, V4, V2020, &["$defs", "definitions"]),
    (Role::Identifier, V4, V2020, &["$schema", "$id", "$anchor", "$dynamicAnchor", "$recursiveAnchor", "$vocabulary"]),
    (Role::Identifier, V4, V4, &["id"]),
    (Role::Assertion, V6, V2020, &["const"]),
    (Role::Applicator, V6, V2020, &["contains", "propertyNames"]),
    (Role::Applicator, V7, V2020, &["if", "then", "else"]),
    (Role::NamedApplicator, V4, V7, &["dependencies"]),
    (Role::Applicator, V4, V2019, &["additionalItems"]),
    (Role::Assertion, V2019, V2020, &["dependentRequired", "minContains", "maxContains"]),
    (Role::Applicator, V2019, V2020, &["unevaluatedItems", "unevaluatedProperties"]),
    (Role::NamedApplicator, V2019, V2020, &["dependentSchemas"]),
    (Role::Reference, V2019, V2019, &["$recursiveRef"]),
    (Role::Reference, V2020, V2020, &["$dynamicRef"]),
    (Role::Applicator, V2020, V2020, &["prefixItems"]),
];

impl Draft {
    /// The draft that a `$schema` names.
    pub fn from_uri(uri: &str) -> Option<Draft> {
        let (_, address) = uri.trim_end_matches('#').split_once("://")?;
        match address {
            "json-schema.org/draft-04/schema" => Some(V4),
            "json-schema.org/draft-06/schema" => Some(V6),
            "json-schema.org/draft-07/schema" => Some(V7),
            "json-schema.org/draft/2019-09/schema" => Some(V2019),
            "json-schema.org/draft/2020-12/schema" | "json-schema.org/schema" => Some(V2020),
            "iglucentral.com/schemas/com.snowplowanalytics.self-desc/schema/jsonschema/1-0-0" => Some(V4),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            V4 => "draft 4",
            V6 => "draft 6",
            V7 => "draft 7",
            V2019 => "draft 2019-09",
            V2020 => "draft 2020-12",
        }
    }

    /// Whether keywords next to a `$ref` are ignored.
    pub fn ref_stands_alone(self) -> bool {
        self <= V7
    }

    /// The role of `keyword`, if this draft has it.
    pub fn role(self, keyword: &str) -> Option<Role> {
        let (role, first, last, _) = KEYWORDS.iter().find(|(.., names)| names.contains(&keyword))?;
        (*first..=*last).contains(&self).then_some(*role)
    }

    /// The newest draft that has `keyword`.
    pub fn last_with(keyword: &str) -> Option<Draft> {
        KEYWORDS.iter().find(|(.., names)| names.contains(&keyword)).map(|(_, _, last, _)| *last)
    }

    pub fn keywords(self) -> impl Iterator<Item = &'static str> {
        let in_force = KEYWORDS.iter().filter(move |(_, first, last, _)| (*first..=*last).contains(&self));
        in_force.flat_map(|(.., names)| names.iter().copied())
    }
}
