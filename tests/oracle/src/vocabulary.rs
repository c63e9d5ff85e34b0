//! The few names, strings and numbers that schemas and values share, so that they often meet.

use serde_json::{Value, json};

use crate::{Draft, Generator};

pub const NAMES: [&str; 6] = ["a", "b", "c", "ab", "kind", "x1"];
pub const TAGS: [&str; 5] = ["a", "b", "ab", "card", "cash"];
pub const TYPES: [&str; 7] = ["object", "array", "string", "number", "integer", "boolean", "null"];

pub const PATTERNS: [&str; 20] = [
    "^a",
    "b$",
    "a",
    "^[a-c]+$",
    "^[a-z]*$",
    "^[a-z][a-z0-9]*$",
    "^(ab)+$",
    "^(a|b){2,3}$",
    "^[ab][ab][ab]?$",
    r"\d",
    "[0-9]",
    "^x",
    "^[^a]*$",
    "^.{2}$",
    "^[A-Z]{3}$",
    r"^\d{4}-\d\d-\d\d",
    "-",
    "^(?!ab)[a-z]+$",
    r"^(?=.*\d)[a-z0-9]+$",
    "a(?!b)",
];

/// Some of the patterns, for which the same few names give all combinations.
pub const NAME_PATTERNS: [&str; 5] = ["^a", "b$", "^x", "^[a-c]$", r"\d"];

pub const STRINGS: [&str; 26] = [
    "",
    "a",
    "b",
    "c",
    "ab",
    "ba",
    "aa",
    "abc",
    "abab",
    "bbb",
    "x1",
    "7",
    "a1",
    "card",
    "cash",
    "EUR",
    "é",
    "a b",
    "abcdefghij",
    "2024-02-29",
    "2024-02-29T08:15:00Z",
    "6f1c2b9e-0000-4d58-9b0c-7e5d4a3f2c1b",
    "https://example.com/a",
    "urn:a",
    "a@example.com",
    "10.0.0.1",
];

impl Generator {
    pub(crate) fn format(&mut self) -> &'static str {
        let formats = ["date-time", "uuid", "uri", "email", "ipv4", "date", "uri-reference"];
        // Draft 4 does not name the last two, so validators ignore them there.
        self.pick(&formats[..if self.draft == Draft::Draft4 { 5 } else { 7 }])
    }

    pub(crate) fn number(&mut self) -> Value {
        match self.rng.u32(..10) {
            0..7 => self.rng.i32(-2..=6).into(),
            7 => self.pick(&[10, 12, 100, -100]).into(),
            _ => self.pick(&[0.5, 1.5, -0.5, 2.25, 0.1, 0.3]).into(),
        }
    }

    pub(crate) fn step(&mut self) -> Value {
        self.pick(&[json!(1), json!(2), json!(3), json!(4), json!(6), json!(0.5), json!(1.5), json!(0.25)])
    }

    /// Any value, nested at most `depth` deep.
    pub(crate) fn anything(&mut self, depth: u32) -> Value {
        match self.rng.u32(..if depth == 0 { 8 } else { 12 }) {
            0 => Value::Null,
            1 => self.rng.bool().into(),
            2..5 => self.number(),
            5..8 => self.pick(&STRINGS[..12]).into(),
            8..10 => self.times(0, 3, |this| this.anything(depth - 1)).into(),
            _ => self.times(0, 3, |this| (this.pick(&NAMES), this.anything(depth - 1))).into_iter().collect(),
        }
    }
}
