//! Equality, normal form and other helpers for JSON values.

use std::fmt::Write;

use serde_json::Value;

use crate::{Form, Instance};

/// How many characters of a value a message quotes.
const EXCERPT: usize = 60;
/// How many of an enum's values a message lists.
const LISTED: usize = 8;

/// Equality as JSON Schema defines it: `1` equals `1.0`.
pub fn equal<'a, 'b>(left: impl Into<Instance<'a>>, right: impl Into<Instance<'b>>) -> bool {
    let (left, right) = (left.into(), right.into());
    match (left.form(), right.form()) {
        (Form::Null, Form::Null) => true,
        (Form::Bool(left), Form::Bool(right)) => left == right,
        (Form::Number, Form::Number) => left.number() == right.number(),
        (Form::String(left), Form::String(right)) => left == right,
        (Form::Array(count), Form::Array(other)) => {
            count == other && left.items().zip(right.items()).all(|(left, right)| equal(left, right))
        }
        (Form::Object(count), Form::Object(other)) => {
            count == other && left.members().all(|(name, left)| right.get(name).is_some_and(|right| equal(left, right)))
        }
        _ => false,
    }
}

/// JSON text that is the same for two values exactly when they are [`equal`].
pub fn normal_text<'a>(value: impl Into<Instance<'a>>) -> String {
    let mut text = String::new();
    // Writing to a String cannot fail.
    let _ = write_normal(value.into(), &mut text);
    text
}

fn write_normal(value: Instance<'_>, out: &mut String) -> std::fmt::Result {
    match value.form() {
        Form::Number => write!(out, "{}", value.number().unwrap_or_default()),
        Form::Array(_) => {
            out.push('[');
            for (index, item) in value.items().enumerate() {
                out.push_str(if index == 0 { "" } else { "," });
                write_normal(item, out)?;
            }
            out.write_char(']')
        }
        Form::Object(_) => {
            let mut members: Vec<_> = value.members().collect();
            members.sort_by_key(|(key, _)| *key);
            out.push('{');
            for (index, (key, member)) in members.into_iter().enumerate() {
                write!(out, "{}{}:", if index == 0 { "" } else { "," }, Value::from(key))?;
                write_normal(member, out)?;
            }
            out.write_char('}')
        }
        _ => write!(out, "{value}"),
    }
}

/// A value's JSON, shortened for use in a message.
pub fn excerpt<'a>(value: impl Into<Instance<'a>>) -> String {
    let text = value.into().to_string();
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
