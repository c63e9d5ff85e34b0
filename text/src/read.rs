//! Reading a file, up to a limit.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::{TextError, decode};

/// The size of the largest contract or schema file.
pub const MAX_FILE_BYTES: u64 = 8 << 20;

/// Reads and [decodes](decode()) a file of at most [`MAX_FILE_BYTES`].
pub fn read(path: &Path) -> Result<String, TextError> {
    read_up_to(path, MAX_FILE_BYTES)
}

/// As [`read`], with another limit in bytes.
pub fn read_up_to(path: &Path, limit: u64) -> Result<String, TextError> {
    let file = File::open(path).map_err(TextError::unreadable)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > limit {
        return Err(TextError::too_large(limit));
    }
    // A pipe reports no size, so the limit is also enforced while reading.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes).map_err(TextError::unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(TextError::too_large(limit));
    }
    decode(bytes)
}
