//! What the portable interface is in TypeScript. Members and enum values keep their wire names.

use evolvent_schema::shape::Integer;
use evolvent_schema::{Model, NodeId};

use super::{Body, Def, Ty, Use};

/// The globals that generated code uses, and so no type may shadow.
#[rustfmt::skip]
pub const RESERVED_TYPES: &[&str] = &[
    "Array", "BigInt", "Boolean", "Error", "Exclude", "Function", "Infinity", "JSON", "Map", "Math", "NaN", "Number",
    "Object", "Omit", "Partial", "Promise", "Readonly", "ReadonlyArray", "Record", "RegExp", "Set", "String", "Symbol",
    "Uint8Array",
];

/// Whether an integer is a `bigint` and not a `number`.
pub fn is_bigint(value: &Use) -> bool {
    value.is_wide
}

/// `number` or `bigint`, if the value is an integer.
pub(crate) fn integer_type(value: &Use) -> Option<&'static str> {
    matches!(value.ty, Ty::Integer(_)).then_some(if is_bigint(value) { "bigint" } else { "number" })
}

/// Whether the schemas of an integer give it a format of 64 bits or more, or a bound past 2^53.
pub(super) fn is_wide(model: &Model, schemas: &[NodeId]) -> bool {
    let formats = schemas.iter().filter_map(|&node| Integer::from_format(model[node].notes().format.as_deref()?));
    let (least, greatest) = Integer::range(schemas.iter().flat_map(|&node| model[node].constraints()));
    formats.min().is_some_and(|narrowest| narrowest.bits >= 64)
        || least.into_iter().chain(greatest).any(|bound| bound.unsigned_abs() > 1 << 53)
}

/// The tag of a tagged union's unknown variant: `$unknown`, with more `$` while a known variant has that tag.
pub fn unknown_tag(def: &Def) -> String {
    let mut tag = "$unknown".to_owned();
    while def.slot(&tag).is_some() {
        tag.insert(0, '$');
    }
    tag
}

/// The member that holds the data of a tagged union's unknown variant.
pub fn raw_member(def: &Def) -> &'static str {
    if matches!(&def.body, Body::Tagged { tag, .. } if tag == "raw") { "$raw" } else { "raw" }
}
