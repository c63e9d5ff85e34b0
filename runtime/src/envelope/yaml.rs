//! Converts YAML events to JSON, with the parser that reads contracts.

use evolvent_text::{self as text, Decimal, FileId, Located, Place, Syntax, TextError};

use crate::json::Json;
use crate::{Error, ErrorKind};

/// Whether a body that is not JSON looks like YAML. Unless the caller asked for OEC (`is_named`), it must also
/// contain one of OEC's keys.
pub fn is_likely(body: &[u8], is_named: bool) -> bool {
    let has = |key: &str| memchr::memmem::find(body, key.as_bytes()).is_some();
    let in_braces = body.trim_ascii_start().strip_prefix(b"{").map(<[u8]>::trim_ascii_start);
    let is_broken_json = in_braces.is_some_and(|inside| inside.starts_with(b"\""));
    !is_broken_json && ((is_named && has(":")) || has("event:") || has("payload:"))
}

pub fn to_json(body: &[u8]) -> Result<String, Error> {
    let convert = |text: String| Ok(Spelling::of(&text).to_json(&text::parse(&text, Syntax::Yaml, FileId::default())?));
    text::decode(body.to_vec()).and_then(convert).map_err(|error| unreadable(&error, error.to_string()))
}

pub fn unreadable(error: &TextError, message: String) -> Error {
    let kind = if error.rule == "limit-exceeded" { ErrorKind::Limit } else { ErrorKind::Syntax };
    Error::new(kind, "yaml", message)
}

/// A document's source lines, for writing each number as its author did. Parsing turns `150.00` into 150, but
/// a typed consumer must still get a float.
pub struct Spelling(Vec<Vec<char>>);

impl Spelling {
    pub fn of(text: &str) -> Spelling {
        Spelling(text.split('\n').map(|line| line.chars().collect()).collect())
    }

    pub fn to_json(&self, value: &Located) -> String {
        value.to_json_with(&|number, place| {
            self.source_text(place).filter(|text| Json::scan(text).is_ok() && Decimal::parse(text) == Some(number))
        })
    }

    fn source_text(&self, Place { line, column, width, .. }: Place) -> Option<String> {
        let line = self.0.get(line.checked_sub(1)? as usize)?;
        Some(line.get(column.checked_sub(1)? as usize..)?.get(..width as usize)?.iter().collect())
    }
}
