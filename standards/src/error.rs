//! Why an event could not be read or written.

use std::borrow::Cow;
use std::convert::Infallible;
use std::fmt;

use evolvent_schema::{printable, secrets};

use crate::{Descriptor, Version};

/// Why an event could not be read or written. It names the event, the JSON pointer and the rule.
///
/// Match on [`kind`](Error::kind) or [`rule`](Error::rule). The wording of a message may change.
///
/// # Example
///
/// ```
/// # use doc_events::OrderPlaced;
/// use evolvent::{ErrorKind, Event, Version};
///
/// let error = OrderPlaced::from_json(br#"{"order_id": "", "total": 5}"#).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Invalid);
/// assert_eq!(error.event(), Some(("order.placed", Version::new(1, 0, 0))));
/// assert_eq!((error.pointer(), error.rule()), ("/order_id", "minLength"));
/// assert!(error.to_string().starts_with("order.placed 1.0.0: at /order_id: "));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    event: Option<(String, Version)>,
    pointer: String,
    rule: Cow<'static, str>,
    message: String,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The bytes are not well-formed JSON, BSON, base64 or YAML.
    Syntax,
    /// The payload breaks its contract.
    Invalid,
    /// The message is too large or too deeply nested.
    Limit,
    /// The version is malformed, of another major, or removed; or an upgrade or a downgrade failed.
    Version,
    /// The envelope breaks its standard.
    Envelope,
}

impl Error {
    #[doc(hidden)]
    #[cold]
    pub fn new(kind: ErrorKind, rule: impl Into<Cow<'static, str>>, message: impl Into<String>) -> Error {
        Error(Box::new(Details {
            kind,
            event: None,
            pointer: String::new(),
            rule: rule.into(),
            message: message.into(),
        }))
    }

    /// The error for an `Upgrade` or a `Downgrade` to return when an event
    /// cannot be expressed in the other major version.
    pub fn conversion(cause: impl fmt::Display) -> Error {
        Error::new(ErrorKind::Version, "conversion", cause.to_string())
    }

    /// Puts `step`, a key or an index, at the front of the error's pointer.
    #[doc(hidden)]
    #[cold]
    pub fn within(mut self, step: impl fmt::Display) -> Error {
        self.0.pointer.insert_str(0, &evolvent_schema::pointer::join("", &step.to_string()));
        self
    }

    #[doc(hidden)]
    #[cold]
    pub fn of_event(mut self, event: &Descriptor<'_>) -> Error {
        self.0.event = Some((event.id.to_owned(), event.version));
        self
    }

    /// Takes what `x-sensitive` marks out of the pointer and the message.
    #[doc(hidden)]
    #[cold]
    pub fn hiding(mut self, rows: &[secrets::Row<impl AsRef<str>>]) -> Error {
        if let Some(hidden) = secrets::hide(rows, self.pointer(), self.rule(), self.message()) {
            (self.0.pointer, self.0.message) = hidden;
        }
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The id and version of the contract, if the error arose after the contract was known.
    pub fn event(&self) -> Option<(&str, Version)> {
        self.0.event.as_ref().map(|(id, version)| (id.as_str(), *version))
    }

    /// The JSON pointer to the value at fault, or empty for the whole document.
    pub fn pointer(&self) -> &str {
        &self.0.pointer
    }

    /// The rule that was broken: a schema keyword such as `minimum`, or a rule of a standard.
    pub fn rule(&self) -> &str {
        &self.0.rule
    }

    /// What was expected and what was found, without the event, pointer or rule.
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

/// Always one line, with control characters escaped, so that an event cannot forge a line in a log.
impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((id, version)) = self.event() {
            write!(out, "{id} {version}: ")?;
        }
        if !self.pointer().is_empty() {
            write!(out, "at {}: ", printable(self.pointer()))?;
        }
        write!(out, "{} ({})", printable(self.message()), self.rule())
    }
}

impl std::error::Error for Error {}

impl From<Infallible> for Error {
    fn from(never: Infallible) -> Error {
        match never {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_shown_as_escapes() {
        let error = Error::new(ErrorKind::Invalid, "pattern", "expected a match of `a\r`").within("b\n\u{1b}[2J");
        assert_eq!(error.to_string(), r"at /b\n\u{1b}[2J: expected a match of `a\r` (pattern)");
        assert_eq!(error.pointer(), "/b\n\u{1b}[2J");
    }
}
