//! The keywords that a Rust type cannot express.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::OnceLock;

use evolvent_schema::{Decimal, Format, Model, NodeId, Types, normal_text, pointer};
use serde_json::{Number, Value};

use super::number::POWERS;
use super::{Pattern, Reader, Result, excerpt, invalid};
use crate::{Error, ErrorKind, Reading};

/// All that one value is held to.
pub type Checks = &'static [Check];

/// One demand on a value. A demand on one type lets the other types pass.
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
    /// The step, as its digits and a power of ten.
    MultipleOf(i128, i32),
    MinItems(u64),
    MaxItems(u64),
    UniqueItems,
    MinProperties(u64),
    MaxProperties(u64),
    /// What each item, or each undeclared member, is held to. It comes first in its list.
    Each(Checks),
    /// The object is closed, by this keyword, to undeclared names that match none of the patterns.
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
    /// An integer past `i128`.
    Huge(u128),
    Float(f64),
    Items(usize),
    Members(usize),
    Other,
}

impl Reader<'_> {
    /// Holds what was read from `start` on to `checks`.
    #[inline(always)]
    pub(super) fn check(&self, checks: Checks, seen: Seen<'_>, start: usize) -> Result<()> {
        if checks.is_empty() { Ok(()) } else { apply(checks, seen, self.since(start), self.reading) }
    }
}

/// What the items or the undeclared members are held to.
#[inline(always)]
pub(super) fn each(checks: Checks) -> Checks {
    if let [Check::Each(inner), ..] = checks { inner } else { &[] }
}

/// Inlined, so that each caller keeps only the arms for its type.
#[inline(always)]
pub(super) fn apply(checks: Checks, seen: Seen<'_>, json: &[u8], reading: Reading) -> Result<()> {
    for check in checks {
        if !check.plainly_holds(seen, json) {
            check.judge(seen, json, reading)?;
        }
    }
    Ok(())
}

impl Check {
    /// The quick test. Where it says no, [`Check::judge`] has the last word.
    #[inline(always)]
    fn plainly_holds(&self, seen: Seen<'_>, json: &[u8]) -> bool {
        use Check::*;
        match (self, seen) {
            // A character takes one to four bytes, which settles most lengths without counting.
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
            (UniqueItems, Seen::Items(count)) => count < 2 || plainly_unique(json),
            (Types([evolvent_schema::Types::PLAIN_INTEGER]), Seen::Integer(_)) => {
                !json.iter().any(|byte| matches!(byte, b'.' | b'e' | b'E'))
            }
            (Types(_) | Schema(_), _) => false,
            _ => true,
        }
    }

    #[cold]
    fn judge(&self, seen: Seen<'_>, json: &[u8], reading: Reading) -> Result<()> {
        use Check::*;
        let (rule, expected) = match *self {
            Schema(schema) => return schema.check(&parse(json)?, reading),
            UniqueItems => return unique(&parse(json)?),
            Types(types) => return has_type(&parse(json)?, types),
            Format(format) => ("format", format!("the format {}", format.name())),
            _ if reading == Reading::Newer => return Ok(()),
            Each(_) | Closed(..) => return Ok(()),
            Pattern(pattern) => return Err(pattern.refusal(seen, json)),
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
    /// How a number stands to the limit. Past 2⁵³ many integers share a float, so the text decides a tie.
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

/// The number as a decimal. Most floats have no more places than the step, and need no parsing.
fn exact(seen: Seen<'_>, json: &[u8], exponent: i32) -> Decimal {
    match (seen, POWERS.get(exponent.min(0).unsigned_abs() as usize)) {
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

fn parse(json: &[u8]) -> Result<Value> {
    super::read::<Value, Value>(json, Reading::Strict)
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

/// Whether an array's items are distinct strings or integers. Those have one spelling, so their text decides.
fn plainly_unique(json: &[u8]) -> bool {
    let mut items = Vec::new();
    let read = Reader::new(json, Reading::Strict)
        .and_then(|mut all| all.items(|item| item.skip().map(|text| items.push(text))));
    let has_one_spelling = |item: &&str| match item.as_bytes() {
        [b'"', text @ ..] => !text.contains(&b'\\'),
        digits => digits.len() < 19 && digits.iter().all(u8::is_ascii_digit),
    };
    items.sort_unstable();
    read.is_ok() && items.iter().all(has_one_spelling) && items.windows(2).all(|pair| pair[0] != pair[1])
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

/// A schema for the evaluator, lowered on first use.
pub struct Schema {
    json: &'static str,
    lowered: OnceLock<std::result::Result<(Model, NodeId), String>>,
}

impl Schema {
    /// From the text of a self-contained schema.
    pub const fn new(json: &'static str) -> Schema {
        Schema { json, lowered: OnceLock::new() }
    }

    fn lowered(&self) -> Result<&(Model, NodeId)> {
        let lower = || {
            let mut model = Model::default();
            let schema = serde_json::from_str(self.json).map_err(|error| error.to_string())?;
            let root = model.add_json(&schema).map_err(|problem| problem.message)?;
            Ok((model, root))
        };
        self.lowered.get_or_init(lower).as_ref().map_err(|cause| Error::new(ErrorKind::Limit, "schema", cause))
    }

    pub(super) fn accepts(&self, value: &Value, reading: Reading) -> Result<bool> {
        self.lowered().map(|(model, root)| model.accepts(*root, value, reading))
    }

    pub(super) fn check(&self, value: &Value, reading: Reading) -> Result<()> {
        let (model, root) = self.lowered()?;
        model.check(*root, value, reading).map_err(|fault| {
            let kind = if fault.rule == "limit" { ErrorKind::Limit } else { ErrorKind::Invalid };
            let steps: Vec<String> = pointer::steps(&fault.pointer).collect();
            steps.iter().rfold(Error::new(kind, fault.rule, fault.message), Error::within)
        })
    }
}
