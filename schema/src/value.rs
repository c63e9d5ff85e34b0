//! Equality, normal form and other helpers for JSON values.

use std::fmt::Write;

use serde_json::Value;

use crate::Decimal;

/// How many characters of a value a message quotes.
const EXCERPT: usize = 60;
/// How many of an enum's values a message lists.
const LISTED: usize = 8;

/// Equality as JSON Schema defines it: `1` equals `1.0`.
pub fn equal(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => left == right || Decimal::from(left) == Decimal::from(right),
        (Value::Array(left), Value::Array(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(left, right)| equal(left, right))
        }
        (Value::Object(left), Value::Object(right)) => {
            left.len() == right.len()
                && left.iter().all(|(key, left)| right.get(key).is_some_and(|right| equal(left, right)))
        }
        _ => left == right,
    }
}

/// JSON text that is the same for two values exactly when they are [`equal`].
pub fn normal_text(value: &Value) -> String {
    let mut text = String::new();
    // Writing to a String cannot fail.
    let _ = write_normal(value, &mut text);
    text
}

fn write_normal(value: &Value, out: &mut String) -> std::fmt::Result {
    match value {
        Value::Number(number) => write!(out, "{}", Decimal::from(number)),
        Value::Array(items) => {
            out.push('[');
            for (index, item) in items.iter().enumerate() {
                out.push_str(if index == 0 { "" } else { "," });
                write_normal(item, out)?;
            }
            out.write_char(']')
        }
        Value::Object(members) => {
            let mut members: Vec<_> = members.iter().collect();
            members.sort_by_key(|(key, _)| *key);
            out.push('{');
            for (index, (key, member)) in members.into_iter().enumerate() {
                write!(out, "{}{}:", if index == 0 { "" } else { "," }, Value::from(key.as_str()))?;
                write_normal(member, out)?;
            }
            out.write_char('}')
        }
        _ => write!(out, "{value}"),
    }
}

/// The number of characters, items or members of a value.
pub(crate) fn size(value: &Value) -> u64 {
    match value {
        Value::String(text) => text.chars().count() as u64,
        Value::Array(items) => items.len() as u64,
        Value::Object(members) => members.len() as u64,
        _ => 0,
    }
}

/// A value's JSON, shortened for use in a message.
pub fn excerpt(value: &Value) -> String {
    let text = value.to_string();
    match text.char_indices().nth(EXCERPT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// The allowed values for a message, as in "one of 1, 2, 3". A long list is cut short.
pub fn one_of(values: impl ExactSizeIterator<Item = String>) -> String {
    let (count, listed) = (values.len(), Vec::from_iter(values.take(LISTED)).join(", "));
    match count {
        0 => "no value".into(),
        1 => listed,
        2..=LISTED => format!("one of {listed}"),
        _ => format!("one of {listed} and {} more", count - LISTED),
    }
}

/// Sorts the items and drops duplicates.
pub(crate) fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
