//! Reads a payload: the JSON scanner, with the nesting depth, the reading mode and a payload's errors.

use std::borrow::Cow;

use evolvent_schema::Tape;
use evolvent_text::Charset;
use serde_json::{Map, Number, Value};

use super::tokens::Token;
use super::{ARRAY, OBJECT, Result, excerpt, invalid, out_of_range, repeated, too_deep};
use crate::json::{Broken, Cause, MAX_DEPTH, Scanner};
use crate::{Error, ErrorKind, Reading};

/// A cursor over a payload's JSON text, or over its tokens. Clone it to look ahead.
#[derive(Clone)]
pub struct Reader<'a> {
    pub(super) scanner: Scanner<'a>,
    /// Empty in a reader of text.
    pub(super) tokens: &'a [Token<'a>],
    /// The text that tokens refer to.
    pub(super) copied: &'a str,
    pub(super) depth: usize,
    /// How strict the checks are.
    pub reading: Reading,
    /// Whether a closed object had an undeclared member, which its type may have no room for.
    pub(super) has_dropped: bool,
}

/// Parses a whole document. Unlike `serde_json`, this refuses a repeated key.
pub fn parse(json: &[u8]) -> Result<Value> {
    let mut reader = Reader::new(json, Reading::Strict)?;
    let value = reader.value()?;
    reader.finish().map(|()| value)
}

/// As [`parse`], but every number keeps its text, and the result is far smaller.
pub fn parse_exact(json: &[u8]) -> Result<Tape> {
    if json.len() > Tape::MAX_BYTES {
        return Err(Error::new(ErrorKind::Limit, "size", "a value of 4 GiB or more cannot be validated"));
    }
    let (mut reader, mut tape) = (Reader::new(json, Reading::Strict)?, Tape::for_text(json.len()));
    reader.record(&mut tape)?;
    reader.finish().map(|()| tape)
}

impl<'a> Reader<'a> {
    /// Starts on a document, which must be UTF-8. A byte order mark is skipped.
    #[inline]
    pub fn new(json: &'a [u8], reading: Reading) -> Result<Reader<'a>> {
        let text = str::from_utf8(json).map_err(|error| not_utf8(json, error.valid_up_to()))?;
        Ok(Reader::of_text(text.strip_prefix('\u{feff}').unwrap_or(text), reading))
    }

    #[inline]
    pub(super) fn of_text(text: &'a str, reading: Reading) -> Reader<'a> {
        Reader { scanner: Scanner::new(text), tokens: &[], copied: "", depth: 0, reading, has_dropped: false }
    }

    /// Checks that only whitespace is left.
    #[inline]
    pub fn finish(&mut self) -> Result<()> {
        self.scanner.end().map_err(|broken| self.syntax(broken))
    }

    /// Skips whitespace, and returns the first byte of the next token, or 0 at the end.
    #[inline(always)]
    pub fn peek(&mut self) -> u8 {
        self.scanner.peek()
    }

    /// The text from `start` to the cursor. It is empty in a reader of tokens.
    #[inline(always)]
    pub(super) fn since(&self, start: usize) -> &'a [u8] {
        self.scanner.text.as_bytes().get(start..self.scanner.at).unwrap_or_default()
    }

    /// Enters an array or an object, and returns whether it has any entry.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(&mut self, [first, last]: [u8; 2]) -> Result<bool> {
        if matches!(self.token(), Some(Token::Open([found, _])) if *found == first) {
            self.scanner.at += 1;
            self.depth += 1;
            return Ok(self.more_tokens());
        }
        if self.peek() != first {
            return Err(self.mismatch(if first == b'{' { "object" } else { "array" }));
        }
        if self.depth == MAX_DEPTH {
            return Err(too_deep());
        }
        let more = self.scanner.enter(last);
        self.depth += usize::from(more);
        Ok(more)
    }

