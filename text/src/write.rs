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

/// Writes several files, creating their folders if needed. None is replaced until all are written.
pub fn write_together<'c>(files: impl IntoIterator<Item = (PathBuf, &'c [u8])>) -> Result<(), WriteError> {
    let stage =
        |(path, content): (PathBuf, _)| Staged::beside(&path, content).map_err(|cause| WriteError { path, cause });
    let staged: Vec<Staged> = files.into_iter().map(stage).collect::<Result<_, _>>()?;
    staged.iter().try_for_each(|file| file.swap_in().map_err(|cause| WriteError { path: file.target.clone(), cause }))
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
    match fs::metadata(path) {
        // Renaming would replace a device or a pipe, such as /dev/stdout, with a regular file.
        Ok(existing) if !existing.is_file() => fs::write(path, content).map(|()| true),
        Ok(existing) if existing.len() == content.len() as u64 && fs::read(path)? == content => Ok(false),
        _ => Staged::beside(path, content)?.swap_in().map(|()| true),
    }
}

/// A temporary file that is to replace another. It is deleted if it is dropped before that.
struct Staged {
    temporary: PathBuf,
    target: PathBuf,
}

impl Staged {
    fn beside(path: &Path, content: &[u8]) -> io::Result<Staged> {
        static WRITES: AtomicU64 = AtomicU64::new(0);
        let existing = fs::metadata(path).ok();
        if let Some(folder) = path.parent().filter(|_| existing.is_none()) {
            fs::create_dir_all(folder)?;
        }
        // If the path is a symbolic link, replace its target and keep the link.
        let target = if existing.is_some() { fs::canonicalize(path)? } else { path.to_owned() };
        let name = format!(".evolvent-{}-{}.tmp", std::process::id(), WRITES.fetch_add(1, Ordering::Relaxed));
        let staged = Staged { temporary: target.with_file_name(name), target };
        let mut file = fs::File::create(&staged.temporary)?;
        file.write_all(content)?;
        existing.map_or(Ok(()), |existing| file.set_permissions(existing.permissions()))?;
        Ok(staged)
    }

    fn swap_in(&self) -> io::Result<()> {
        fs::rename(&self.temporary, &self.target)
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.temporary);
    }
}
