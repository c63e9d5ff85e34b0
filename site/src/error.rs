//! Why the pages could not be built.

use std::io;
use std::path::Path;

/// Why the pages could not be built, written or served. The message names the file and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Error { message: message.into() }
    }

    /// For `map_err`.
    pub(crate) fn io<'a>(action: &'a str, path: &'a Path) -> impl Fn(io::Error) -> Error + 'a {
        move |cause| Error::new(format!("cannot {action} {}: {cause}", path.display()))
    }
}
