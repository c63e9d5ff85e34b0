//! Checks JSON and finds where its values end, building nothing.

use super::Json;
use crate::{Error, ErrorKind};

pub const MAX_DEPTH: usize = 128;

/// Where and why JSON stops being well-formed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Broken {
    pub at: usize,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Value,
    Name,
    Colon,
    ObjectGoesOn,
    ArrayGoesOn,
    Digit,
    Escape,
    Surrogate,
    Quote,
    End,
    TooDeep,
    TooManyMembers,
}

impl Broken {
    /// The error without its place.
    #[cold]
    pub fn cause_in(self, text: &str) -> Error {
        let wanted = match self.cause {
            Cause::Value => "a value",
            Cause::Name => "a member's name in double quotes",
            Cause::Colon => "`:`",
            Cause::ObjectGoesOn => "`,` or `}`",
            Cause::ArrayGoesOn => "`,` or `]`",
            Cause::Digit => "a digit",
            Cause::Escape => "a JSON escape",
            Cause::Surrogate => "a whole surrogate pair",
            Cause::Quote => "the string's closing quote",
            Cause::End => "nothing more",
            Cause::TooDeep => {
                return Error::new(ErrorKind::Limit, "depth", format!("the JSON is nested deeper than {MAX_DEPTH}"));
            }
            Cause::TooManyMembers => {
                let message = format!("the envelope has more than {} members", super::outline::MAX_NODES);
                return Error::new(ErrorKind::Limit, "members", message);
            }
        };
        let message = match text.get(self.at..).and_then(|rest| rest.chars().next()) {
            Some(found) => format!("not JSON: expected {wanted}, found {found:?}{}", self.hint(text, found)),
            None => format!("the JSON is cut short: expected {wanted}"),
        };
        Error::new(ErrorKind::Syntax, "json", message)
    }

    /// The usual reason for finding that character there.
    fn hint(self, text: &str, found: char) -> &'static str {
        match (self.cause, found) {
            (Cause::Quote, _) => "; a control character in a string must be escaped",
            (Cause::Escape | Cause::Surrogate, _) => "",
            (_, '/' | '#') => "; JSON has no comments",
            (_, '`') => "; remove the Markdown fence",
            (_, '\'' | '“' | '”') => "; JSON takes only plain double quotes",
            (_, '}' | ']') if text[..self.at].trim_end().ends_with(',') => "; JSON has no trailing commas",
            _ => "",
        }
    }

    #[cold]
    pub fn in_text(self, text: &str) -> Error {
        let cause = self.cause_in(text);
        let before = text.get(..self.at).unwrap_or(text);
        let (line, column) = (before.split('\n').count(), before.chars().rev().take_while(|&c| c != '\n').count() + 1);
        Error::new(cause.kind(), cause.rule().to_owned(), format!("{} at {line}:{column}", cause.message()))
    }
}

