//! Atomic file writes.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::{fmt, fs};

/// Why a file could not be written.
#[derive(Debug)]
pub struct WriteError {
    path: PathBuf,
    cause: io::Error,
}

impl fmt::Display for WriteError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "cannot write {}: {}", self.path.display(), self.cause)
    }
}

impl std::error::Error for WriteError {}

/// Writes `content` to `path`, creating its folder if needed. Returns whether the file changed.
///
/// A file that already has this content is left alone, so it keeps its timestamp. Otherwise the content is written to a
/// temporary file that is then renamed, so readers never see a partly written file.
pub fn write_if_changed(path: &Path, content: &[u8]) -> Result<bool, WriteError> {
    replace(path, content).map_err(|cause| WriteError { path: path.to_owned(), cause })
}

/// Deletes what a process that was killed within [`write_if_changed`] left in `folder`, as far as it can.
pub fn remove_temporary_files(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_str().is_some_and(|name| name.starts_with(".evolvent-") && name.ends_with(".tmp")) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn replace(path: &Path, content: &[u8]) -> io::Result<bool> {
    let Ok(existing) = fs::metadata(path) else {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)?;
        }
        return swap_in(path, content, None).map(|()| true);
    };
    if !existing.is_file() {
        // Renaming would replace a device or a pipe, such as /dev/stdout, with a regular file.
        return fs::write(path, content).map(|()| true);
    }
    if existing.len() == content.len() as u64 && fs::read(path)? == content {
        return Ok(false);
    }
    // If the path is a symbolic link, replace its target and keep the link.
    swap_in(&fs::canonicalize(path)?, content, Some(existing.permissions())).map(|()| true)
}

fn swap_in(path: &Path, content: &[u8], permissions: Option<fs::Permissions>) -> io::Result<()> {
    static WRITES: AtomicU64 = AtomicU64::new(0);
    let number = WRITES.fetch_add(1, Ordering::Relaxed);
    let temporary = path.with_file_name(format!(".evolvent-{}-{number}.tmp", std::process::id()));
    let written = fs::File::create(&temporary).and_then(|mut file| {
        file.write_all(content)?;
        permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))
    });
    let outcome = written.and_then(|()| fs::rename(&temporary, path));
    if outcome.is_err() {
        let _ = fs::remove_file(&temporary);
    }
    outcome
}
