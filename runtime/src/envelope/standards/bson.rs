//! BSON to JSON and back, for the few types that MEGA uses.

use crate::envelope::report::refuse;
use crate::json::{self, Json, MAX_DEPTH};
use crate::{Error, ErrorKind, Timestamp};

const DOUBLE: u8 = 0x01;
const STRING: u8 = 0x02;
const DOCUMENT: u8 = 0x03;
const ARRAY: u8 = 0x04;
const BOOLEAN: u8 = 0x08;
const DATE_TIME: u8 = 0x09;
const NULL: u8 = 0x0A;
const INT32: u8 = 0x10;
const INT64: u8 = 0x12;

/// Whether the bytes start as a document does: a length under 16 MiB, and a type.
pub fn is_likely(bytes: &[u8]) -> bool {
    matches!(bytes, [_, _, _, 0, DOUBLE..=0x13, ..])
}

pub fn to_json(bytes: &[u8]) -> Result<String, Error> {
    let mut input = Input(bytes);
    let mut out = String::new();
    // The envelope's own two levels do not count against the payload.
    input.document(DOCUMENT, MAX_DEPTH + 2, &mut out)?;
    if input.0.is_empty() { Ok(out) } else { Err(malformed("bytes follow the document")) }
}

#[cold]
fn malformed(why: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Syntax, "bson", format!("not the BSON that MEGA uses: {why}"))
}

struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn fixed<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or_else(|| malformed("it is cut short"))?;
        self.0 = rest;
        Ok(*bytes)
    }

    /// The bytes between a length prefix and a closing zero. `counted` is how many bytes of the prefix the length includes.
    fn sized(&mut self, counted: i64) -> Result<&'a [u8], Error> {
        let stated = i64::from(i32::from_le_bytes(self.fixed()?));
        let length = usize::try_from(stated - counted).map_err(|_| malformed(format_args!("a length is {stated}")))?;
        match self.0.split_at_checked(length) {
            Some(([inside @ .., 0], rest)) => {
                self.0 = rest;
                Ok(inside)
            }
            Some(_) => Err(malformed("a closing zero is missing")),
            None => {
                Err(malformed(format_args!("it is cut short: {length} bytes are due, and {} are left", self.0.len())))
            }
        }
    }

    fn name(&mut self) -> Result<&'a str, Error> {
        let end = memchr::memchr(0, self.0).ok_or_else(|| malformed("a key has no end"))?;
        let name = text(&self.0[..end]);
        self.0 = &self.0[end + 1..];
        name
    }

    fn document(&mut self, kind: u8, depth: usize, out: &mut String) -> Result<(), Error> {
        if depth == 0 {
            return Err(Error::new(ErrorKind::Limit, "depth", format!("the BSON is nested deeper than {MAX_DEPTH}")));
        }
        let mut elements = Input(self.sized(4)?);
        out.push(if kind == ARRAY { '[' } else { '{' });
        while !elements.0.is_empty() {
            let [element] = elements.fixed()?;
            let name = elements.name()?;
            if kind == DOCUMENT {
                json::push_string(out, name);
                out.push(':');
            }
            elements.value(element, depth, out).map_err(|error| error.within(name))?;
            out.extend((!elements.0.is_empty()).then_some(','));
        }
        out.push(if kind == ARRAY { ']' } else { '}' });
        Ok(())
    }

    fn value(&mut self, kind: u8, depth: usize, out: &mut String) -> Result<(), Error> {
        match kind {
            DOUBLE => match f64::from_le_bytes(self.fixed()?) {
                number if number.is_finite() => out.push_str(zmij::Buffer::new().format_finite(number)),
                number => return Err(malformed(format_args!("JSON has no number {number}"))),
            },
            STRING => json::push_string(out, text(self.sized(0)?)?),
            DOCUMENT | ARRAY => self.document(kind, depth - 1, out)?,
            BOOLEAN => match self.fixed()? {
                [0] => out.push_str("false"),
                [1] => out.push_str("true"),
                [other] => return Err(malformed(format_args!("a boolean is {other}"))),
            },
            DATE_TIME => {
                let millis = i64::from_le_bytes(self.fixed()?);
                let time = Timestamp::from_unix(millis.div_euclid(1000), millis.rem_euclid(1000) as u32 * 1_000_000);
                let time = time.ok_or_else(|| malformed("a date is outside the years 0 to 9999"))?;
                json::push_string(out, &super::values::utc(time, 0));
            }
            NULL => out.push_str("null"),
            INT32 => out.push_str(itoa::Buffer::new().format(i32::from_le_bytes(self.fixed()?))),
            INT64 => out.push_str(itoa::Buffer::new().format(i64::from_le_bytes(self.fixed()?))),
            other => return Err(malformed(format_args!("it has a value of type {other:#04X}"))),
        }
        Ok(())
    }
}

fn text(bytes: &[u8]) -> Result<&str, Error> {
    str::from_utf8(bytes).map_err(|_| malformed("a string is not UTF-8"))
}

pub fn from_json(object: Json<'_>) -> Result<Vec<u8>, Error> {
    let mut out = Vec::with_capacity(object.text.len());
    write_document(object, &mut out)?;
    Ok(out)
}

fn write_document(json: Json<'_>, out: &mut Vec<u8>) -> Result<(), Error> {
    let start = out.len();
    out.extend([0; 4]);
    for (index, (name, value)) in json.children().enumerate() {
        let name = if json.is_array() { index.to_string().into() } else { name };
        if name.contains('\0') {
            return Err(refuse("bson", "", "BSON cannot carry a key with a zero byte").within(name.escape_debug()));
        }
        let kind_at = out.len();
        out.push(NULL);
        out.extend(name.bytes().chain([0]));
        out[kind_at] = write_value(value, out).map_err(|error| error.within(name))?;
    }
    out.push(0);
    let length = length(out.len() - start)?;
    out[start..start + 4].copy_from_slice(&length);
    Ok(())
}

/// Writes a value, and gives its type.
fn write_value(value: Json<'_>, out: &mut Vec<u8>) -> Result<u8, Error> {
    let mut put = |kind: u8, bytes: &[u8]| {
        out.extend_from_slice(bytes);
        Ok(kind)
    };
    let too_large = || refuse("bson", "", "BSON cannot carry this number: it needs more than 64 bits");
    match value.text {
        "null" => Ok(NULL),
        "true" | "false" => put(BOOLEAN, &[u8::from(value.text == "true")]),
        number if value.is_number() && number.contains(['.', 'e', 'E']) => put(
            DOUBLE,
            &number.parse::<f64>().ok().filter(|number| number.is_finite()).ok_or_else(too_large)?.to_le_bytes(),
        ),
        number if value.is_number() => match (number.parse::<i32>(), number.parse::<i64>()) {
            (Ok(small), _) => put(INT32, &small.to_le_bytes()),
            (_, large) => put(INT64, &large.map_err(|_| too_large())?.to_le_bytes()),
        },
        _ => match value.as_str() {
            Some(text) => put(STRING, &[&length(text.len() + 1)?, text.as_bytes(), &[0]].concat()),
            None => write_document(value, out).map(|()| if value.is_array() { ARRAY } else { DOCUMENT }),
        },
    }
}

fn length(bytes: usize) -> Result<[u8; 4], Error> {
    let length = i32::try_from(bytes).map_err(|_| crate::envelope::report::too_large(bytes, i32::MAX as usize))?;
    Ok(length.to_le_bytes())
}
