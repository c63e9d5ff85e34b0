//! `Serialize` and `Deserialize` for generated types. Values pass through JSON text, so every format is validated.

use std::cell::RefCell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, Serialize, SerializeMap, SerializeSeq, Serializer};

use super::{ARRAY, Codec, OBJECT, Reader, Writer};
use crate::{Descriptor, Error, Reading};

/// With its `arbitrary_precision` feature, `serde_json` hands over a number as a map with this key.
const NUMBER_KEY: &[u8] = br#"{"$serde_json::private::Number":""#;

fn named(error: Error, event: Option<&Descriptor<'_>>) -> Error {
    event.into_iter().fold(error, Error::of_event)
}

/// Serializes a value if [`deserialize`] would accept it, so unknown members and variants round-trip.
pub fn serialize<T: Codec, S: Serializer>(
    value: &T,
    out: S,
    event: Option<&Descriptor<'_>>,
) -> Result<S::Ok, S::Error> {
    let mut json = Vec::with_capacity(256);
    super::write(value, &mut json, Reading::Tolerant).map_err(|error| ser::Error::custom(named(error, event)))?;
    Replay(RefCell::new(Reader::new(&json, Reading::Strict).map_err(ser::Error::custom)?)).serialize(out)
}

/// Reads tolerantly from a self-describing format.
pub fn deserialize<'de, T: Codec, D: Deserializer<'de>>(
    from: D,
    event: Option<&Descriptor<'_>>,
) -> Result<T, D::Error> {
    let mut json = Vec::with_capacity(256);
    Transcribe { writer: &mut Writer::new(&mut json, Reading::Tolerant), is_key: false }.deserialize(from)?;
    super::read::<T, T>(&json, Reading::Tolerant).map_err(|error| de::Error::custom(named(error, event)))
}

/// Serializes the next value of the text, and moves past it.
struct Replay<'a>(RefCell<Reader<'a>>);

impl<'a> Replay<'a> {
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
                    members.serialize_entry(&self.step(Reader::key)?, self)?;
                    more = self.step(|reader| reader.more(OBJECT))?;
                }
                members.end()
            }
            _ => match self.step(Reader::skip)? {
                "null" => out.serialize_unit(),
                word @ ("true" | "false") => out.serialize_bool(word == "true"),
                number => serialize_number(number, out),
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
        out.serialize_f64(number.parse().map_err(ser::Error::custom)?)
    }
}

/// Writes one value of any format as JSON.
struct Transcribe<'w, 'a> {
    writer: &'w mut Writer<'a>,
    /// YAML reads the key `404` as a number, but a name is always a string.
    is_key: bool,
}

impl Transcribe<'_, '_> {
    fn scalar<E>(self, json: &str) -> Result<(), E> {
        if self.is_key {
            self.writer.string(json)
        } else {
            self.writer.raw(json)
        }
        Ok(())
    }

    fn open<E: de::Error>(&mut self, brackets: [u8; 2]) -> Result<usize, E> {
        if self.is_key {
            return Err(E::custom("a member's name must be a string"));
        }
        self.writer.open(brackets).map_err(E::custom)
    }
}

impl<'de> DeserializeSeed<'de> for Transcribe<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        from.deserialize_any(self)
    }
}

macro_rules! visit_integers {
    ($($method:ident: $integer:ty),*) => {$(
        fn $method<E>(self, value: $integer) -> Result<(), E> {
            self.scalar(itoa::Buffer::new().format(value))
        }
    )*};
}

impl<'de> Visitor<'de> for Transcribe<'_, '_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value that JSON can hold")
    }

    visit_integers!(visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128);

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.scalar(if value { "true" } else { "false" })
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<(), E> {
        if !value.is_finite() {
            return Err(E::invalid_value(de::Unexpected::Float(value), &self));
        }
        self.scalar(zmij::Buffer::new().format_finite(value))
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.writer.string(text);
        Ok(())
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.scalar("null")
    }

    fn visit_none<E>(self) -> Result<(), E> {
        self.scalar("null")
    }

    fn visit_some<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        self.deserialize(from)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        self.deserialize(from)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        self.open(ARRAY)?;
        while items.next_element_seed(Transcribe { writer: self.writer, is_key: false })?.is_some() {
            self.writer.comma();
        }
        self.writer.close(ARRAY);
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        let start = self.open(OBJECT)?;
        while members.next_key_seed(Transcribe { writer: self.writer, is_key: true })?.is_some() {
            self.writer.raw(":");
            members.next_value_seed(Transcribe { writer: self.writer, is_key: false })?;
            self.writer.comma();
        }
        self.writer.close(OBJECT);
        let out = &mut *self.writer.out;
        let number = out[start..].strip_prefix(NUMBER_KEY).and_then(|rest| rest.strip_suffix(br#""}"#));
        if number.is_some_and(|number| serde_json::from_slice::<serde_json::Number>(number).is_ok()) {
            out.truncate(out.len() - 2);
            out.drain(start..start + NUMBER_KEY.len());
        }
        Ok(())
    }
}
