//! The constraints that have no subschemas, and their error messages.

use serde_json::Value;

use super::Evaluator;
use crate::value::size;
use crate::{Bound, Constraint, Decimal, Reading, Types, enum_types, equal, excerpt, one_of};

impl Evaluator<'_> {
    pub(super) fn assertion(&mut self, constraint: &Constraint, value: &Value, reading: Reading) -> bool {
        use Constraint as C;
        let is_valid = match (constraint, value) {
            (C::Never, _) => false,
            (C::Type(types), _) => types.contains(Types::of(value)),
            (C::Enum(choices), _) if reading > Reading::Strict => enum_types(choices).contains(Types::of(value)),
            (C::Enum(choices), _) => choices.iter().any(|choice| equal(&choice.value, value)),
            (C::Minimum(bound), Value::Number(number)) => is_within(Decimal::from(number).cmp(&bound.limit), bound),
            (C::Maximum(bound), Value::Number(number)) => is_within(bound.limit.cmp(&number.into()), bound),
            (C::MultipleOf(step), Value::Number(number)) => Decimal::from(number).is_multiple_of(*step),
            (C::Pattern(pattern), Value::String(text)) => self.matches(pattern, text),
            (C::Format(format), Value::String(text)) => format.accepts(text),
            (C::MinLength(min), Value::String(_))
            | (C::MinItems(min), Value::Array(_))
            | (C::MinProperties(min), Value::Object(_)) => size(value) >= *min,
            (C::MaxLength(max), Value::String(_))
            | (C::MaxItems(max), Value::Array(_))
            | (C::MaxProperties(max), Value::Object(_)) => size(value) <= *max,
            (_, Value::Array(items)) => return self.array_assertion(constraint, items, reading),
            (_, Value::Object(object)) => return self.object_assertion(constraint, object, reading),
            _ => true,
        };
        is_valid || self.fail(constraint.keyword(), || describe(constraint, value))
    }
}

fn is_within(inwards: std::cmp::Ordering, bound: &Bound) -> bool {
    inwards.is_gt() || (inwards.is_eq() && !bound.exclusive)
}

fn describe(constraint: &Constraint, value: &Value) -> String {
    use Constraint as C;
    let expected = match constraint {
        C::Type(Types::PLAIN_INTEGER) if value.is_number() => "an integer with no fraction or exponent".into(),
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
        C::MinLength(min) | C::MinItems(min) | C::MinProperties(min) => return miscount("least", *min, value),
        C::MaxLength(max) | C::MaxItems(max) | C::MaxProperties(max) => return miscount("most", *max, value),
        _ => "no value".into(),
    };
    format!("expected {expected}, found {}", excerpt(value))
}

fn miscount(end: &str, limit: u64, value: &Value) -> String {
    let unit = match value {
        Value::String(_) => "character",
        Value::Array(_) => "item",
        _ => "member",
    };
    format!("expected at {end} {limit} {unit}{}, found {}", if limit == 1 { "" } else { "s" }, size(value))
}
