//! Compares a Rust type with its contract at compile time.
//!
//! A macro sees only the tokens of a field's type, so the derive emits both sides as constants: the contract
//! as [`Term`]s, and the type as a [`Form`], whose parts come from a trait. [`compare`] then runs in
//! constant evaluation, where there are no iterators, closures or formatting.

/// A `for` loop over a slice.
macro_rules! each {
    ($item:pat in $slice:expr => $body:expr) => {{
        let mut rest = $slice;
        while let [$item, later @ ..] = rest {
            rest = later;
            $body;
        }
    }};
}

mod enums;
mod foreign;
mod form;
mod objects;
mod probe;
mod report;
mod term;
mod walk;

pub use form::{Conversion, Field, Form, Kind, Tagging, Variant};
pub use probe::{Deepest, Depth, Described, Fallback, Probe};
pub use report::{Report, Text};
pub use term::{Member, Term, Want};
pub use walk::{Purpose, compare};

const fn same(left: &str, right: &str) -> bool {
    same_bytes(left.as_bytes(), right.as_bytes())
}

const fn same_bytes(left: &[u8], right: &[u8]) -> bool {
    if left.len() != right.len() {
        return false;
    }
    let mut index = 0;
    while index < left.len() && left[index] == right[index] {
        index += 1;
    }
    index == left.len()
}

const fn lists(words: &[&str], wanted: &str) -> bool {
    each!(word in words => if same(word, wanted) {
        return true;
    });
    false
}

/// The JSON types, one bit each.
mod class {
    pub const NULL: u8 = 1;
    pub const BOOLEAN: u8 = 2;
    pub const NUMBER: u8 = 4;
    pub const STRING: u8 = 8;
    pub const ARRAY: u8 = 16;
    pub const OBJECT: u8 = 32;
    pub const ANY: u8 = u8::MAX;
}
