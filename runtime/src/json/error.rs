//! Errors for text that is not JSON, or that exceeds a limit.

use evolvent_text::{Charset, json_hint};

use crate::{Error, ErrorKind};

/// How deep arrays and objects may nest.
pub const MAX_DEPTH: usize = 128;
/// How many members an envelope may have, apart from those in its payload.
pub const MAX_MEMBERS: usize = 1 << 16;

/// Where and why scanning failed. It is cheap to return, and only becomes an [`Error`] when it is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Broken {
    /// The offset in bytes.
    pub at: usize,
    /// What went wrong there.
    pub cause: Cause,
}

/// The token that the scanner expected, or the limit that the text exceeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Value,
    Name,
    Colon,
    CommaOrBrace,
    CommaOrBracket,
    Digit,
    Escape,
    HexDigit,
    Surrogate,
    Quote,
    End,
    TooDeep,
    TooManyMembers,
}

impl Cause {
    /// The words that follow "expected" in a message.
    pub fn expected(self) -> &'static str {
        match self {
            Cause::Value | Cause::TooDeep => "a value",
            Cause::Name => "a member's name in double quotes",
            Cause::Colon => "`:`",
            Cause::CommaOrBrace => "`,` or `}`",
            Cause::CommaOrBracket => "`,` or `]`",
            Cause::Digit => "a digit",
            Cause::Escape | Cause::HexDigit => "a JSON escape",
            Cause::Surrogate => "a whole surrogate pair",
            Cause::Quote => "the string's closing quote",
            Cause::End | Cause::TooManyMembers => "nothing more",
        }
    }
}

impl Broken {
    /// The error, without its line and column.
    #[cold]
    pub fn cause_in(self, text: &str) -> Error {
        let limit = |rule, message| Error::new(ErrorKind::Limit, rule, message);
        let expected = self.cause.expected();
        let message = match (self.cause, self.found(text)) {
            (Cause::TooDeep, _) => return limit("depth", format!("the JSON is nested deeper than {MAX_DEPTH}")),
            (Cause::TooManyMembers, _) => {
                return limit("members", format!("the envelope has more than {MAX_MEMBERS} members"));
            }
            (_, None) => format!("the JSON is cut short: expected {expected}"),
            (cause, Some(found)) => {
                let hint = match cause {
                    Cause::Quote => Some("a control character in a string must be escaped"),
                    Cause::Escape | Cause::HexDigit | Cause::Surrogate => None,
                    _ => json_hint(&text[..self.at], found),
                };
                let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
                format!("not JSON: expected {expected}, found {found:?}{hint}")
            }
        };
        Error::new(ErrorKind::Syntax, "json", message)
    }

    /// The error, with its line and column.
    #[cold]
    pub fn in_text(self, text: &str) -> Error {
        let (cause, (line, column)) = (self.cause_in(text), self.line_and_column(text));
        Error::new(cause.kind(), cause.rule().to_owned(), format!("{} at {line}:{column}", cause.message()))
    }

    /// The offending character, or `None` at the end of the text.
    pub fn found(self, text: &str) -> Option<char> {
        text.get(self.at..)?.chars().next()
    }

    /// Both count from 1, and the column counts characters.
    pub fn line_and_column(self, text: &str) -> (u32, u32) {
        let place = evolvent_text::Place::after(text.get(..self.at).unwrap_or(text));
        (place.line, place.column)
    }
}

/// The bytes as UTF-8 text, without a byte order mark.
pub fn utf8(bytes: &[u8]) -> Result<&str, Error> {
    let text = str::from_utf8(bytes).map_err(|error| {
        let (at, charset) = (error.valid_up_to(), Charset::of(bytes));
        let message = match error.error_len() {
            // Only a byte order mark is proof of another encoding: binary data has zero bytes too.
            _ if at == 0 && charset != Charset::Utf8 => format!("the text is {}, and must be UTF-8", charset.name()),
            None => "the text is cut short inside a character".into(),
            Some(_) => format!("the text is not UTF-8: byte {at} is {:#04X}", bytes[at]),
        };
        Error::new(ErrorKind::Syntax, "utf-8", message)
    })?;
    Ok(text.strip_prefix('\u{FEFF}').unwrap_or(text))
}
