//! JSON that stays text, so that payloads and unknown members pass through exactly as they came.

use std::borrow::Cow;
use std::collections::HashSet;

use serde_json::Value;

use super::error::{Broken, MAX_DEPTH};
use super::scanner::Scanner;
use crate::Error;

/// Why [`Json::to_rewritable`] returns `None`.
pub const NOT_REWRITABLE: &str =
    "the value has an integer past 64 bits or a number beyond the range of a double, or is nested too deep";

/// One well-formed JSON value, with no whitespace around it.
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

    /// Wraps text that is known to be well-formed, because it was scanned or written earlier.
    #[inline]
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

    /// Parses the value. `None` if a number is out of `f64`'s range, or the nesting exceeds `serde_json`'s limit.
    pub fn to_value(self) -> Option<Value> {
        serde_json::from_str(self.text).ok()
    }

    /// Parses the value, unless writing it back would round an integer.
    pub fn to_rewritable(self) -> Option<Value> {
        // Parsing comes first, because it limits the depth of the recursion.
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
            let name = if close == b'}' { scanner.name().ok()? } else { Cow::Borrowed("") };
            let value = scanner.value_within().ok()?;
            more = scanner.has_next(close).ok()?;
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

    /// A fast test of `uniqueItems` on an array of `count` items. It compares their text, so it only passes
    /// integers and unescaped strings, which have one spelling. `false` means that a full comparison is needed.
    pub fn has_distinct_scalars(self, count: usize) -> bool {
        /// Up to this many items, a linear search is faster than hashing.
        const FEW: usize = 12;
        let has_one_spelling = |item: &str| match item.as_bytes() {
            [b'"', rest @ ..] => !rest.contains(&b'\\'),
            [b'-', b'0', ..] => false,
            digits => digits.len() < 19 && digits.iter().all(|byte| matches!(byte, b'-' | b'0'..=b'9')),
        };
        let mut items = self.children().map(|(_, item)| item.text);
        if count > FEW {
            let mut seen = HashSet::with_capacity(count);
            return items.all(|item| has_one_spelling(item) && seen.insert(item));
        }
        let mut seen = [""; FEW];
        items.zip(0..FEW).all(|(item, index)| {
            seen[index] = item;
            has_one_spelling(item) && !seen[..index].contains(&item)
        })
    }
}

/// [`Json::has_distinct_scalars`] for the bytes of a well-formed array.
pub fn has_distinct_scalars(array: &[u8], count: usize) -> bool {
    str::from_utf8(array.trim_ascii_start()).is_ok_and(|array| Json::known(array).has_distinct_scalars(count))
}

#[cold]
fn unescape(string: &str) -> Option<Cow<'_, str>> {
    Scanner::new(string).string().ok()
}

impl<'a> Scanner<'a> {
    /// Skips a payload, or any other value that may nest [`MAX_DEPTH`] deep, and returns its text.
    #[inline]
    pub fn value(&mut self) -> Result<Json<'a>, Broken> {
        self.value_to_depth(MAX_DEPTH)
    }

    /// The same for a value that may be an envelope, whose own levels do not count against its payload.
    pub fn value_within(&mut self) -> Result<Json<'a>, Broken> {
        self.value_to_depth(MAX_DEPTH + 8)
    }

    #[inline]
    pub fn value_to_depth(&mut self, depth: usize) -> Result<Json<'a>, Broken> {
        let first = self.peek();
        let start = self.at;
        let escaped = if first == b'"' { self.skip_string()? } else { self.skip(depth).map(|()| false)? };
        Ok(Json { text: &self.text[start..self.at], escaped })
    }
}
