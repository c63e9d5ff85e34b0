//! JSON that stays text, so that payloads and unknown members pass through exactly as they came.

mod outline;
mod scan;
mod write;

use std::borrow::Cow;

use serde_json::Value;

pub use outline::{Node, Outline};
pub use scan::{Broken, MAX_DEPTH, Scanner};
pub use write::{Object, push_string, string};

use super::report::quoted;
use crate::{Error, ErrorKind};

/// Why [`Json::to_rewritable`] gives nothing.
pub const NOT_REWRITABLE: &str =
    "the value has an integer past 64 bits or a number beyond the range of a double, or is nested too deep";

/// One well-formed JSON value, with no blank around it.
#[derive(Clone, Copy, Debug)]
pub struct Json<'a> {
    pub text: &'a str,
    /// Whether it is a string that may hold an escape.
    escaped: bool,
}

impl<'a> Json<'a> {
    pub fn scan(text: &'a str) -> Result<Json<'a>, Broken> {
        let mut scanner = Scanner::new(text);
        let value = scanner.value()?;
        scanner.end().map(|()| value)
    }

    pub fn parse(text: &'a str) -> Result<Json<'a>, Error> {
        Json::scan(text).map_err(|broken| broken.in_text(text))
    }

    /// Text that was scanned, or written, before.
    pub fn known(text: &'a str) -> Json<'a> {
        Json { text, escaped: text.starts_with('"') && text.contains('\\') }
    }

    pub fn is_null(self) -> bool {
        self.text.starts_with('n')
    }

    pub fn is_string(self) -> bool {
        self.text.starts_with('"')
    }

    pub fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    pub fn is_array(self) -> bool {
        self.text.starts_with('[')
    }

    pub fn is_number(self) -> bool {
        self.text.starts_with(|first: char| first == '-' || first.is_ascii_digit())
    }

    pub fn is_empty_object(self) -> bool {
        self.is_object() && !Scanner::new(self.text).enter(b'}')
    }

    #[inline]
    pub fn as_str(self) -> Option<Cow<'a, str>> {
        let inside = self.text.strip_prefix('"')?.strip_suffix('"')?;
        if self.escaped { unescape(self.text) } else { Some(Cow::Borrowed(inside)) }
    }

    /// A string's text, or a number or a boolean as it is spelled.
    pub fn as_scalar(self) -> Option<Cow<'a, str>> {
        match self.text.as_bytes().first()? {
            b'"' => self.as_str(),
            b'{' | b'[' | b'n' => None,
            _ => Some(Cow::Borrowed(self.text)),
        }
    }

    /// `None` for a number past `f64`, or nesting past `serde_json`'s limit.
    pub fn to_value(self) -> Option<Value> {
        serde_json::from_str(self.text).ok()
    }

    /// The value, unless writing it back would round an integer.
    pub fn to_rewritable(self) -> Option<Value> {
        // Parsing comes first, as it bounds the depth of the search.
        self.to_value().filter(|_| !self.has_wide_integer())
    }

    fn has_wide_integer(self) -> bool {
        if self.is_number() && !self.text.contains(['.', 'e', 'E']) {
            return self.text.parse::<i64>().is_err() && self.text.parse::<u64>().is_err();
        }
        self.children().any(|(_, child)| child.has_wide_integer())
    }

    /// An object's members, or an array's items under empty names. Nothing for any other value.
    pub fn children(self) -> impl Iterator<Item = (Cow<'a, str>, Json<'a>)> {
        let close = if self.is_object() { b'}' } else { b']' };
        let mut scanner = Scanner::new(self.text);
        let mut more = (self.is_object() || self.is_array()) && scanner.enter(close);
        std::iter::from_fn(move || {
            if !std::mem::take(&mut more) {
                return None;
            }
            let name = if close == b'}' { scanner.name().ok()?.as_str()? } else { Cow::Borrowed("") };
            let value = scanner.value_within().ok()?;
            more = scanner.goes_on(close).ok()?;
            Some((name, value))
        })
    }

    /// The member or the item that one unescaped step of a pointer names.
    pub fn child(self, step: &str) -> Option<Json<'a>> {
        let found = match self.is_array() {
            true => self.children().nth(step.parse().ok()?),
            false => self.children().find(|(name, _)| name == step),
        };
        found.map(|(_, value)| value)
    }

    pub fn pointer(self, pointer: &str) -> Option<Json<'a>> {
        evolvent_schema::pointer::steps(pointer).try_fold(self, |value, step| value.child(&step))
    }

    /// A few words for a message.
    pub fn summary(self) -> String {
        match self.as_str() {
            Some(text) => quoted(&text),
            None if self.is_object() => "an object".into(),
            None if self.is_array() => "an array".into(),
            None if self.text.len() > 40 => "a long number".into(),
            None => self.text.into(),
        }
    }
}

#[cold]
fn unescape(string: &str) -> Option<Cow<'_, str>> {
    serde_json::from_str(string).ok().map(Cow::Owned)
}

/// The bytes as text, less a byte-order mark.
pub fn utf8(bytes: &[u8]) -> Result<&str, Error> {
    let text = str::from_utf8(bytes).map_err(|error| {
        let message = match (bytes, error.error_len()) {
            ([0xFF, 0xFE, ..] | [0xFE, 0xFF, ..], _) => "the text is UTF-16, and must be UTF-8".into(),
            (_, None) => "the text is cut short inside a character".into(),
            _ => format!("the text is not UTF-8: byte {} is {:#04X}", error.valid_up_to(), bytes[error.valid_up_to()]),
        };
        Error::new(ErrorKind::Syntax, "utf-8", message)
    })?;
    Ok(text.strip_prefix('\u{FEFF}').unwrap_or(text))
}
