//! The one table of the keywords that need no subschema: what each accepts, and how it words a refusal.
//!
//! The evaluator decides by it, and so does generated code for every value that its fast path cannot prove valid.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use crate::{Bound, Constraint, Decimal, Form, Instance, Types, equal, excerpt, normal_text, one_of};

/// The part of a value that bounds, lengths, counts and formats look at.
#[derive(Clone, Copy)]
pub enum Measure<'a> {
    /// A number.
    Number(Decimal),
    /// A string.
    Text(&'a str),
    /// An array of this many items.
    Items(usize),
    /// An object of this many members.
    Members(usize),
    /// `null` or a boolean.
    Other,
}

impl<'a> From<Instance<'a>> for Measure<'a> {
    fn from(value: Instance<'a>) -> Measure<'a> {
        match value.form() {
            Form::Number => value.number().map_or(Measure::Other, Measure::Number),
            Form::String(text) => Measure::Text(text),
            Form::Array(count) => Measure::Items(count),
            Form::Object(count) => Measure::Members(count),
            Form::Null | Form::Bool(_) => Measure::Other,
        }
    }
}

impl Measure<'_> {
    /// The number of characters, items or members, and that unit.
    pub(crate) fn size(self) -> (u64, &'static str) {
        match self {
            Measure::Text(text) => (text.chars().count() as u64, "character"),
            Measure::Items(count) => (count as u64, "item"),
            Measure::Members(count) => (count as u64, "member"),
            Measure::Number(_) | Measure::Other => (0, "value"),
        }
    }
}

impl Constraint {
    /// Whether a bound, a length, a count or a format accepts the value. Any other constraint gives `true`.
    pub fn admits(&self, value: Measure<'_>) -> bool {
        use {Constraint as C, Measure as M};
        match (self, value) {
            (C::Minimum(Bound { limit, exclusive }), M::Number(number)) => {
                if *exclusive {
                    number > *limit
                } else {
                    number >= *limit
                }
            }
            (C::Maximum(Bound { limit, exclusive }), M::Number(number)) => {
                if *exclusive {
                    number < *limit
                } else {
                    number <= *limit
                }
            }
            (C::MultipleOf(step), M::Number(number)) => number.is_multiple_of(*step),
            (C::Format(format), M::Text(text)) => format.accepts(text),
            (C::MinLength(min), M::Text(_))
            | (C::MinItems(min), M::Items(_))
            | (C::MinProperties(min), M::Members(_)) => value.size().0 >= *min,
            (C::MaxLength(max), M::Text(_))
            | (C::MaxItems(max), M::Items(_))
            | (C::MaxProperties(max), M::Members(_)) => value.size().0 <= *max,
            _ => true,
        }
    }

    /// The message for a value that this constraint refuses. `found` quotes the value.
    pub fn refusal(&self, value: Measure<'_>, found: &str) -> String {
        use Constraint as C;
        let miscount = |end: &str, limit: u64| {
            let (count, unit) = value.size();
            format!("expected at {end} {limit} {unit}{}, found {count}", if limit == 1 { "" } else { "s" })
        };
        let expected = match self {
            C::Type(Types::PLAIN_INTEGER) if matches!(value, Measure::Number(_)) => {
                "an integer with no fraction or exponent".into()
            }
            C::Type(types) => types.to_string(),
            C::Enum(choices) => one_of(choices.iter().map(|choice| excerpt(&choice.value))),
            C::Minimum(Bound { limit, exclusive }) => {
                format!("{} {limit}", if *exclusive { "more than" } else { "at least" })
            }
            C::Maximum(Bound { limit, exclusive }) => {
                format!("{} {limit}", if *exclusive { "less than" } else { "at most" })
            }
            C::MultipleOf(step) => format!("a multiple of {step}"),
            C::Pattern(pattern) => format!("a match of `{}`", pattern.source()),
            C::Format(format) => format!("the format {}", format.name()),
            C::MinLength(min) | C::MinItems(min) | C::MinProperties(min) => return miscount("least", *min),
            C::MaxLength(max) | C::MaxItems(max) | C::MaxProperties(max) => return miscount("most", *max),
            _ => "no value".into(),
        };
        format!("expected {expected}, found {found}")
    }
}

/// Checks `uniqueItems`. The error is the message for the first item that repeats an earlier one.
pub fn unique_items(array: Instance<'_>) -> Result<(), String> {
    // Only a hash of each item is kept, so that a large array needs little memory.
    let mut seen: HashMap<u64, ()> = HashMap::new();
    for (second, item) in array.items().enumerate() {
        if let Entry::Vacant(unseen) = seen.entry(seen.hasher().hash_one(normal_text(item))) {
            unseen.insert(());
        } else if let Some(first) = array.items().take(second).position(|earlier| equal(earlier, item)) {
            return Err(format!("items {first} and {second} are equal"));
        }
    }
    Ok(())
}

/// The message for the rule `range`: the number that `found` quotes does not fit the Rust type `name`.
pub fn past_range(found: &str, name: &str) -> String {
    format!("{found} is past the range of {name}")
}