pub struct Scanner<'a> {
    text: &'a str,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Scanner { text, at: 0 }
    }

    #[cold]
    pub fn broken(&self, cause: Cause) -> Broken {
        Broken { at: self.at, cause }
    }

    #[inline]
    fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    /// The next byte that is not blank, and zero at the end.
    #[inline]
    pub fn peek(&mut self) -> u8 {
        loop {
            let byte = self.byte();
            if byte > b' ' || !matches!(byte, b' ' | b'\n' | b'\r' | b'\t') {
                return byte;
            }
            self.at += 1;
        }
    }

    #[inline]
    pub fn since(&self, start: usize, escaped: bool) -> Json<'a> {
        Json { text: &self.text[start..self.at], escaped }
    }

    pub fn end(&mut self) -> Result<(), Broken> {
        self.peek();
        if self.at == self.text.len() { Ok(()) } else { Err(self.broken(Cause::End)) }
    }

    /// A payload, or any other value that is held to the limit on nesting.
    #[inline]
    pub fn value(&mut self) -> Result<Json<'a>, Broken> {
        self.value_to_depth(MAX_DEPTH)
    }

    /// A value that may be an envelope, whose own levels do not count against its payload.
    pub fn value_within(&mut self) -> Result<Json<'a>, Broken> {
        self.value_to_depth(MAX_DEPTH + 8)
    }

    #[inline]
    fn value_to_depth(&mut self, depth: usize) -> Result<Json<'a>, Broken> {
        let first = self.peek();
        let start = self.at;
        let escaped = if first == b'"' { self.string()? } else { self.skip(depth).map(|()| false)? };
        Ok(self.since(start, escaped))
    }

    /// Steps into an object or an array, and says whether it holds anything.
    #[inline]
    pub fn enter(&mut self, close: u8) -> bool {
        self.at += 1;
        let is_empty = self.peek() == close;
        self.at += usize::from(is_empty);
        !is_empty
    }

    /// Steps over what follows a member or an item, and says whether another comes.
    #[inline]
    pub fn goes_on(&mut self, close: u8) -> Result<bool, Broken> {
        let byte = self.peek();
        if byte != b',' && byte != close {
            return Err(self.broken(if close == b'}' { Cause::ObjectGoesOn } else { Cause::ArrayGoesOn }));
        }
        self.at += 1;
        Ok(byte == b',')
    }

    /// A member's name, and its colon.
    #[inline]
    pub fn name(&mut self) -> Result<Json<'a>, Broken> {
        if self.peek() != b'"' {
            return Err(self.broken(Cause::Name));
        }
        let start = self.at;
        let escaped = self.string()?;
        let name = self.since(start, escaped);
        if self.peek() != b':' {
            return Err(self.broken(Cause::Colon));
        }
        self.at += 1;
        Ok(name)
    }

    fn skip(&mut self, depth: usize) -> Result<(), Broken> {
        match self.peek() {
            b'"' => self.string().map(drop),
            b'{' | b'[' if depth == 0 => Err(self.broken(Cause::TooDeep)),
            open @ (b'{' | b'[') => {
                let close = open + 2;
                let mut more = self.enter(close);
                while more {
                    if open == b'{' {
                        self.name()?;
                    }
                    // Strings are the commonest values, and need no call.
                    if self.peek() == b'"' {
                        self.string()?;
                    } else {
                        self.skip(depth - 1)?;
                    }
                    more = self.goes_on(close)?;
                }
                Ok(())
            }
            b'-' | b'0'..=b'9' => self.number(),
            b't' => self.word(b"true"),
            b'f' => self.word(b"false"),
            b'n' => self.word(b"null"),
            _ => Err(self.broken(Cause::Value)),
        }
    }

    fn word(&mut self, word: &[u8]) -> Result<(), Broken> {
        let rest = &self.text.as_bytes()[self.at..];
        if rest.starts_with(word) {
            self.at += word.len();
            return Ok(());
        }
        if word.starts_with(rest) {
            self.at = self.text.len();
        }
        Err(self.broken(Cause::Value))
    }

    fn number(&mut self) -> Result<(), Broken> {
        self.at += usize::from(self.byte() == b'-');
        if self.byte() == b'0' {
            self.at += 1;
        } else {
            self.digits()?;
        }
        if self.byte() == b'.' {
            self.at += 1;
            self.digits()?;
        }
        if matches!(self.byte(), b'e' | b'E') {
            self.at += 1;
            self.at += usize::from(matches!(self.byte(), b'+' | b'-'));
            self.digits()?;
        }
        Ok(())
    }

    fn digits(&mut self) -> Result<(), Broken> {
        let start = self.at;
        while self.byte().is_ascii_digit() {
            self.at += 1;
        }
        if self.at == start { Err(self.broken(Cause::Digit)) } else { Ok(()) }
    }

    /// Steps over a string, and says whether it has an escape.
    #[inline]
    pub fn string(&mut self) -> Result<bool, Broken> {
        self.at = plain_end(self.text.as_bytes(), self.at + 1);
        if self.byte() == b'"' {
            self.at += 1;
            return Ok(false);
        }
        self.escaped_string().map(|()| true)
    }

    #[cold]
    fn escaped_string(&mut self) -> Result<(), Broken> {
        while self.byte() == b'\\' {
            self.escape()?;
            self.at = plain_end(self.text.as_bytes(), self.at);
        }
        if self.byte() != b'"' {
            return Err(self.broken(Cause::Quote));
        }
        self.at += 1;
        Ok(())
    }

    fn escape(&mut self) -> Result<(), Broken> {
        self.at += 1;
        if b"\"\\/bfnrt".contains(&self.byte()) {
            self.at += 1;
            return Ok(());
        }
        let is_whole = match self.code_unit()? {
            0xD800..0xDC00 if self.byte() == b'\\' => {
                self.at += 1;
                matches!(self.code_unit()?, 0xDC00..0xE000)
            }
            unit => !matches!(unit, 0xD800..0xE000),
        };
        if is_whole { Ok(()) } else { Err(self.broken(Cause::Surrogate)) }
    }

    fn code_unit(&mut self) -> Result<u32, Broken> {
        if self.byte() != b'u' {
            return Err(self.broken(Cause::Escape));
        }
        self.at += 1;
        (0..4).try_fold(0, |unit, _| {
            let digit = char::from(self.byte()).to_digit(16).ok_or_else(|| self.broken(Cause::Escape))?;
            self.at += 1;
            Ok(unit * 16 + digit)
        })
    }
}

/// The first quote, backslash or control character from `at` on, found eight bytes at a time.
#[inline]
pub fn plain_end(bytes: &[u8], mut at: usize) -> usize {
    const ONES: u64 = u64::MAX / 255;
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        let word = u64::from_le_bytes(*chunk);
        // Flipping one bit moves the quote to just above the control characters.
        let low = (word ^ (ONES * 2)).wrapping_sub(ONES * 0x21);
        let backslash = (word ^ (ONES * u64::from(b'\\'))).wrapping_sub(ONES);
        let found = (low | backslash) & !word & (ONES << 7);
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while bytes.get(at).is_some_and(|&byte| byte >= b' ' && byte != b'"' && byte != b'\\') {
        at += 1;
    }
    at
}
