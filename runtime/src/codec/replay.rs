//! Hands JSON text to a serde serializer, value by value.

use std::cell::Cell;

use serde::ser::{self, Serialize, SerializeMap, SerializeSeq, Serializer};

use super::{Reader, too_deep};
use crate::Reading;
use crate::json::{Broken, MAX_DEPTH, NumberToken, Scanner};

/// Serializes the value that `json` holds.
pub(crate) fn replay<S: Serializer>(json: &[u8], out: S) -> Result<S::Ok, S::Error> {
    let text = Reader::new(json, Reading::Strict).map_err(ser::Error::custom)?.scanner.text;
    Replay { text, at: &Cell::new(0), depth: 0 }.serialize(out)
}

/// Serializes the next value of the text, and moves past it.
struct Replay<'a> {
    text: &'a str,
    /// The offset in `text`, shared with the values around this one.
    at: &'a Cell<usize>,
    depth: usize,
}

impl<'a> Replay<'a> {
    #[inline(always)]
    fn scan<T, E: ser::Error>(&self, step: impl FnOnce(&mut Scanner<'a>) -> Result<T, Broken>) -> Result<T, E> {
        let mut scanner = Scanner { text: self.text, at: self.at.get() };
        let found = step(&mut scanner).map_err(|broken| self.syntax(broken))?;
        self.at.set(scanner.at);
        Ok(found)
    }

    #[cold]
    fn syntax<E: ser::Error>(&self, broken: Broken) -> E {
        E::custom(Reader::of_text(self.text, Reading::Strict).syntax(broken))
    }

    /// What serializes the entries of the array or the object that starts here.
    fn entries<E: ser::Error>(&self) -> Result<Replay<'a>, E> {
        if self.depth == MAX_DEPTH { Err(E::custom(too_deep())) } else { Ok(Replay { depth: self.depth + 1, ..*self }) }
    }

    #[inline(never)]
    fn array<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let (item, mut items) = (self.entries()?, out.serialize_seq(None)?);
        let mut more = self.scan(|scanner| Ok(scanner.enter(b']')))?;
        while more {
            items.serialize_element(&item)?;
            more = self.scan(|scanner| scanner.has_next(b']'))?;
        }
        items.end()
    }

    #[inline(never)]
    fn object<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let (value, mut members) = (self.entries()?, out.serialize_map(None)?);
        let mut more = self.scan(|scanner| Ok(scanner.enter(b'}')))?;
        while more {
            members.serialize_entry(&*self.scan(|scanner| scanner.name())?, &value)?;
            more = self.scan(|scanner| scanner.has_next(b'}'))?;
        }
        members.end()
    }

    #[inline(never)]
    fn number<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let start = self.at.get();
        match self.scan(|scanner| scanner.number())? {
            NumberToken { is_negative: false, digits: Some(digits), scale: 0 } if let Ok(whole) = digits.try_into() => {
                out.serialize_i64(whole)
            }
            number @ NumberToken { scale: 1.., .. } if let Some(float) = number.to_short_float() => {
                out.serialize_f64(float)
            }
            _ => serialize_number(&self.text[start..self.at.get()], out),
        }
    }
}

impl Serialize for Replay<'_> {
    #[inline]
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.scan(|scanner| Ok(scanner.peek()))? {
            b'"' => out.serialize_str(&self.scan(|scanner| scanner.string())?),
            b'[' => self.array(out),
            b'{' => self.object(out),
            b'-' | b'0'..=b'9' => self.number(out),
            first => {
                self.scan(|scanner| scanner.skip(0))?;
                if first == b'n' { out.serialize_unit() } else { out.serialize_bool(first == b't') }
            }
        }
    }
}

fn serialize_number<S: Serializer>(number: &str, out: S) -> Result<S::Ok, S::Error> {
    if let Ok(value) = number.parse() {
        out.serialize_i64(value)
    } else if let Ok(value) = number.parse() {
        out.serialize_u64(value)
    } else if let Ok(value) = number.parse() {
        out.serialize_i128(value)
    } else if let Ok(value) = number.parse() {
        out.serialize_u128(value)
    } else {
        // JSON's serializer would write an infinity as `null`.
        let value = number.parse().ok().filter(|value: &f64| value.is_finite());
        out.serialize_f64(value.ok_or_else(|| ser::Error::custom(super::out_of_range(number.as_bytes(), "f64")))?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn replayed(json: &str) -> Result<String, String> {
        let mut out = Vec::new();
        replay(json.as_bytes(), &mut serde_json::Serializer::new(&mut out)).map_err(|error| error.to_string())?;
        Ok(String::from_utf8(out).unwrap())
    }

    #[test]
    fn whitespace_and_escapes_are_the_serializer_s_own() {
        let json = " { \"\\u0061\" : [ true , false , null , \"\\u0008\" , { } , [ ] , 1 ] } ";
        assert_eq!(replayed(json).unwrap(), r#"{"a":[true,false,null,"\b",{},[],1]}"#);
    }

    #[test]
    fn a_number_keeps_its_value_and_its_kind() {
        let kept = "[0,-1,9223372036854775807,9223372036854775808,18446744073709551616,1.0,-0.0,0.30000000000000004]";
        assert_eq!(replayed(kept).unwrap(), kept);
        assert_eq!(replayed("[-0,1.50,1e2,1.5e2]").unwrap(), "[0,1.5,100.0,150.0]");
    }

    #[test]
    fn broken_or_deep_text_is_refused() {
        assert!(replayed("[1 2]").unwrap_err().contains("found '2' at line 1, column 4"));
        let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
        assert_eq!(replayed(&nested(MAX_DEPTH)), Ok(nested(MAX_DEPTH)));
        assert_eq!(replayed(&nested(MAX_DEPTH + 1)), Err(too_deep().to_string()));
    }
}