    /// After an item or a member: moves to the next one, or leaves the array or object and returns `false`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn more(&mut self, [_, last]: [u8; 2]) -> Result<bool> {
        if !self.tokens.is_empty() {
            return Ok(self.more_tokens());
        }
        let more = self.scanner.has_next(last).map_err(|broken| self.syntax(broken))?;
        if !more {
            self.depth -= 1;
        }
        Ok(more)
    }

    /// Reads a member's name and its colon.
    pub(super) fn key(&mut self) -> Result<Cow<'a, str>> {
        if let Some(name) = self.text_token() {
            return Ok(Cow::Borrowed(name));
        }
        self.scanner.name().map_err(|broken| self.syntax(broken))
    }

    /// Reads a string, which is borrowed unless it has escapes.
    #[inline(always)]
    pub fn string(&mut self) -> Result<Cow<'a, str>> {
        if let Some(text) = self.text_token() {
            return Ok(Cow::Borrowed(text));
        }
        if self.peek() != b'"' {
            return Err(self.mismatch("string"));
        }
        self.scanner.string().map_err(|broken| self.syntax(broken))
    }

    /// Moves past a `null`, if one comes next.
    #[inline]
    pub(super) fn null(&mut self) -> bool {
        let Some(token) = self.token() else { return self.scanner.eat("null") };
        let is_null = matches!(token, Token::Null);
        self.scanner.at += usize::from(is_null);
        is_null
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

    /// Skips one well-formed value, and returns its text.
    pub fn skip(&mut self) -> Result<&'a str> {
        let value = self.scanner.value_to_depth(MAX_DEPTH - self.depth);
        value.map(|value| value.text).map_err(|broken| self.syntax(broken))
    }

    /// Reads any value. A repeated key is an error.
    pub fn value(&mut self) -> Result<Value> {
        Ok(match self.first_byte() {
            b'"' => Value::String(self.string()?.into_owned()),
            b'[' => {
                let mut items = Vec::new();
                self.items(|reader| reader.value().map(|item| items.push(item)))?;
                Value::Array(items)
            }
            b'{' => {
                let (mut members, mut more) = (Map::new(), self.open(OBJECT)?);
                while more {
                    let name = self.key()?;
                    let value = self.value().map_err(|error| error.within(&name))?;
                    if members.insert(name.to_string(), value).is_some() {
                        return Err(repeated().within(&name));
                    }
                    more = self.more(OBJECT)?;
                }
                Value::Object(members)
            }
            _ => match &*self.next_json()? {
                "null" => Value::Null,
                "true" => Value::Bool(true),
                "false" => Value::Bool(false),
                "-0" => Value::from(0),
                number => Value::Number(number.parse::<Number>().map_err(|_| out_of_range(number.as_bytes(), "f64"))?),
            },
        })
    }

    /// Reads any value onto `tape`.
    fn record(&mut self, tape: &mut Tape) -> Result<()> {
        match self.peek() {
            b'"' => tape.string(&self.string()?),
            b'[' => {
                let (opened, mut count) = (tape.open(), 0);
                self.items(|reader| reader.record(tape).map(|()| count += 1))?;
                tape.close_array(opened, count);
            }
            b'{' => {
                let (opened, mut more) = (tape.open(), self.open(OBJECT)?);
                while more {
                    let name = self.key()?;
                    tape.string(&name);
                    self.record(tape).map_err(|error| error.within(&name))?;
                    more = self.more(OBJECT)?;
                }
                if let Some(name) = tape.close_object(opened) {
                    return Err(repeated().within(name));
                }
            }
            _ => tape.literal(self.skip()?),
        }
        Ok(())
    }

    /// The error for a next value that is not of the `expected` type.
    #[cold]
    pub(super) fn mismatch(&mut self, expected: &str) -> Error {
        match self.skip() {
            Ok(found) => invalid("type", format!("expected {expected}, found {}", excerpt(found.as_bytes()))),
            Err(error) => error,
        }
    }

    /// The scanner's error, worded for a payload.
    #[cold]
    pub(super) fn syntax(&self, broken: Broken) -> Error {
        let text = self.scanner.text;
        let expected = match broken.cause {
            Cause::TooDeep => return too_deep(),
            // ASCII text in UTF-16 is also valid UTF-8, so it is first noticed here.
            _ if Charset::of(text.as_bytes()) != Charset::Utf8 => return not_utf8(text.as_bytes(), 0),
            Cause::Name => "a member's name",
            Cause::Escape => "an escape",
            Cause::HexDigit => "a hexadecimal digit",
            Cause::Surrogate => "both halves of a surrogate pair",
            Cause::End => "the end of the text",
            cause => cause.expected(),
        };
        let found = broken.found(text).map_or("the end of the text".into(), |char| format!("{char:?}"));
        let (line, column) = broken.line_and_column(text);
        let message = format!("expected {expected}, found {found} at line {line}, column {column}");
        Error::new(ErrorKind::Syntax, "json", message)
    }
}

#[cold]
fn not_utf8(json: &[u8], at: usize) -> Error {
    let message = match Charset::of(json) {
        Charset::Utf8 => format!("JSON must be UTF-8, but byte {at} is not"),
        other => format!("JSON must be UTF-8, but this looks like {}", other.name()),
    };
    Error::new(ErrorKind::Syntax, "json", message)
}
