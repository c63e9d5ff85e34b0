//! What the portable interface is in Python.
//!
//! Each function here gives different names for different portable names, so what is unique and stable there is here.

use super::{Body, Def, Slot};
use crate::Edition;

/// The keywords in lower case.
#[rustfmt::skip]
pub(super) const KEYWORDS: &[&str] = &[
    "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "del", "elif", "else", "except",
    "finally", "for", "from", "global", "if", "import", "in", "is", "lambda", "nonlocal", "not", "or", "pass", "raise",
    "return", "try", "while", "with", "yield",
];

/// The keywords, builtins and imports that generated code uses, and so no type may shadow.
#[rustfmt::skip]
pub const RESERVED_TYPES: &[&str] = &[
    "ABSENT", "Absent", "Any", "ClassVar", "Exception", "False", "Final", "KeyError", "Literal", "Mapping", "NewType",
    "NoReturn", "None", "True", "TypeAlias", "TypeError", "UUID", "Union", "Value", "ValueError",
];

/// The builtins that the body of a class uses, and what a generated class has besides its fields.
#[rustfmt::skip]
pub const RESERVED_FIELDS: &[&str] = &[
    "bool", "bytes", "classmethod", "dataclasses", "dict", "float", "int", "list", "rt", "self", "str", "tuple",
    "from_json", "from_json_at", "from_json_strict", "from_value", "to_json", "to_value", "union_tag",
    "unknown_members", "validate",
];

/// The name of a record's field, such as `order_id` or `from_`.
pub fn field_name(slot: &Slot) -> String {
    // A final `_` only marks a Rust keyword.
    let name = slot.rust.name.trim_end_matches('_');
    if KEYWORDS.iter().chain(RESERVED_FIELDS).any(|word| *word == name) { format!("{name}_") } else { name.to_owned() }
}

/// The name of an enum's member, such as `IN_TRANSIT`.
pub fn member_name(slot: &Slot) -> String {
    let pascal = match slot.rust.name.trim_end_matches('_') {
        // Rust keeps the shorter name for its catch-all variant, which Python does not need.
        "UnknownValue" if slot.label.eq_ignore_ascii_case("unknown") => "Unknown",
        name => name,
    };
    let mut name = String::new();
    for char in pascal.chars() {
        if char.is_ascii_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(char.to_ascii_uppercase());
    }
    name
}

/// The tag that a variant's class has unless it is given another: the first of those that select it.
pub fn default_tag(def: &Def) -> Option<&str> {
    if let Body::Record { tag: Some((_, values)), .. } = &def.body { values.first().map(String::as_str) } else { None }
}

/// Puts the default tag of the previous minor first, so that a new tag does not change what old source writes.
pub(super) fn keep_default_tag(edition: Edition, def: &mut Def, old: &Def) {
    if let Body::Record { tag: Some((_, values)), .. } = &mut def.body
        && !edition.is_for_rust()
    {
        values.sort_by_key(|value| Some(value.as_str()) != default_tag(old));
    }
}

/// Whether two types of one schema would be different classes.
pub(super) fn differs(def: &Def, other: &Def) -> bool {
    let mut slots = def.slots.iter().zip(&other.slots);
    default_tag(def) != default_tag(other) || slots.any(|(ours, theirs)| ours.rust.name != theirs.rust.name)
}
