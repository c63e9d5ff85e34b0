//! The error for an operation that cannot run.

use std::fmt;
use std::path::Path;

/// An operation could not run. A mistake in a registry's files is a [`Finding`](crate::Finding) instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
}

impl Error {
    /// An error with this message.
    pub fn new(message: impl Into<String>) -> Error {
        Error { message: message.into() }
    }

    /// "cannot `action` `path`: `cause`".
    pub fn io(action: &str, path: &Path, cause: &std::io::Error) -> Error {
        Error::new(format!("cannot {action} {}: {cause}", path.display()))
    }
}

impl From<evolvent_text::WriteError> for Error {
    fn from(error: evolvent_text::WriteError) -> Error {
        Error::new(error.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
