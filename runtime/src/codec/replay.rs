//! Hands JSON text that has been validated to a serde serializer.

use std::any::{TypeId, type_name};
use std::cell::RefCell;
use std::sync::LazyLock;

use serde::ser::{self, Serialize, SerializeMap, SerializeSeq, SerializeStruct, Serializer};

use super::{ARRAY, OBJECT, Reader};
use crate::Reading;

/// Serializes the value that `json` holds. `is_usual` says that `serde_json` would spell its numbers alike.
pub(crate) fn replay<S: Serializer>(json: &[u8], is_usual: bool, out: S) -> Result<S::Ok, S::Error> {
    let reader = Reader::new(json, Reading::Strict).map_err(ser::Error::custom)?;
    if is_usual && is_compact_json::<S>() && can_pass_verbatim(json) {
        return Verbatim(reader.scanner.text).serialize(out);
    }
    Replay(RefCell::new(reader)).serialize(out)
}

/// Whether `S` is `serde_json`'s own serializer with its default formatter, which would only write the text again.
///
/// Serde cannot ask a serializer for its format, and the writer's type is open, so this goes by the type's name, in
/// which a formatter is a second parameter. A name that is not recognised costs only time.
fn is_compact_json<S: Serializer>() -> bool {
    let parameters = type_name::<S>().strip_prefix("&mut serde_json::ser::Serializer<");
    parameters.is_some_and(|it| !it.contains(',')) && typeid::of::<S::Error>() == TypeId::of::<serde_json::Error>()
}

fn can_pass_verbatim(json: &[u8]) -> bool {
    static IS_UNDERSTOOD: LazyLock<bool> =
        LazyLock::new(|| serde_json::to_string(&Verbatim("[]")).is_ok_and(|written| written == "[]"));
    // `serde_json` writes two of the control characters as `\b` and `\f`.
    *IS_UNDERSTOOD && memchr::memchr_iter(b'\\', json).all(|at| !json[at..].starts_with(b"\\u"))
}

/// Serializes as `serde_json`'s `RawValue` does, which cannot be made without parsing the text again.
struct Verbatim<'a>(&'a str);

impl Serialize for Verbatim<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        const NAME: &str = "$serde_json::private::RawValue";
        let mut raw = out.serialize_struct(NAME, 1)?;
        raw.serialize_field(NAME, self.0)?;
        raw.end()
    }
}

/// Serializes the next value of the text, and moves past it.
struct Replay<'a>(RefCell<Reader<'a>>);

impl<'a> Replay<'a> {
    #[inline(always)]
    fn step<T, E: ser::Error>(&self, step: impl FnOnce(&mut Reader<'a>) -> super::Result<T>) -> Result<T, E> {
        step(&mut self.0.borrow_mut()).map_err(E::custom)
    }
}

impl Serialize for Replay<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.step(|reader| Ok(reader.peek()))? {
            b'"' => out.serialize_str(&self.step(Reader::string)?),
            b'[' => {
                let mut items = out.serialize_seq(None)?;
                let mut more = self.step(|reader| reader.open(ARRAY))?;
                while more {
                    items.serialize_element(self)?;
                    more = self.step(|reader| reader.more(ARRAY))?;
                }
                items.end()
            }
            b'{' => {
                let mut members = out.serialize_map(None)?;
                let mut more = self.step(|reader| reader.open(OBJECT))?;
                while more {
                    members.serialize_entry(
                        &self.step(|reader| reader.scanner.name().map_err(|broken| reader.syntax(broken)))?,
                        self,
                    )?;
                    more = self.step(|reader| reader.more(OBJECT))?;
                }
                members.end()
            }
            b'-' | b'0'..=b'9' => {
                let (number, json) = self.step(|reader| {
                    let start = reader.scanner.at;
                    let number = reader.scanner.number().map_err(|broken| reader.syntax(broken))?;
                    Ok((number, &reader.scanner.text[start..reader.scanner.at]))
                })?;
                match number.to_short_float().filter(|_| number.scale > 0) {
                    Some(float) => out.serialize_f64(float),
                    None => serialize_number(json, out),
                }
            }
            _ => match self.step(Reader::skip)? {
                "null" => out.serialize_unit(),
                word => out.serialize_bool(word == "true"),
            },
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

    #[test]
    fn only_compact_json_takes_the_text_as_it_is() {
        use serde_json::Serializer as Json;
        assert!(is_compact_json::<&mut Json<&mut Vec<u8>>>());
        assert!(is_compact_json::<&mut Json<std::io::BufWriter<std::fs::File>>>());
        assert!(!is_compact_json::<&mut Json<Vec<u8>, serde_json::ser::PrettyFormatter<'_>>>());
        assert!(!is_compact_json::<serde_json::value::Serializer>());
        assert!(can_pass_verbatim(br#"["a\n\""]"#));
        assert!(!can_pass_verbatim(br#"["a\n\u0008"]"#));
    }
}
