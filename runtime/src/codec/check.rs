//! Run-time checks for the schema keywords that a Rust type cannot express.

use std::cmp::Ordering;
use std::collections::HashMap;

use evolvent_schema::{Decimal, Format, Types, normal_text};
use serde_json::{Number, Value};

use super::{Pattern, Reader, Result, Schema, excerpt, invalid, parse};
use crate::json::{Json, POWERS_OF_TEN};
use crate::{Error, Reading};

/// All the constraints on one value.
pub type Checks = &'static [Check];

/// One constraint. As in JSON Schema, a constraint on one JSON type accepts values of the other types.
#[allow(missing_docs)] // Most are the keyword of the same name.
#[derive(Clone, Copy)]
pub enum Check {
    MinLength(u64),
    MaxLength(u64),
    Pattern(&'static Pattern),
    Format(Format),
    /// The least value of an integer type, and the keyword that sets it.
    AtLeast(i128, &'static str),
    /// The greatest value of an integer type, and the keyword that sets it.
    AtMost(i128, &'static str),
    Minimum(Limit),
    ExclusiveMinimum(Limit),
    Maximum(Limit),
    ExclusiveMaximum(Limit),
    /// The divisor, as its digits and a power of ten.
    MultipleOf(i128, i32),
    MinItems(u64),
    MaxItems(u64),
    UniqueItems,
    MinProperties(u64),
    MaxProperties(u64),
    /// The checks for each item, or each undeclared member. It must come first in its list.
    Each(Checks),
    /// This keyword forbids undeclared members, except those whose names match one of the patterns.
    Closed(&'static str, &'static [&'static Pattern]),
    /// The value has one of these types.
    Types(&'static [Types]),
    /// The evaluator accepts the value.
    Schema(&'static Schema),
}

/// A bound: its nearest float, and its exact text.
#[derive(Clone, Copy)]
pub struct Limit(pub f64, pub &'static str);

/// What a reader or writer already knows of a value.
#[derive(Clone, Copy)]
pub(super) enum Seen<'a> {
    Text(&'a str),
    Integer(i128),
    /// An integer too large for `i128`.
    Huge(u128),
    Float(f64),
    Items(usize),
    Members(usize),
    Other,
}

impl Reader<'_> {
    /// Validates the value that was read since `start`.
    #[inline(always)]
    pub(super) fn check(&self, checks: Checks, seen: Seen<'_>, start: usize) -> Result<()> {
        if checks.is_empty() { Ok(()) } else { apply(checks, seen, self.since(start), self.reading) }
    }
}

/// The checks for the items or the undeclared members.
#[inline(always)]
pub(super) fn each(checks: Checks) -> Checks {
    if let [Check::Each(inner), ..] = checks { inner } else { &[] }
}

/// Inlined, so that each caller keeps only the arms for its type.
#[inline(always)]
pub(super) fn apply(checks: Checks, seen: Seen<'_>, json: &[u8], reading: Reading) -> Result<()> {
    for check in checks {
        if !check.passes_fast_path(seen, json) {
            check.check_slow_path(seen, json, reading)?;
        }
    }
    Ok(())
}

impl Check {
    /// `true` means valid. After `false`, [`Check::check_slow_path`] decides and builds the error.
    #[inline(always)]
    fn passes_fast_path(&self, seen: Seen<'_>, json: &[u8]) -> bool {
        use Check::*;
        match (self, seen) {
            // A character takes one to four bytes, so most strings need no counting.
            (MinLength(min), Seen::Text(text)) => text.len().div_ceil(4) as u64 >= *min || length(text) >= *min,
            (MaxLength(max), Seen::Text(text)) => text.len() as u64 <= *max || length(text) <= *max,
            (Pattern(pattern), Seen::Text(text)) => pattern.matches(text) == Some(true),
            (Format(format), Seen::Text(text)) => format.accepts(text),
            (AtLeast(min, _), Seen::Integer(value)) => value >= *min,
            (AtMost(max, _), Seen::Integer(value)) => value <= *max,
            (AtMost(..), Seen::Huge(_)) => false,
            (Minimum(limit), Seen::Float(value)) => limit.compare(value, json).is_ge(),
            (ExclusiveMinimum(limit), Seen::Float(value)) => limit.compare(value, json).is_gt(),
            (Maximum(limit), Seen::Float(value)) => limit.compare(value, json).is_le(),
            (ExclusiveMaximum(limit), Seen::Float(value)) => limit.compare(value, json).is_lt(),
            (MultipleOf(digits, exponent), Seen::Integer(_) | Seen::Huge(_) | Seen::Float(_)) => {
                exact(seen, json, *exponent).is_multiple_of(Decimal::new(*digits, *exponent))
            }
            (MinItems(min), Seen::Items(count)) | (MinProperties(min), Seen::Members(count)) => count as u64 >= *min,
            (MaxItems(max), Seen::Items(count)) | (MaxProperties(max), Seen::Members(count)) => count as u64 <= *max,
            (UniqueItems, Seen::Items(count)) => count < 2 || has_distinct_scalars(json, count),
            (Types([evolvent_schema::Types::PLAIN_INTEGER]), Seen::Integer(_)) => {
                !json.iter().any(|byte| matches!(byte, b'.' | b'e' | b'E'))
            }
            (Types(_) | Schema(_), _) => false,
            _ => true,
        }
    }

    #[cold]
    fn check_slow_path(&self, seen: Seen<'_>, json: &[u8], reading: Reading) -> Result<()> {
        use Check::*;
        let (rule, expected) = match *self {
            Schema(schema) => return parse(json).and_then(|value| schema.evaluator()?.check(&value, reading)),
            UniqueItems => return unique(&parse(json)?),
            Types(types) => return has_type(&parse(json)?, types),
            Format(format) => ("format", format!("the format {}", format.name())),
            _ if reading == Reading::Newer => return Ok(()),
            Each(_) | Closed(..) => return Ok(()),
            Pattern(pattern) if matches!(seen, Seen::Text(text) if pattern.matches(text).is_none()) => {
                return Err(pattern.overrun());
            }
            Pattern(pattern) => ("pattern", format!("a match of `{}`", pattern.source)),
            MinLength(min) => return Err(miscount("minLength", min, seen)),
            MaxLength(max) => return Err(miscount("maxLength", max, seen)),
            MinItems(min) => return Err(miscount("minItems", min, seen)),
            MaxItems(max) => return Err(miscount("maxItems", max, seen)),
            MinProperties(min) => return Err(miscount("minProperties", min, seen)),
            MaxProperties(max) => return Err(miscount("maxProperties", max, seen)),
            AtLeast(min, rule) => (rule, format!("at least {min}")),
            AtMost(max, rule) => (rule, format!("at most {max}")),
            Minimum(Limit(_, min)) => ("minimum", format!("at least {min}")),
            ExclusiveMinimum(Limit(_, min)) => ("exclusiveMinimum", format!("more than {min}")),
            Maximum(Limit(_, max)) => ("maximum", format!("at most {max}")),
            ExclusiveMaximum(Limit(_, max)) => ("exclusiveMaximum", format!("less than {max}")),
            MultipleOf(digits, exponent) => ("multipleOf", format!("a multiple of {}", Decimal::new(digits, exponent))),
        };
        Err(invalid(rule, format!("expected {expected}, found {}", excerpt(json))))
    }
}

impl Limit {
    /// Compares a number with the limit. Above 2⁵³ many integers round to one float, so the exact text breaks a tie.
    #[inline(always)]
    fn compare(&self, value: f64, json: &[u8]) -> Ordering {
        match value.partial_cmp(&self.0) {
            Some(Ordering::Equal) if value.abs() >= 9e15 => {
                written(json).cmp(&Decimal::parse(self.1).unwrap_or_default())
            }
            order => order.unwrap_or(Ordering::Equal),
        }
    }
}

fn length(text: &str) -> u64 {
    text.chars().count() as u64
}

/// The number as a decimal. Most floats have no more decimal places than the divisor, and need no parsing.
fn exact(seen: Seen<'_>, json: &[u8], exponent: i32) -> Decimal {
    match (seen, POWERS_OF_TEN.get(exponent.min(0).unsigned_abs() as usize)) {
        (Seen::Integer(value), _) => value.into(),
        (Seen::Huge(value), _) => Decimal::parse(&value.to_string()).unwrap_or_default(),
        (Seen::Float(value), Some(scale))
            if (value * scale).abs() < 1e15 && (value * scale).round() / scale == value =>
        {
            Decimal::new((value * scale).round() as i128, exponent.min(0))
        }
        _ => written(json),
    }
}

#[cold]
fn written(json: &[u8]) -> Decimal {
    serde_json::from_slice::<Number>(json).map(|number| Decimal::from(&number)).unwrap_or_default()
}

fn miscount(rule: &'static str, limit: u64, seen: Seen<'_>) -> Error {
    let (count, unit) = match seen {
        Seen::Text(text) => (length(text), "character"),
        Seen::Items(count) => (count as u64, "item"),
        Seen::Members(count) => (count as u64, "member"),
        _ => (0, "value"),
    };
    let (end, plural) = (if count < limit { "least" } else { "most" }, if limit == 1 { "" } else { "s" });
    invalid(rule, format!("expected at {end} {limit} {unit}{plural}, found {count}"))
}

fn has_distinct_scalars(array: &[u8], count: usize) -> bool {
    str::from_utf8(array.trim_ascii_start()).is_ok_and(|array| Json::known(array).has_distinct_scalars(count))
}

fn unique(array: &Value) -> Result<()> {
    let mut seen = HashMap::new();
    for (index, item) in array.as_array().into_iter().flatten().enumerate() {
        if let Some(first) = seen.insert(normal_text(item), index) {
            return Err(invalid("uniqueItems", format!("items {first} and {index} are equal")));
        }
    }
    Ok(())
}

pub(super) fn any_of(types: &[Types]) -> Types {
    types.iter().fold(Types::NONE, |all, &types| all | types)
}

fn has_type(value: &Value, types: &[Types]) -> Result<()> {
    let expected = match any_of(types) {
        types if types.contains(Types::of(value)) => return Ok(()),
        Types::PLAIN_INTEGER => "an integer with no fraction or exponent".into(),
        types => types.to_string(),
    };
    Err(invalid("type", format!("expected {expected}, found {}", evolvent_schema::excerpt(value))))
}
