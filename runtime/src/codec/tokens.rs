//! A value of any serde format as a flat list, which a [`Reader`] takes in place of JSON text.

use std::borrow::Cow;
use std::cell::Cell;
use std::mem::take;

use super::{Checks, Codec, Reader, Result};
use crate::Reading;
use crate::json::{Scanner, push_string};

/// A scalar, a member's name or a bracket.
#[derive(Clone, Copy)]
pub(super) enum Token<'de> {
    Null,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Text(&'de str),
    /// A string that the format does not lend, as a range of [`Tokens::copied`].
    Copied(usize, usize),
    /// The JSON of a number that is neither an `i64` nor an `f64`, as such a range.
    Number(usize, usize),
    /// Starts an array or an object with these brackets. An object's names and values alternate.
    Open([u8; 2]),
    Close,
}

impl<'a> Token<'a> {
    /// The text of a string or a name.
    #[inline(always)]
    pub fn text(&self, copied: &'a str) -> Option<&'a str> {
        match *self {
            Token::Text(text) => Some(text),
            Token::Copied(start, end) => copied.get(start..end),
            _ => None,
        }
    }
}

/// One whole value, nested no deeper than JSON may be.
pub(super) struct Tokens<'de> {
    pub list: Vec<Token<'de>>,
    pub copied: String,
}

/// The most bytes in each buffer that a thread keeps for its next value.
const MAX_SPARE: usize = 256 << 10;

thread_local! {
    static SPARE: Cell<(Vec<Token<'static>>, String)> = const { Cell::new((Vec::new(), String::new())) };
}

impl Drop for Tokens<'_> {
    fn drop(&mut self) {
        if self.list.capacity() * size_of::<Token<'_>>() <= MAX_SPARE && self.copied.capacity() <= MAX_SPARE {
            self.list.clear();
            self.copied.clear();
            // Collecting an empty list keeps its allocation, and ends its borrow.
            let list = take(&mut self.list).into_iter().map(|_| Token::Null).collect();
            _ = SPARE.try_with(|spare| spare.set((list, take(&mut self.copied))));
        }
    }
}

impl Tokens<'_> {
    #[inline]
    pub fn new() -> Self {
        let (list, copied) = SPARE.try_with(Cell::take).unwrap_or_default();
        Tokens { list, copied }
    }

    pub fn json(&self) -> String {
        Reader::of_tokens(self, Reading::Strict).spell(0)
    }
}

/// A reader of tokens has no text, and its offset counts tokens. So what only reads text fails on it.
impl<'a> Reader<'a> {
    #[inline]
    pub(super) fn of_tokens(tokens: &'a Tokens<'a>, reading: Reading) -> Reader<'a> {
        Reader { tokens: &tokens.list, copied: &tokens.copied, ..Reader::of_text("", reading) }
    }

    /// The next token. `None` in a reader of text.
    #[inline(always)]
    pub(super) fn token(&self) -> Option<&'a Token<'a>> {
        self.tokens.get(self.scanner.at)
    }

    /// Moves past the next token, and returns its offset.
    #[inline(always)]
    pub(super) fn step(&mut self) -> usize {
        self.scanner.at += 1;
        self.scanner.at - 1
    }

    /// Takes the next token, if it is a string or a name.
    #[inline(always)]
    pub(super) fn text_token(&mut self) -> Option<&'a str> {
        let text = self.token()?.text(self.copied)?;
        self.scanner.at += 1;
        Some(text)
    }

    /// Leaves the array or the object if it ends here, and returns whether it goes on.
    #[inline]
    pub(super) fn more_tokens(&mut self) -> bool {
        let is_closed = matches!(self.token(), Some(Token::Close));
        self.scanner.at += usize::from(is_closed);
        self.depth -= usize::from(is_closed);
        !is_closed
    }

    /// The first byte of the next value's JSON. It is any digit for a number.
    pub(super) fn first_byte(&mut self) -> u8 {
        match self.token() {
            None => self.peek(),
            Some(Token::Null) => b'n',
            Some(Token::Boolean(true)) => b't',
            Some(Token::Boolean(false)) => b'f',
            Some(Token::Integer(_) | Token::Float(_) | Token::Number(..)) => b'0',
            Some(Token::Text(_) | Token::Copied(..)) => b'"',
            Some(Token::Open([first, _])) => *first,
            Some(Token::Close) => 0,
        }
    }

    /// Moves past one well-formed value.
    pub(super) fn pass(&mut self) -> Result<()> {
        let mut open = 0_usize;
        while let Some(token) = self.token() {
            self.scanner.at += 1;
            match token {
                Token::Open(_) => open += 1,
                Token::Close => open = open.saturating_sub(1),
                _ => {}
            }
            if open == 0 {
                return Ok(());
            }
        }
        self.skip().map(drop)
    }

    /// Moves past one well-formed value, and returns its JSON.
    pub(super) fn next_json(&mut self) -> Result<Cow<'a, str>> {
        if self.tokens.is_empty() {
            return self.skip().map(Cow::Borrowed);
        }
        let json = self.spell(self.scanner.at);
        self.pass().map(|()| Cow::Owned(json))
    }

    /// The JSON of the value that was read since `start`.
    pub(super) fn json_since(&self, start: usize) -> Cow<'a, [u8]> {
        if self.tokens.is_empty() { Cow::Borrowed(self.since(start)) } else { Cow::Owned(self.spell(start).into()) }
    }

    /// Reads the next token by way of its JSON.
    #[cold]
    pub(super) fn read_spelled<T: Codec>(&mut self, checks: Checks) -> Result<T> {
        let json = self.next_json()?;
        T::read(&mut Reader { scanner: Scanner::new(&json), tokens: &[], ..*self }, checks)
    }

    /// The JSON of the value that starts with this token.
    fn spell(&self, mut at: usize) -> String {
        let mut json = String::new();
        self.spell_into(&mut json, &mut at);
        json
    }

    fn spell_into(&self, json: &mut String, at: &mut usize) {
        let Some(token) = self.tokens.get(*at) else { return };
        *at += 1;
        match *token {
            Token::Null | Token::Close => json.push_str("null"),
            Token::Boolean(value) => json.push_str(if value { "true" } else { "false" }),
            Token::Integer(value) => json.push_str(itoa::Buffer::new().format(value)),
            Token::Float(value) => json.push_str(zmij::Buffer::new().format_finite(value)),
            Token::Text(text) => push_string(json, text),
            Token::Copied(start, end) => push_string(json, &self.copied[start..end]),
            Token::Number(start, end) => json.push_str(&self.copied[start..end]),
            Token::Open([first, last]) => {
                json.push(first.into());
                let mut count = 0_usize;
                while !matches!(self.tokens.get(*at), None | Some(Token::Close)) {
                    if count > 0 {
                        json.push(if first == b'{' && count % 2 == 1 { ':' } else { ',' });
                    }
                    self.spell_into(json, at);
                    count += 1;
                }
                *at += 1;
                json.push(last.into());
            }
        }
    }
}
