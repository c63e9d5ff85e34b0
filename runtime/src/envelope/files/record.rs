//! One event's text in a file, and where each part of it stands.

use evolvent_schema::{Located, Place, pointer};

use super::Finding;
use crate::envelope::json::{Json, Outline};
use crate::{Error, ErrorKind};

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

pub struct Record<'a> {
    pub at: Position,
    pub text: Result<&'a [u8], Error>,
    /// What `text` was made from. Then `at` is where its document starts.
    pub yaml: Option<&'a Located>,
}

impl<'a> Record<'a> {
    pub fn new(at: Position, text: &'a [u8]) -> Record<'a> {
        Record { at, text: Ok(text), yaml: None }
    }

    pub fn refused(at: Position, error: Error) -> Record<'a> {
        Record { at, text: Err(error), yaml: None }
    }

    /// A finding at `pointer`, or at as much of it as is there.
    pub fn finding(&self, pointer: &str, rule: &str, message: impl Into<String>) -> Finding {
        Finding::new(self.position_of(pointer), pointer, rule, message.into())
    }

    pub fn fault(&self, error: &Error) -> Finding {
        let finding = self.finding(error.pointer(), error.rule(), error.message());
        let is_unreadable = matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Limit);
        let Some(bytes) = self.text.as_ref().ok().filter(|_| is_unreadable && self.yaml.is_none()) else {
            return finding;
        };
        match str::from_utf8(bytes).map(|text| (text, Outline::scan(text))) {
            Ok((text, Err(broken))) if broken.cause_in(text).rule() == error.rule() => {
                let message = broken.cause_in(text).message().to_owned();
                Finding::new(self.at.after(&bytes[..broken.at]), "", error.rule(), message)
            }
            Err(cause) if error.rule() == "utf-8" => {
                let at = self.at.after(&bytes[..cause.valid_up_to()]);
                Finding::new(at, "", error.rule(), error.message().to_owned()).help("save the file as UTF-8")
            }
            _ => finding,
        }
    }

    fn position_of(&self, path: &str) -> Position {
        if let Some(root) = self.yaml {
            return self.at.offset_by(deepest(root, path, Located::child).place);
        }
        let text = self.text.as_ref().ok().filter(|_| !path.is_empty()).and_then(|bytes| str::from_utf8(bytes).ok());
        let Some(text) = text else { return self.at };
        let found = deepest(Json::known(text), path, Json::child);
        self.at.after(&text.as_bytes()[..found.text.as_ptr().addr() - text.as_ptr().addr()])
    }
}

fn deepest<T: Copy>(root: T, path: &str, child: impl Fn(T, &str) -> Option<T>) -> T {
    pointer::steps(path).try_fold(root, |value, step| child(value, &step).ok_or(value)).unwrap_or_else(|last| last)
}
