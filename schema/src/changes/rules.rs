//! The kinds of change. `evolvent explain` and the manual print them, and a test checks each one's example.

use std::fmt;

/// Which part of a semantic version goes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bump {
    /// The schema accepts the same values.
    Patch,
    /// Programs of either version read the other's events, and old code compiles.
    Minor,
    /// Anything else.
    Major,
}

impl fmt::Display for Bump {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Bump::Patch => "patch",
            Bump::Minor => "minor",
            Bump::Major => "major",
        })
    }
}

/// A kind of change. Its name is stable, since waivers and scripts refer to it.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The name in findings.
    pub name: &'static str,
    /// The bump that such a change needs.
    pub bump: Bump,
    /// The change, in one line.
    pub summary: &'static str,
    /// Why it needs that bump, and what to do instead.
    pub explanation: &'static str,
    /// A schema before such a change, as JSON.
    pub old: &'static str,
    /// The schema after it.
    pub new: &'static str,
}

macro_rules! rules {
    ($($constant:ident $name:literal $bump:ident $summary:literal $explanation:literal $old:literal $new:literal;)*) => {
        $(pub(super) const $constant: &Rule =
            &Rule { name: $name, bump: Bump::$bump, summary: $summary, explanation: $explanation, old: $old, new: $new };)*

        /// Every rule, from the patches to the majors.
        pub static RULES: &[&Rule] = &[$($constant),*];
    };
}

