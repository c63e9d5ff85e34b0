//! OEC documents in YAML, read as contract files are.

use evolvent_registry::text::{self, Syntax, TextError};
use evolvent_schema::FileId;

use crate::{Error, ErrorKind};

/// Whether a body that is not JSON has the keys of an OEC document.
pub fn is_likely(body: &[u8]) -> bool {
    let has = |key: &str| memchr::memmem::find(body, key.as_bytes()).is_some();
    !body.trim_ascii_start().starts_with(b"{\"") && (has("event:") || has("payload:"))
}

pub fn to_json(body: &[u8]) -> Result<String, Error> {
    let document = text::decode(body.to_vec()).and_then(|text| text::parse(&text, Syntax::Yaml, FileId::default()));
    document.map(|document| document.to_string()).map_err(|error| unreadable(&error, error.to_string()))
}

pub fn unreadable(error: &TextError, message: String) -> Error {
    let kind = if error.rule == "limit-exceeded" { ErrorKind::Limit } else { ErrorKind::Syntax };
    Error::new(kind, "yaml", message)
}
