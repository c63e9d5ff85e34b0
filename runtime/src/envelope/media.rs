//! Media types, and base64.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::{Error, ErrorKind};

pub const JSON: &str = "application/json";

/// The type without its parameters, in lower case.
pub fn essence(content_type: &str) -> String {
    content_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase()
}

pub fn is_json(content_type: &str) -> bool {
    content_type == JSON
        || essence(content_type).split_once('/').is_some_and(|(_, kind)| kind == "json" || kind.ends_with("+json"))
}

pub fn is_text(content_type: &str) -> bool {
    let essence = essence(content_type);
    essence.starts_with("text/") || essence.ends_with("/xml") || essence.ends_with("+xml")
}

pub fn to_base64(bytes: &[u8]) -> String {
    STANDARD.encode(bytes)
}

pub fn from_base64(text: impl AsRef<[u8]>) -> Result<Vec<u8>, Error> {
    STANDARD.decode(text).map_err(|error| {
        let cause = error.to_string().to_lowercase();
        Error::new(ErrorKind::Syntax, "base64", format!("not padded base64: {}", cause.trim_end_matches('.')))
    })
}
