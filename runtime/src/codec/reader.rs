//! A cursor over JSON text: white space, punctuation, nesting and errors.

use std::borrow::Cow;

use super::{MAX_DEPTH, Result, excerpt, invalid, too_deep};
use crate::{Error, ErrorKind, Reading};

/// A cursor over JSON text. Copy it to look ahead.
#[derive(Clone)]
pub struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    pub(super) depth: u32,
    /// How much the checks forgive.
    pub reading: Reading,
}

impl<'a> Reader<'a> {
    /// Starts on a document, which must be UTF-8. A byte order mark is skipped.
    #[inline]
    pub fn new(json: &'a [u8], reading: Reading) -> Result<Reader<'a>> {
        let text = str::from_utf8(json).map_err(|error| not_utf8(json, error.valid_up_to()))?;
        Ok(Reader { text: text.strip_prefix('\u{feff}').unwrap_or(text), at: 0, depth: 0, reading })
    }

    /// Checks that only white space is left.
    #[inline]
    pub fn finish(&mut self) -> Result<()> {
        self.peek();
        if self.at == self.text.len() { Ok(()) } else { Err(self.syntax("the end of the text")) }
    }

    /// The first byte of the next token, or 0 at the end.
    #[inline(always)]
    pub fn peek(&mut self) -> u8 {
        match self.byte() {
            byte @ b'!'.. => byte,
            _ => self.peek_past_space(),
        }
    }

    fn peek_past_space(&mut self) -> u8 {
        while matches!(self.byte(), b' ' | b'\n' | b'\r' | b'\t') {
            self.at += 1;
        }
        self.byte()
    }

    #[inline(always)]
    pub(super) fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(super) fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    /// The text from `start` to the cursor.
    #[inline(always)]
    pub(super) fn since(&self, start: usize) -> &'a [u8] {
        self.text.as_bytes().get(start..self.at).unwrap_or_default()
    }

    /// Moves past `word` if it comes next.
    #[inline(always)]
    pub(super) fn eat(&mut self, word: &str) -> bool {
        self.peek();
        let is_next = self.rest().starts_with(word.as_bytes());
        if is_next {
            self.at += word.len();
        }
        is_next
    }

    /// Enters an array or an object, and says whether it holds anything.
    #[inline(always)]
    pub(super) fn open(&mut self, [first, last]: [u8; 2]) -> Result<bool> {
        if self.peek() != first {
            return Err(self.mismatch(if first == b'{' { "object" } else { "array" }));
        }
        if self.depth == MAX_DEPTH {
            return Err(too_deep());
        }
        self.at += 1;
        let is_empty = self.peek() == last;
        if is_empty {
            self.at += 1;
        } else {
            self.depth += 1;
        }
        Ok(!is_empty)
    }

    /// After an item or a member: moves to the next one, or leaves the array or object.
    #[inline(always)]
    pub(super) fn more(&mut self, [_, last]: [u8; 2]) -> Result<bool> {
        let byte = self.peek();
        if byte == last {
            self.depth -= 1;
        } else if byte != b',' {
            return Err(self.syntax(if last == b'}' { "`,` or `}`" } else { "`,` or `]`" }));
        }
        self.at += 1;
        Ok(byte != last)
    }

    /// Reads a member's name and its colon.
    pub(super) fn key(&mut self) -> Result<Cow<'a, str>> {
        if self.peek() != b'"' {
            return Err(self.syntax("a member's name"));
        }
        let key = self.string()?;
        if self.peek() != b':' {
            return Err(self.syntax("`:`"));
        }
        self.at += 1;
        Ok(key)
    }

    /// Reads an object. `member` gets each name, and must read or skip its value.
    pub fn members(&mut self, mut member: impl FnMut(&mut Self, Cow<'a, str>) -> Result<()>) -> Result<()> {
        let mut more = self.open(OBJECT)?;
        while more {
            let key = self.key()?;
            member(self, key)?;
            more = self.more(OBJECT)?;
        }
        Ok(())
    }

    /// Reads an array. `item` must read or skip each item.
    #[inline]
    pub fn items(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let (mut more, mut index) = (self.open(ARRAY)?, 0_usize);
        while more {
            item(self).map_err(|error| error.within(index))?;
            index += 1;
            more = self.more(ARRAY)?;
        }
        Ok(())
    }

    /// Moves past one well-formed value, and gives its text.
    pub fn skip(&mut self) -> Result<&'a str> {
        let first = self.peek();
        let start = self.at;
        match first {
            b'"' => drop(self.string()?),
            b'{' => self.members(|reader, _| reader.skip().map(drop))?,
            b'[' => {
                let mut more = self.open(ARRAY)?;
                while more {
                    self.skip()?;
                    more = self.more(ARRAY)?;
                }
            }
            b'-' | b'0'..=b'9' => self.skip_number()?,
            _ if self.eat("null") || self.eat("true") || self.eat("false") => {}
            _ => return Err(self.syntax("a value")),
        }
        Ok(&self.text[start..self.at])
    }

    /// The next value is not of the type that is `expected`.
    #[cold]
    pub(super) fn mismatch(&mut self, expected: &str) -> Error {
        match self.skip() {
            Ok(found) => invalid("type", format!("expected {expected}, found {}", excerpt(found.as_bytes()))),
            Err(error) => error,
        }
    }

    #[cold]
    pub(super) fn syntax(&self, expected: &str) -> Error {
        let bytes = self.text.as_bytes();
        if bytes.iter().take(2).any(|&byte| byte == 0) && bytes.len() > 1 {
            return not_utf8(bytes, 0);
        }
        let (before, after) = self.text.split_at(self.text.floor_char_boundary(self.at));
        let line = before.bytes().filter(|&byte| byte == b'\n').count() + 1;
        let column = before.chars().rev().take_while(|&char| char != '\n').count() + 1;
        let found = after.chars().next().map_or("the end of the text".into(), |char| format!("{char:?}"));
        let message = format!("expected {expected}, found {found} at line {line}, column {column}");
        Error::new(ErrorKind::Syntax, "json", message)
    }
}

/// The brackets of an object.
pub(super) const OBJECT: [u8; 2] = *b"{}";
/// The brackets of an array.
pub(super) const ARRAY: [u8; 2] = *b"[]";

#[cold]
fn not_utf8(json: &[u8], at: usize) -> Error {
    let message = match json {
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, _, ..] | [_, 0, ..] => {
            "JSON must be UTF-8, but this looks like UTF-16".into()
        }
        _ => format!("JSON must be UTF-8, but byte {at} is not"),
    };
    Error::new(ErrorKind::Syntax, "json", message)
}
