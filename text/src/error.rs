//! Why a file could not be read.

use std::fmt;

use crate::Place;

/// Why a file's content could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextError {
    /// The rule name to report this error under.
    pub rule: &'static str,
    /// Where it is. Line 0 stands for the file as a whole.
    pub place: Place,
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
}

impl TextError {
    /// An error with no help.
    pub fn new(rule: &'static str, place: Place, message: impl Into<String>) -> TextError {
        TextError { rule, place, message: message.into(), help: None }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> TextError {
        TextError { help: Some(help.into()), ..self }
    }

    /// The file has more than `limit` bytes.
    pub fn too_large(limit: u64) -> TextError {
        let message = format!("the file is larger than the limit of {} MiB", limit >> 20);
        TextError::new("limit-exceeded", Place::default(), message).help("split it into files that `$ref` joins")
    }

    /// The file cannot be opened or read.
    pub fn unreadable(cause: impl fmt::Display) -> TextError {
        TextError::new("unreadable-file", Place::default(), format!("the file cannot be read: {cause}"))
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.place.line > 0 {
            write!(f, "line {}, column {}: ", self.place.line, self.place.column)?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for TextError {}

/// The likely mistake behind a JSON syntax error at the character `found`, which follows the text `before`.
pub fn json_hint(before: &str, found: char) -> Option<&'static str> {
    match found {
        '/' | '#' => Some("JSON has no comments"),
        '`' => Some("remove the Markdown fence"),
        '\'' | '“' | '”' => Some("JSON takes only plain double quotes"),
        '}' | ']' if before.trim_end().ends_with(',') => Some("JSON has no trailing commas"),
        _ => None,
    }
}
