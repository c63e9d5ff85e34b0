//! Orders an enum's variants by their JSON values, so that a minor that adds or moves one changes no comparison.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use evolvent_schema::{Decimal, normal_text};
use serde_json::Value;

use super::Enum;

/// `Ord` for an enum of strings, or for another enum with its table.
///
/// An `Unknown` that holds a listed value is not equal to that value's variant, so it comes just after it.
#[doc(hidden)]
#[macro_export]
macro_rules! __order_impls {
    ($name:ident) => {
        $crate::__order_impls!(@ $name, |left, right| ::core::cmp::Ord::cmp(left.as_str(), right.as_str()));
    };
    ($name:ident, $table:ident) => {
        $crate::__order_impls!(@ $name, |left, right| $table.order(left, right, $name::to_value));
    };
    (@ $name:ident, |$left:ident, $right:ident| $order:expr) => {
        impl ::core::cmp::Ord for $name {
            #[inline]
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                let ($left, $right) = (self, other);
                let [is_left_unknown, is_right_unknown] =
                    [::core::matches!(self, Self::Unknown(_)), ::core::matches!(other, Self::Unknown(_))];
                $order.then(::core::cmp::Ord::cmp(&is_left_unknown, &is_right_unknown))
            }
        }

        impl ::core::cmp::PartialOrd for $name {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> ::core::option::Option<::core::cmp::Ordering> {
                ::core::option::Option::Some(::core::cmp::Ord::cmp(self, other))
            }
        }
    };
}

/// A JSON value's place in the order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Null,
    Boolean(bool),
    Number(Decimal),
    Text(String),
    /// An array or an object, as normalised JSON.
    Compound(String),
}

impl<T: PartialEq> Enum<T> {
    /// Compares two variants by their JSON values. Numbers that the contract lists are compared exactly.
    pub fn order(&self, left: &T, right: &T, to_value: fn(&T) -> Value) -> Ordering {
        let rank = |variant: &T| {
            let value = to_value(variant);
            let listed = self.0.iter().find(|(_, known)| known == variant);
            let json = listed.map_or_else(|| normal_text(&value), |(json, _)| (*json).to_owned());
            let floats = floats(&value);
            let rank = match value {
                Value::Null => Rank::Null,
                Value::Bool(truth) => Rank::Boolean(truth),
                Value::Number(_) => Rank::Number(Decimal::of_json(json.as_bytes())),
                Value::String(text) => Rank::Text(text),
                Value::Array(_) | Value::Object(_) => Rank::Compound(json),
            };
            (rank, listed.is_none(), floats)
        };
        rank(left).cmp(&rank(right))
    }
}

/// Whether each number in a value is held as a float. `7` and `7.0` are one JSON value, but not equal as `Value`s.
fn floats(value: &Value) -> Vec<bool> {
    match value {
        Value::Number(number) => vec![number.is_f64()],
        Value::Array(items) => items.iter().flat_map(floats).collect(),
        Value::Object(members) => BTreeMap::from_iter(members).into_values().flat_map(floats).collect(),
        _ => Vec::new(),
    }
}