rules! {
    PROSE_CHANGED "prose-changed" Patch
    "A title or description changed."
    "Prose constrains no value. If the new words give a member another meaning, the checker cannot know: declare a \
     change of meaning in the contract."
    r#"{"type": "string", "description": "The code."}"#
    r#"{"type": "string", "description": "The coupon's code."}"#;

    REWRITTEN "rewritten" Patch
    "A constraint is spelled differently and means the same."
    "Both versions write the same values, and the Rust types are the same."
    r#"{"type": "integer", "exclusiveMinimum": 0}"#
    r#"{"type": "integer", "minimum": 1}"#;

    DEFAULT_ADDED "default-added" Patch
    "A member gained a default."
    "A default is never filled in, so no event changes. The generated type gains an accessor."
    r#"{"type": "object", "properties": {"tries": {"type": "integer"}}}"#
    r#"{"type": "object", "properties": {"tries": {"type": "integer", "default": 3}}}"#;

    MEMBER_ADDED "member-added" Minor
    "An optional member was added."
    "Older writers never write it, and older readers pass over it, even in a closed object. Only a strict reader of a \
     closed object refuses it."
    r#"{"type": "object", "properties": {"cart": {"type": "string"}}}"#
    r#"{"type": "object", "properties": {"cart": {"type": "string"}, "coupon": {"type": "string"}}}"#;

    ENUM_VALUE_ADDED "enum-value-added" Minor
    "An enum gained a value."
    "Older generated readers keep a value that they do not know. A strict reader, or one with a closed enum in another \
     language, refuses it."
    r#"{"enum": ["queued", "done"]}"#
    r#"{"enum": ["queued", "running", "done"]}"#;

    VARIANT_ADDED "variant-added" Minor
    "A discriminated union gained a variant."
    "Older generated readers keep an object whose tag they do not know. A strict reader refuses it."
    r#"{"oneOf": [{"type": "object", "required": ["kind"], "properties": {"kind": {"const": "card"}}}, {"type": "object", "required": ["kind"], "properties": {"kind": {"const": "bank"}}}]}"#
    r#"{"oneOf": [{"type": "object", "required": ["kind"], "properties": {"kind": {"const": "card"}}}, {"type": "object", "required": ["kind"], "properties": {"kind": {"const": "bank"}}}, {"type": "object", "required": ["kind"], "properties": {"kind": {"const": "cash"}}}]}"#;

    BOUND_RELAXED "bound-relaxed" Minor
    "A number may now have values that it could not have."
    "Older readers accept the new values only if they know that the event is newer than they are. Envelopes tell them; \
     for a bare payload call `from_json_at` with the event's version."
    r#"{"type": "integer", "maximum": 10}"#
    r#"{"type": "integer", "maximum": 100}"#;

    LENGTH_RELAXED "length-relaxed" Minor
    "A string, array or object may now have sizes that it could not have."
    "Older readers accept the new sizes only if they know that the event is newer than they are. Envelopes tell them; \
     for a bare payload call `from_json_at` with the event's version."
    r#"{"type": "string", "maxLength": 8}"#
    r#"{"type": "string", "maxLength": 32}"#;

    PATTERN_RELAXED "pattern-relaxed" Minor
    "A pattern matches more than it did."
    "Older readers accept the new strings only if they know that the event is newer than they are. Envelopes tell \
     them; for a bare payload call `from_json_at` with the event's version."
    r#"{"type": "string", "pattern": "^[A-Z]+$"}"#
    r#"{"type": "string", "pattern": "^[A-Z0-9]+$"}"#;

    CONSTRAINT_RELAXED "constraint-relaxed" Minor
    "A bound, length, pattern or enum was relaxed inside another keyword, such as `then`."
    "The checker proved that older readers accept the new values, if they know that the event is newer than they are."
    r#"{"type": "integer", "if": {"multipleOf": 2}, "then": {"maximum": 10}}"#
    r#"{"type": "integer", "if": {"multipleOf": 2}, "then": {"maximum": 100}}"#;

    REQUIRED_ADDED "required-added" Major
    "A member is now required."
    "Older writers leave it out, so newer readers refuse their events, stored ones included. Make it optional."
    r#"{"type": "object", "properties": {"total": {"type": "integer"}}}"#
    r#"{"type": "object", "properties": {"total": {"type": "integer"}}, "required": ["total"]}"#;

    REQUIRED_REMOVED "required-removed" Major
    "A required member is now optional."
    "Older readers refuse an event without it, and its Rust field becomes an `Option`. Keep writing it."
    r#"{"type": "object", "properties": {"total": {"type": "integer"}}, "required": ["total"]}"#
    r#"{"type": "object", "properties": {"total": {"type": "integer"}}}"#;

    MEMBER_REMOVED "member-removed" Major
    "A member was removed."
    "Code that uses its field stops compiling, and a consumer that relies on it stops getting it, even where every \
     event stays valid. Keep it and mark it `deprecated: true`."
    r#"{"type": "object", "properties": {"page": {"type": "string"}, "referrer": {"type": "string"}}}"#
    r#"{"type": "object", "properties": {"page": {"type": "string"}}}"#;

    MEMBER_RENAMED "member-renamed" Major
    "A member was removed, and what looks like the same one added under another name."
    "On the wire a rename is a removal: each side finds nothing under the name that it knows. Keep the old member \
     beside the new one, and write both. A rename is reported if the two have equivalent schemas, and also similar \
     names, the same description, or a schema as distinctive as an object, an enum or a pattern."
    r#"{"type": "object", "properties": {"dueDate": {"type": "string"}}}"#
    r#"{"type": "object", "properties": {"due_date": {"type": "string"}}}"#;

    OPEN_OBJECT_MEMBER_ADDED "open-object-member-added" Major
    "An optional member was added beside `additionalProperties: true`."
    "That keyword lets an older writer put any value under the new name, which newer readers may refuse. If your team \
     means only that readers should be tolerant, set `open_objects: ordinary` in `evolvent.yaml`: such objects then \
     count as ordinary ones, and their generated writers keep to the declared members."
    r#"{"type": "object", "properties": {"cart": {"type": "string"}}, "additionalProperties": true}"#
    r#"{"type": "object", "properties": {"cart": {"type": "string"}, "coupon": {"type": "string"}}, "additionalProperties": true}"#;

    MAP_KEY_DECLARED "map-key-declared" Major
    "An optional member was added to an object whose writers choose names of their own."
    "An older writer may already use that name for another kind of value, or the member and the map have Rust types \
     that do not hold the same values, such as `i32` and `i64`. Put free-form entries in a member of their own."
    r#"{"type": "object", "properties": {"pod": {"type": "string"}}, "additionalProperties": {"type": "string"}}"#
    r#"{"type": "object", "properties": {"pod": {"type": "string"}, "restarts": {"type": "integer"}}, "additionalProperties": {"type": "string"}}"#;

    OBJECT_CLOSED "object-closed" Major
    "An object no longer allows undeclared members."
    "Strict readers now refuse them, and generated readers no longer keep them to pass on."
    r#"{"type": "object", "properties": {"job": {"type": "string"}}}"#
    r#"{"type": "object", "properties": {"job": {"type": "string"}}, "additionalProperties": false}"#;

    OBJECT_OPENED "object-opened" Major
    "An object now allows undeclared members."
    "Older strict readers refuse them, and the generated type gains a place for them. To add a member, declare it."
    r#"{"type": "object", "properties": {"job": {"type": "string"}}, "additionalProperties": false}"#
    r#"{"type": "object", "properties": {"job": {"type": "string"}}, "additionalProperties": true}"#;

    TYPE_CHANGED "type-changed" Major
    "A value has another type, in JSON or in Rust."
    "Readers of one version refuse the other's values, or code written for the old Rust type stops compiling. Add a \
     member with the new type, and keep the old one."
    r#"{"type": "integer"}"#
    r#"{"type": "string"}"#;

    NULLABILITY_CHANGED "nullability-changed" Major
    "A value may now be `null`, or no longer."
    "One side refuses the other's `null`, and the Rust type gains or loses an `Option`."
    r#"{"type": "string"}"#
    r#"{"type": ["string", "null"]}"#;

    NUMBER_TYPE_CHANGED "number-type-changed" Major
    "A number has another Rust type."
    "An integer is `u64` if it cannot be negative, else `i64`, unless a format picks its type. So a bound that crosses \
     zero retypes it. Where the new type cannot hold all the old values, this is a finding under every policy but `none`."
    r#"{"type": "integer", "minimum": 0}"#
    r#"{"type": "integer", "minimum": -10}"#;

    DEFAULT_CHANGED "default-changed" Major
    "A default was changed or removed."
    "Programs built from the two versions take an absent member to mean different things."
    r#"{"type": "object", "properties": {"tries": {"type": "integer", "default": 3}}}"#
    r#"{"type": "object", "properties": {"tries": {"type": "integer", "default": 5}}}"#;

    ENUM_VALUE_REMOVED "enum-value-removed" Major
    "An enum lost a value."
    "Older events that have it are no longer valid, and its Rust variant is gone. Keep the value, and stop writing it."
    r#"{"enum": ["small", "medium", "large"]}"#
    r#"{"enum": ["small", "large"]}"#;

    VARIANT_REMOVED "variant-removed" Major
    "A discriminated union lost a variant."
    "Older events that have it are no longer valid, and its Rust variant is gone. Keep the variant, and stop writing it."
    r#"{"oneOf": [{"type": "object", "required": ["kind"], "properties": {"kind": {"const": "card"}}}, {"type": "object", "required": ["kind"], "properties": {"kind": {"const": "bank"}}}, {"type": "object", "required": ["kind"], "properties": {"kind": {"const": "cash"}}}]}"#
    r#"{"oneOf": [{"type": "object", "required": ["kind"], "properties": {"kind": {"const": "card"}}}, {"type": "object", "required": ["kind"], "properties": {"kind": {"const": "bank"}}}]}"#;

    BOUND_TIGHTENED "bound-tightened" Major
    "A number may no longer have values that it could have."
    "Newer readers refuse what older writers may write."
    r#"{"type": "integer", "maximum": 100}"#
    r#"{"type": "integer", "maximum": 10}"#;

    LENGTH_TIGHTENED "length-tightened" Major
    "A string, array or object may no longer have sizes that it could have."
    "Newer readers refuse what older writers may write."
    r#"{"type": "string", "maxLength": 32}"#
    r#"{"type": "string", "maxLength": 8}"#;

    PATTERN_TIGHTENED "pattern-tightened" Major
    "A pattern refuses strings that were valid."
    "Newer readers refuse what older writers may write. Patterns are compared by what they match, not by their text."
    r#"{"type": "string", "pattern": "^[a-z_]+$"}"#
    r#"{"type": "string", "pattern": "^[a-z]+$"}"#;

    FORMAT_CHANGED "format-changed" Major
    "An asserted format was added, changed or removed."
    "Every reader holds a string to its own version's format, and `uuid` and `date-time` have Rust types of their own."
    r#"{"type": "string"}"#
    r#"{"type": "string", "format": "email"}"#;

    CONSTRAINT_TIGHTENED "constraint-tightened" Major
    "Some other keyword refuses values that were valid."
    "Newer readers refuse what older writers may write. The counterexample shows such a value."
    r#"{"type": "array", "items": {"type": "string"}}"#
    r#"{"type": "array", "items": {"type": "string"}, "uniqueItems": true}"#;

    CONSTRAINT_REMOVED "constraint-removed" Major
    "A keyword that older readers always enforce now allows more."
    "Older readers forgive unknown members, enum values and variants, and relaxed bounds, lengths and patterns, but \
     nothing else, and nothing under `not` or in an `if`. They refuse what newer writers may write."
    r#"{"type": "array", "items": {"type": "string"}, "uniqueItems": true}"#
    r#"{"type": "array", "items": {"type": "string"}}"#;

    BRANCH_CHANGED "branch-changed" Major
    "A branch changed where tolerance could pick another one."
    "In a union with no tag, one version may take the other's value for a different branch, and so give it another \
     meaning. Give each branch a required member with a `const` of its own, or one that no other branch declares."
    r#"{"oneOf": [{"type": "object", "required": ["to"], "properties": {"to": {"type": "string", "maxLength": 8}}}, {"type": "object", "required": ["to"], "properties": {"to": {"type": "string", "minLength": 20}}}]}"#
    r#"{"oneOf": [{"type": "object", "required": ["to"], "properties": {"to": {"type": "string", "maxLength": 16}}}, {"type": "object", "required": ["to"], "properties": {"to": {"type": "string", "minLength": 20}}}]}"#;

    UNDECIDED "undecided" Major
    "The checker could neither prove the step safe nor find an event that breaks."
    "This counts as breaking. The finding says what could not be decided, such as two patterns with look-around. \
     Spell that part more simply, or waive the finding if you have checked it yourself."
    r#"{"type": "string", "pattern": "^(a+)-\\1$"}"#
    r#"{"type": "string", "pattern": "^(aa*)-\\1$"}"#;
}
