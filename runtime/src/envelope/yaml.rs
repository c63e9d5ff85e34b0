//! Events in YAML, read as contract files are.

use evolvent_text::{self as text, Data, Decimal, FileId, Located, Place, Syntax, TextError};

use super::json::{self, Json};
use crate::{Error, ErrorKind};

/// Whether a body that is not JSON may be YAML and, unless OEC was named, has one of its keys.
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

/// A document's lines. A parsed `150.00` is just 150, but to a typed consumer it must stay a float.
pub struct Spelling(Vec<Vec<char>>);

impl Spelling {
    pub fn of(text: &str) -> Spelling {
        Spelling(text.split('\n').map(|line| line.chars().collect()).collect())
    }

    pub fn to_json(&self, value: &Located) -> String {
        let mut out = String::new();
        self.write(value, &mut out);
        out
    }

    fn write(&self, value: &Located, out: &mut String) {
        match &value.data {
            Data::Array(items) => {
                out.push('[');
                for (index, item) in items.iter().enumerate() {
                    out.extend((index > 0).then_some(','));
                    self.write(item, out);
                }
                out.push(']');
            }
            Data::Object(entries) => {
                out.push('{');
                for (index, entry) in entries.iter().enumerate() {
                    out.extend((index > 0).then_some(','));
                    json::push_string(out, &entry.key);
                    out.push(':');
                    self.write(&entry.value, out);
                }
                out.push('}');
            }
            Data::Number(number) => {
                let is_it = |typed: &String| Json::scan(typed).is_ok() && Decimal::parse(typed) == Some(*number);
                out.push_str(&self.typed(value.place).filter(is_it).unwrap_or_else(|| value.to_string()));
            }
            _ => out.push_str(&value.to_string()),
        }
    }

    fn typed(&self, Place { line, column, width, .. }: Place) -> Option<String> {
        let line = self.0.get(line.checked_sub(1)? as usize)?;
        Some(line.get(column.checked_sub(1)? as usize..)?.get(..width as usize)?.iter().collect())
    }
}
