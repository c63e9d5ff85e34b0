//! Keeps the values that `x-sensitive` marks out of a generated type's errors and `Debug`.

use std::fmt;

use evolvent_schema::secrets::{REDACTED, Row, Step};

use super::Result;

/// Where the sensitive parts of a type's values are.
pub struct Secrets(pub &'static [Row<&'static str>]);

impl Secrets {
    /// Those of a value that is sensitive as a whole.
    pub const WHOLE: Secrets = Secrets(&[(1, Step::Hidden, 1)]);

    /// Reads or writes a value with `work`, and takes what is sensitive out of its error.
    #[inline]
    pub fn keep<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        work().map_err(|error| error.hiding(self.0))
    }
}

/// What `Debug` shows in place of a sensitive value.
pub struct Redacted;

impl fmt::Debug for Redacted {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(REDACTED)
    }
}
