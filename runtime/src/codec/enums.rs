//! Enums: of strings, or of any JSON values.

use evolvent_schema::{Instance, normal_text, one_of};
use serde_json::Value;

use super::check::Seen;
use super::{Checks, Codec, Reader, Result, Writer, excerpt, invalid, parse_exact};
use crate::json::is_same;
use crate::{Error, Reading};

/// How an enum is read and written: each value with its variant, sorted, and the checks for any value.
///
/// A value is given as its text in an enum of strings, and otherwise as normalised JSON.
pub struct Enum<T: 'static>(pub &'static [(&'static str, T)], pub Checks);

impl<T: Clone + PartialEq> Enum<T> {
    #[inline]
    fn variant(&self, text: &str) -> Option<&T> {
        let found = if self.0.len() <= 16 {
            self.0.iter().find(|(known, _)| is_same(known.as_bytes(), text.as_bytes()))
        } else {
            self.0.binary_search_by_key(&text, |(known, _)| known).ok().map(|index| &self.0[index])
        };
        found.map(|(_, variant)| variant)
    }

    fn find(&self, text: &str) -> Option<T> {
        self.variant(text).cloned()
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
        match self.variant(&text) {
            Some(variant) => Ok(variant.clone()),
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

    fn find_value(&self, value: Instance<'_>) -> Result<T> {
        let text = normal_text(value);
        self.find(&text).ok_or_else(|| unlisted("enum", &mut self.known().map(str::to_owned), &text))
    }

    /// Reads any value, and compares its numbers exactly.
    pub fn read_exact(&self, reader: &mut Reader<'_>, unknown: fn(Value) -> T) -> Result<T> {
        let mut ahead = reader.clone();
        let json = &*ahead.next_json()?;
        // Most values are written in their normal form, and need no parsing.
        let found = self.find(json).map_or_else(|| self.find_value(parse_exact(json.as_bytes())?.root()), Ok);
        if found.is_ok() && self.1.iter().all(|check| matches!(check, super::Check::Types(_))) {
            let start = reader.scanner.at;
            *reader = ahead;
            return reader.check(self.1, Seen::Other, start).and(found);
        }
        let value = Value::read(reader, self.1)?;
        if reader.reading == Reading::Strict { found } else { Ok(found.unwrap_or_else(|_| unknown(value))) }
    }

    /// Writes a variant that the contract lists, with its numbers exact.
    pub fn write_exact(&self, writer: &mut Writer<'_>, variant: &T) -> Result<()> {
        let json = self.json(variant);
        let value = self.value(variant);
        if normal_text(&value) == json {
            return Value::write(&value, writer, self.1);
        }
        let start = writer.out.len();
        writer.raw(json);
        writer.check(self.1, super::value::seen(&value), start)
    }

    fn json(&self, variant: &T) -> &'static str {
        self.0.iter().find(|(_, known)| known == variant).map_or("null", |(json, _)| json)
    }

    /// [`read_exact`](Enum::read_exact) for the generator of release 0.1.0, which rounds long numbers to floats.
    pub fn read_value(&self, reader: &mut Reader<'_>, unknown: fn(Value) -> T) -> Result<T> {
        let value = Value::read(reader, self.1)?;
        let quick = value.as_i64().and_then(|integer| self.find(itoa::Buffer::new().format(integer)));
        match quick.map_or_else(|| self.find_value((&value).into()), Ok) {
            Err(_) if reader.reading > Reading::Strict => Ok(unknown(value)),
            outcome => outcome,
        }
    }

    /// The value of a variant that the contract lists.
    pub fn value(&self, variant: &T) -> Value {
        serde_json::from_str(self.json(variant)).unwrap_or_default()
    }

    /// Writes any value.
    pub fn write_value(&self, writer: &mut Writer<'_>, value: &Value, is_unknown: bool) -> Result<()> {
        Value::write(value, writer, self.1)?;
        if is_unknown && writer.reading == Reading::Strict { self.find_value(value.into()).map(drop) } else { Ok(()) }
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
    let expected = one_of(known);
    invalid(rule, format!("expected {expected}, found {}", excerpt(found.as_bytes())))
}
