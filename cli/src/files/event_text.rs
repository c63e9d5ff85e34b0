//! One event's text in a file, and the position of each value in it.

use std::io;

use evolvent::envelope::tooling::{Json, Outline};
use evolvent::envelope::{RawEvent, Reader};
use evolvent::{Error, ErrorKind, Format};
use evolvent_schema::{Located, pointer};

use super::finding::{Finding, Position};

/// Called with each event of a file.
pub type Visit<'v> = &'v mut dyn FnMut(&EventText<'_>) -> io::Result<()>;

/// One event's text, or the reason why it could not be cut out of the file.
pub struct EventText<'a> {
    pub at: Position,
    pub text: Result<&'a [u8], Error>,
    /// The YAML that `text` was converted from, if any. Then `at` is where that document starts.
    pub yaml: Option<&'a Located>,
}

impl<'a> EventText<'a> {
    pub fn new(at: Position, text: &'a [u8]) -> EventText<'a> {
        EventText { at, text: Ok(text), yaml: None }
    }

    pub fn refused(at: Position, error: Error) -> EventText<'a> {
        EventText { at, text: Err(error), yaml: None }
    }

    /// Reads the envelope. `None` if MEGA was named, and the text is something else.
    pub fn event(&self, format: Option<Format>) -> Result<Option<RawEvent<'a>>, Error> {
        // The size was checked when the text was cut out.
        let reader = Reader::new().limit(usize::MAX);
        format.map_or(reader, |format| reader.format(format)).raw(self.text.clone()?)
    }

    /// A finding at `pointer`, or at its deepest ancestor that exists.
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
