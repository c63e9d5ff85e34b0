//! Run-time checks for the schema keywords that a Rust type cannot express.
//!
//! The fast path here only proves values valid. The schema crate's table of checks decides the rest.

use evolvent_schema::{Bound, Constraint, Decimal, Format, Measure, Types, unique_items};

use super::{Pattern, Reader, Result, Schema, excerpt, invalid, parse_exact};
use crate::Reading;
use crate::json::{POWERS_OF_TEN, has_distinct_scalars, is_exact_as_float};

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
    Huge,
    Float(f64),
    Items(usize),
    Members(usize),
    Other,
}

impl Reader<'_> {
    /// Validates the value that was read since `start`.
    #[inline(always)]
    pub(super) fn check(&self, checks: Checks, seen: Seen<'_>, start: usize) -> Result<()> {
        for check in checks {
            if !check.passes_fast_path(seen, self.since(start)) {
                self.settle(check, seen, start)?;
            }
        }
        Ok(())
    }

    /// Tokens are written as JSON only for a check that needs it.
    #[cold]
    fn settle(&self, check: &Check, seen: Seen<'_>, start: usize) -> Result<()> {
        let json = self.json_since(start);
        if !self.tokens.is_empty() && check.passes_fast_path(seen, &json) {
            return Ok(());
        }
        check.check_slow_path(seen, &json, self.reading)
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
    ///
    /// `json` is empty for tokens. A number among them stands for its shortest text, which is exact as a float.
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
            (Minimum(limit), Seen::Float(value)) => value > limit.0 || limit.is(value, json),
            (ExclusiveMinimum(limit), Seen::Float(value)) => value > limit.0,
            (Maximum(limit), Seen::Float(value)) => value < limit.0 || limit.is(value, json),
            (ExclusiveMaximum(limit), Seen::Float(value)) => value < limit.0,
            (MultipleOf(digits, exponent), Seen::Integer(value)) => is_multiple(value, *digits, *exponent),
            (MultipleOf(digits, exponent), Seen::Float(value)) => scaled(value, json, *exponent)
                .is_some_and(|value| value.is_multiple_of(Decimal::new(*digits, *exponent))),
            (AtMost(..) | MultipleOf(..), Seen::Huge) => false,
            (Minimum(_) | ExclusiveMinimum(_) | Maximum(_) | ExclusiveMaximum(_), Seen::Integer(_) | Seen::Huge) => {
                false
            }
            (MinItems(min), Seen::Items(count)) | (MinProperties(min), Seen::Members(count)) => count as u64 >= *min,
            (MaxItems(max), Seen::Items(count)) | (MaxProperties(max), Seen::Members(count)) => count as u64 <= *max,
            (UniqueItems, Seen::Items(count)) => count < 2 || (!json.is_empty() && has_distinct_scalars(json, count)),
            (Types(types), _) => !json.is_empty() && any_of(types).contains(evolvent_schema::Types::of_json(json)),
            (Schema(_), _) => false,
            _ => true,
        }
    }

    #[cold]
    fn check_slow_path(&self, seen: Seen<'_>, json: &[u8], reading: Reading) -> Result<()> {
        use Check::*;
        let whole = |limit: i128| Bound { limit: limit.into(), exclusive: false };
        let constraint = match *self {
            Schema(schema) => return schema.evaluator()?.check(parse_exact(json)?.root(), reading),
            UniqueItems => {
                return unique_items(parse_exact(json)?.root()).map_err(|cause| invalid("uniqueItems", cause));
            }
            Types(types) => {
                return Err(invalid(
                    "type",
                    Constraint::Type(any_of(types)).refusal(seen.measure(json), &excerpt(json)),
                ));
            }
            Format(format) => Constraint::Format(format),
            _ if reading == Reading::Newer => return Ok(()),
            Each(_) | Closed(..) => return Ok(()),
            Pattern(pattern) if matches!(seen, Seen::Text(text) if pattern.matches(text).is_none()) => {
                return Err(pattern.overrun());
            }
            Pattern(pattern) => {
                let message = format!("expected a match of `{}`, found {}", pattern.source, excerpt(json));
                return Err(invalid("pattern", message));
            }
            MinLength(min) => Constraint::MinLength(min),
            MaxLength(max) => Constraint::MaxLength(max),
            MinItems(min) => Constraint::MinItems(min),
            MaxItems(max) => Constraint::MaxItems(max),
            MinProperties(min) => Constraint::MinProperties(min),
            MaxProperties(max) => Constraint::MaxProperties(max),
            AtLeast(min, _) => Constraint::Minimum(whole(min)),
            AtMost(max, _) => Constraint::Maximum(whole(max)),
            Minimum(limit) => Constraint::Minimum(limit.bound(false)),
            ExclusiveMinimum(limit) => Constraint::Minimum(limit.bound(true)),
            Maximum(limit) => Constraint::Maximum(limit.bound(false)),
            ExclusiveMaximum(limit) => Constraint::Maximum(limit.bound(true)),
            MultipleOf(digits, exponent) => Constraint::MultipleOf(Decimal::new(digits, exponent)),
        };
        let value = seen.measure(json);
        if constraint.admits(value) {
            return Ok(());
        }
        let rule = if let AtLeast(_, rule) | AtMost(_, rule) = *self { rule } else { constraint.keyword() };
        Err(invalid(rule, constraint.refusal(value, &excerpt(json))))
    }
}

impl<'a> Seen<'a> {
    fn measure(self, json: &[u8]) -> Measure<'a> {
        match self {
            Seen::Text(text) => Measure::Text(text),
            Seen::Integer(_) | Seen::Huge | Seen::Float(_) => Measure::Number(Decimal::of_json(json)),
            Seen::Items(count) => Measure::Items(count),
            Seen::Members(count) => Measure::Members(count),
            Seen::Other => Measure::Other,
        }
    }
}

impl Limit {
    /// Whether the number is surely the limit itself. Many long numbers round to one float.
    #[inline(always)]
    fn is(&self, value: f64, json: &[u8]) -> bool {
        value == self.0 && is_exact_as_float(json) && is_exact_as_float(self.1.as_bytes())
    }

    fn bound(&self, exclusive: bool) -> Bound {
        Bound { limit: Decimal::of_json(self.1.as_bytes()), exclusive }
    }
}

/// Not inlined, or its start would be hoisted out of the loop over the checks, and run for every integer.
#[inline(never)]
fn is_multiple(value: i128, digits: i128, exponent: i32) -> bool {
    Decimal::from(value).is_multiple_of(Decimal::new(digits, exponent))
}

fn length(text: &str) -> u64 {
    text.chars().count() as u64
}

/// The number as a decimal without parsing it again, if it has no more decimal places than a divisor's `exponent`.
#[inline(never)]
fn scaled(value: f64, json: &[u8], exponent: i32) -> Option<Decimal> {
    let scale = POWERS_OF_TEN.get(exponent.min(0).unsigned_abs() as usize)?;
    let digits = (value * scale).round();
    (digits.abs() < 1e15 && digits / scale == value && is_exact_as_float(json))
        .then(|| Decimal::new(digits as i128, exponent.min(0)))
}

pub(super) fn any_of(types: &[Types]) -> Types {
    types.iter().fold(Types::NONE, |all, &types| all | types)
}
