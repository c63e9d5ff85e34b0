//! The file systems that a registry can be read from.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::text::{self, MAX_FILE_BYTES, TextError};

/// The lock has a higher size limit than other files, because it grows with the registry and cannot be split.
const MAX_LOCK_BYTES: u64 = 512 << 20;
const DANGLING: &str = "it is a link that leads nowhere";

/// The most bytes that a file may have.
pub(super) fn size_limit(path: &str) -> u64 {
    if path == crate::LOCK_FILE { MAX_LOCK_BYTES } else { MAX_FILE_BYTES }
}

/// A set of files, named by relative paths with `/`.
pub(crate) trait Tree: Sync {
    /// The files under `folder`, recursively. An entry that cannot be read comes with its error.
    fn list(&self, folder: &str) -> Vec<(String, Option<TextError>)>;

    /// A file's text, or `None` if there is no such file.
    fn read(&self, path: &str) -> Option<Result<String, TextError>>;
}

/// Whether a name is that of a hidden or temporary file left by an editor, an archiver or the operating system.
pub(crate) fn is_litter(name: &str) -> bool {
    name.starts_with(['.', '#', '~']) || name == "__MACOSX"
}

/// Whether a name is that of a text for people, such as `README.md`.
pub(super) fn is_prose(name: &str) -> bool {
    [".md", ".txt"].iter().any(|extension| name.ends_with(extension))
}

/// Whether a link at `path` that leads nowhere stands for something to load. Only its name can tell, and the name of an
/// event's folder has dots as a file's has.
fn would_be_read(path: &str) -> bool {
    let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
    let is_folder_of_services = folder.split('/').next() == Some("services") && !name.contains('.');
    text::Syntax::of_path(path).is_some() || (folder == "events" && !is_prose(name)) || is_folder_of_services
}

/// The `paths` under `folder`, without hidden and temporary files.
fn under<'p>(folder: &str, paths: impl Iterator<Item = &'p String>) -> Vec<(String, Option<TextError>)> {
    let inside = |path: &str| path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'));
    paths.filter(|path| inside(path) && !path.split('/').any(is_litter)).map(|path| (path.clone(), None)).collect()
}

pub(crate) struct Memory(pub BTreeMap<String, String>);

impl Tree for Memory {
    fn list(&self, folder: &str) -> Vec<(String, Option<TextError>)> {
        under(folder, self.0.keys())
    }

    fn read(&self, path: &str) -> Option<Result<String, TextError>> {
        let text = self.0.get(path)?;
        Some(if text.len() as u64 > MAX_FILE_BYTES {
            Err(TextError::too_large(MAX_FILE_BYTES))
        } else {
            text::decode(text.clone().into())
        })
    }
}

/// In-memory files laid over a folder on disk.
pub(crate) struct Overlay<'p>(pub Memory, pub Disk<'p>);

impl Tree for Overlay<'_> {
    fn list(&self, folder: &str) -> Vec<(String, Option<TextError>)> {
        let mut files = self.0.list(folder);
        files.append(&mut self.1.list(folder));
        files.sort_by(|left, right| left.0.cmp(&right.0));
        files.dedup_by(|later, earlier| later.0 == earlier.0);
        files
    }

    fn read(&self, path: &str) -> Option<Result<String, TextError>> {
        self.0.read(path).or_else(|| self.1.read(path))
    }
}

/// The files under `folder`, recursively and sorted. An entry that cannot be read comes with its error.
pub fn list_files(folder: &Path) -> Vec<(String, Option<TextError>)> {
    Disk(folder).list(".")
}

pub(crate) struct Disk<'p>(pub &'p Path);

impl Disk<'_> {
    /// `links` holds the targets of the symbolic links followed so far, to detect cycles.
    fn walk(&self, folder: &str, links: &mut Vec<PathBuf>, found: &mut Vec<(String, Option<TextError>)>) {
        let entries = match fs::read_dir(self.0.join(folder)).and_then(Iterator::collect::<Result<Vec<_>, _>>) {
            Ok(entries) => entries,
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => {
                let fault = || (folder.to_owned(), Some(TextError::unreadable(DANGLING)));
                return found.extend(self.0.join(folder).is_symlink().then(fault));
            }
            Err(cause) => return found.push((folder.to_owned(), Some(TextError::unreadable(cause)))),
        };
        for entry in entries {
            let name = entry.file_name();
            let path = format!("{folder}/{}", name.to_string_lossy());
            match entry.file_type() {
                _ if is_litter(&name.to_string_lossy()) => {}
                _ if name.to_str().is_none() => {
                    found.push((path, Some(TextError::unreadable("its name is not UTF-8"))))
                }
                Ok(kind) if kind.is_dir() => self.walk(&path, links, found),
                Ok(kind) if kind.is_symlink() && entry.path().is_dir() => {
                    let (Ok(target), Ok(here)) = (entry.path().canonicalize(), self.0.join(folder).canonicalize())
                    else {
                        continue;
                    };
                    if !here.starts_with(&target) && !links.contains(&target) {
                        links.push(target);
                        self.walk(&path, links, found);
                        links.pop();
                    }
                }
                Ok(kind) if kind.is_symlink() && !entry.path().exists() => {
                    found.extend(would_be_read(&path).then(|| (path, Some(TextError::unreadable(DANGLING)))));
                }
                _ => found.push((path, None)),
            }
        }
    }
}

impl Tree for Disk<'_> {
    fn list(&self, folder: &str) -> Vec<(String, Option<TextError>)> {
        let mut found = Vec::new();
        self.walk(folder, &mut Vec::new(), &mut found);
        found.sort_by(|left, right| left.0.cmp(&right.0));
        found
    }

    fn read(&self, path: &str) -> Option<Result<String, TextError>> {
        let file = self.0.join(path);
        // Opening a named pipe would wait for ever.
        if file.is_file() {
            return Some(text::read_up_to(&file, size_limit(path)));
        }
        // A registry need not have a lock, so one that counted as absent would protect nothing, unnoticed.
        (path == crate::LOCK_FILE && file.symlink_metadata().is_ok())
            .then(|| Err(TextError::unreadable(if file.exists() { "it is not a regular file" } else { DANGLING })))
    }
}
