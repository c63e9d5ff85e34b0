//! CloudEvents 1.0.

pub mod headers;
mod oep41;
mod read;
mod write;

use std::borrow::Cow;

use evolvent_standards::cloudevents::is_attribute_text;
pub use read::read;
pub use write::{wrap, write};

use super::values;
use crate::Error;
use crate::envelope::Warning;
use crate::envelope::report::refuse;
use crate::envelope::standards::refusals::not_settable;
use crate::json::Json;

/// The size in bytes that every intermediary must forward, and the most that OEP-41 allows.
pub const SAFE_SIZE: usize = 65_536;

/// The names that no extension can have.
const TAKEN: &[&str] = &[
    "specversion",
    "id",
    "source",
    "type",
    "datacontenttype",
    "dataschema",
    "subject",
    "time",
    "data",
    "data_base64",
    "dataversion",
    "minorversion",
    "correlationid",
    "causationid",
    "traceparent",
    "tracestate",
];

/// An attribute's value, ready to be written.
pub enum Attribute<'a> {
    Text(Cow<'a, str>),
    Number(u64),
    Json(Json<'a>),
}

impl Attribute<'_> {
    /// The canonical string.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Attribute::Text(text) => Cow::Borrowed(text),
            Attribute::Number(number) => number.to_string().into(),
            Attribute::Json(json) => json.as_scalar().unwrap_or_default(),
        }
    }
}

const BAD_TEXT: &str = "a string must have no line break or other control character, and no noncharacter";

/// Why an extension is not allowed.
pub fn extension_fault(name: &str, value: Json<'_>) -> Option<&'static str> {
    if name.is_empty() || name == "data" || !name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit())
    {
        return Some("a name has only a-z and 0-9, and is not `data`");
    }
    let is_ours = matches!(name, "partitionkey" | "correlationid" | "causationid" | "traceparent" | "tracestate");
    match value.as_str() {
        Some(text) if !is_attribute_text(&text) => Some(BAD_TEXT),
        text if is_ours && text.as_ref().is_none_or(|text| text.is_empty()) => {
            Some("it must be a string that is not empty")
        }
        None if !matches!(value.text, "true" | "false") && value.text.parse::<i32>().is_err() => {
            Some("a value is a string, a boolean or a 32-bit integer")
        }
        _ => None,
    }
}

pub fn check_new_member(name: &str, value: Json<'_>) -> Result<(), Error> {
    match name {
        "dataschema" => values::uri(value).map(drop),
        _ if TAKEN.contains(&name) => Err(not_settable()),
        _ => extension_fault(name, value).map_or(Ok(()), |why| Err(refuse("extension", "", why))),
    }
}

fn oversized(size: usize) -> Warning {
    let message = format!("the message has {size} bytes, and only {SAFE_SIZE} are sure to be forwarded");
    Warning::new("size", message)
}
