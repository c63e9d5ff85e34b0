//! Enums: of strings, or of any JSON values.

use evolvent_schema::normal_text;
use serde_json::Value;

use super::{Checks, Codec, Reader, Result, Writer, excerpt, invalid};
use crate::{Error, Reading};

/// How many values a message lists.
const LISTED: usize = 8;

/// How an enum is read and written: each value with its variant, sorted, and the checks for any value.
///
/// A value is given as its text in an enum of strings, and otherwise as normalised JSON.
pub struct Enum<T: 'static>(pub &'static [(&'static str, T)], pub Checks);

impl<T: Clone + PartialEq> Enum<T> {
    #[inline]
    fn find(&self, text: &str) -> Option<T> {
        let found = if self.0.len() <= 16 {
            self.0.iter().find(|(known, _)| *known == text)
        } else {
            self.0.binary_search_by_key(&text, |(known, _)| known).ok().map(|index| &self.0[index])
        };
        found.map(|(_, variant)| variant.clone())
    }

    fn known(&self) -> impl ExactSizeIterator<Item = &'static str> {
        self.0.iter().map(|(known, _)| *known)
    }

    /// The variant for a string that the contract lists.
    pub fn parse(&self, text: &str) -> Result<T> {
        self.find(text).ok_or_else(|| unlisted_text("enum", self.known(), text))
    }

    /// Reads a string.
    pub fn read_text(&self, reader: &mut Reader<'_>, unknown: fn(String) -> T) -> Result<T> {
        let text = reader.checked_string(self.1)?;
        match self.find(&text) {
            Some(variant) => Ok(variant),
            None if reader.reading > Reading::Strict => Ok(unknown(text.into_owned())),
            None => self.parse(&text),
        }
    }

    /// Writes a string.
    pub fn write_text(&self, writer: &mut Writer<'_>, text: &str, is_unknown: bool) -> Result<()> {
        if is_unknown && writer.reading == Reading::Strict {
            self.parse(text)?;
        }
        writer.checked_string(text, self.1)
    }

    fn find_value(&self, value: &Value) -> Result<T> {
        let text = normal_text(value);
        self.find(&text).ok_or_else(|| unlisted("enum", &mut self.known().map(str::to_owned), &text))
    }

    /// Reads any value.
    pub fn read_value(&self, reader: &mut Reader<'_>, unknown: fn(Value) -> T) -> Result<T> {
        let value = Value::read(reader, self.1)?;
        let quick = value.as_i64().and_then(|integer| self.find(itoa::Buffer::new().format(integer)));
        match quick.map_or_else(|| self.find_value(&value), Ok) {
            Err(_) if reader.reading > Reading::Strict => Ok(unknown(value)),
            outcome => outcome,
        }
    }

    /// The value of a variant that the contract lists.
    pub fn value(&self, variant: &T) -> Value {
        let json = self.0.iter().find(|(_, known)| known == variant).map_or("null", |(json, _)| json);
        serde_json::from_str(json).unwrap_or_default()
    }

    /// Writes any value.
    pub fn write_value(&self, writer: &mut Writer<'_>, value: &Value, is_unknown: bool) -> Result<()> {
        Value::write(value, writer, self.1)?;
        if is_unknown && writer.reading == Reading::Strict { self.find_value(value).map(drop) } else { Ok(()) }
    }
}

#[cold]
pub(super) fn unlisted_text<'a>(
    rule: &'static str,
    known: impl ExactSizeIterator<Item = &'a str>,
    found: &str,
) -> Error {
    unlisted(rule, &mut known.map(|known| format!("{known:?}")), &format!("{found:?}"))
}

#[cold]
fn unlisted(rule: &'static str, known: &mut dyn ExactSizeIterator<Item = String>, found: &str) -> Error {
    let count = known.len();
    let listed = known.take(LISTED).collect::<Vec<_>>().join(", ");
    let expected = match count {
        1 => listed,
        ..=LISTED => format!("one of {listed}"),
        _ => format!("one of {listed} and {} more", count - LISTED),
    };
    invalid(rule, format!("expected {expected}, found {}", excerpt(found.as_bytes())))
}
