//! An error or a warning in a file of events, and its position.

use evolvent_registry::Contract;
use evolvent_schema::Place;
use evolvent_schema::secrets::{Secrets, hide};

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u64,
    pub column: u64,
}

impl Position {
    pub const START: Position = Position { line: 1, column: 1 };

    pub fn after(self, text: &[u8]) -> Position {
        let characters = |line: &[u8]| line.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u64;
        match memchr::memrchr(b'\n', text) {
            None => Position { column: self.column + characters(text), ..self },
            Some(end) => Position {
                line: self.line + memchr::memchr_iter(b'\n', text).count() as u64,
                column: 1 + characters(&text[end + 1..]),
            },
        }
    }

    /// A place in a document that starts on this line.
    pub fn offset_by(self, place: Place) -> Position {
        Position { line: self.line + u64::from(place.line.max(1)) - 1, column: u64::from(place.column.max(1)) }
    }
}

/// An error or a warning in a file of events.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Whether it fails the run.
    pub is_error: bool,
    /// The line, from 1.
    pub line: u64,
    /// The column in characters, from 1.
    pub column: u64,
    /// The JSON pointer from the root of the event, envelope and all.
    pub pointer: String,
    /// The schema's keyword or the standard's rule.
    pub rule: String,
    /// What was expected, and what was found.
    pub message: String,
    /// The contract's id and version, if the event matched one.
    pub contract: Option<(String, String)>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Finding {
    pub(super) fn new(Position { line, column }: Position, pointer: &str, rule: &str, message: String) -> Finding {
        let (pointer, rule) = (pointer.to_owned(), rule.to_owned());
        Finding { is_error: true, line, column, pointer, rule, message, contract: None, help: None }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Finding {
        Finding { help: Some(help.into()), ..self }
    }

    /// Takes out what is sensitive in the value at the pointer `base`.
    pub(super) fn hide(&mut self, secrets: &Secrets, base: &str) {
        let inside = self.pointer.strip_prefix(base).filter(|rest| rest.is_empty() || rest.starts_with('/'));
        if let Some((pointer, message)) = inside.and_then(|at| hide(secrets.rows(), at, &self.rule, &self.message)) {
            (self.pointer, self.message) = (format!("{base}{pointer}"), message);
        }
    }

    pub(super) fn about(self, contract: &Contract) -> Finding {
        Finding { contract: Some((contract.id.clone(), contract.version.to_string())), ..self }
    }
}
