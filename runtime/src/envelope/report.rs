//! Errors and warnings about envelopes.

use std::fmt;

use crate::json::Json;
use crate::{Error, ErrorKind};

/// A problem that did not stop an event from being read or written, such as a value that was dropped.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Warning {
    rule: String,
    message: String,
}

impl Warning {
    #[cold]
    pub(super) fn new(rule: &str, message: impl Into<String>) -> Warning {
        Warning { rule: rule.to_owned(), message: message.into() }
    }

    /// The rule concerned. It is `dropped` for something that the format could not carry.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// What happened, without the rule.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} ({})", self.message, self.rule)
    }
}

/// Puts `pointer` at the front of the error's pointer.
#[cold]
pub fn under(error: Error, pointer: &str) -> Error {
    let steps: Vec<String> = evolvent_schema::pointer::steps(pointer).collect();
    steps.iter().rev().fold(error, Error::within)
}

/// The envelope breaks its standard at `pointer`.
#[cold]
pub(super) fn refuse(rule: &'static str, pointer: &str, message: impl Into<String>) -> Error {
    under(Error::new(ErrorKind::Envelope, rule, message), pointer)
}

/// A message is over the size limit.
#[cold]
pub fn too_large(size: usize, limit: usize) -> Error {
    Error::new(ErrorKind::Limit, "size", format!("the message has {size} bytes, and the limit is {limit}"))
}

/// Text from the input, quoted, escaped and shortened for an error message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

impl Json<'_> {
    /// The value's JSON type, for a message about what may be a payload. An envelope cannot tell what is sensitive.
    pub(crate) fn kind(self) -> &'static str {
        match self.text.as_bytes().first() {
            Some(b'{') => "an object",
            Some(b'[') => "an array",
            Some(b'"') => "a string",
            Some(b't' | b'f') => "a boolean",
            Some(b'n') => "null",
            _ => "a number",
        }
    }

    /// A short description of the value, for a message.
    pub fn summary(self) -> String {
        match self.as_str() {
            Some(text) => quoted(&text),
            None if self.is_object() || self.is_array() => self.kind().into(),
            None if self.text.len() > 40 => "a long number".into(),
            None => self.text.into(),
        }
    }
}
