//! Brings a folder on disk up to date, and leaves alone every file that is not ours.
//!
//! A file is ours if its first line says so and names the file's own path. So a copy under another name is the user's,
//! and so is the output of another run in a subfolder.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use evolvent_registry::Language;
use evolvent_registry::text::write_together;

use super::Files;
use crate::error::Error;

/// How many folders deep a generated file can lie.
const MAX_DEPTH: usize = 2;

/// The generated files of one language.
#[derive(Debug)]
pub struct Folder {
    language: Language,
    files: Files,
}

/// What it takes to bring a folder up to date. The paths are sorted, and relative to the folder.
#[derive(Debug)]
pub struct Changes<'f> {
    /// The files that are missing or out of date.
    pub written: Vec<&'f str>,
    /// The files of an earlier run that this one does not generate.
    pub removed: Vec<String>,
    folder: &'f Folder,
    root: PathBuf,
}

impl Folder {
    pub(super) fn new(language: Language, mut files: Files) -> Folder {
        for (path, text) in &mut files {
            let mark = mark(language, path);
            text.insert_str(0, &format!("{mark} Edit the event contracts, not this file.\n"));
        }
        Folder { language, files }
    }

    /// Compares the folder `root`, which need not exist, with these files. Fails if one would replace a user's file.
    pub fn changes(&self, root: &Path) -> Result<Changes<'_>, Error> {
        let mut written = Vec::new();
        for (path, text) in &self.files {
            let target = root.join(path);
            let old = match fs::metadata(&target) {
                Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
                Err(cause) => return Err(unreadable(&target, &cause)),
                Ok(found) if !found.is_file() => return Err(not_ours(&target)),
                Ok(_) => Some(fs::read(&target).map_err(|cause| unreadable(&target, &cause))?),
            };
            match old.as_deref().map(String::from_utf8_lossy) {
                // Git may have changed the line ends of a committed file.
                Some(old) if old == *text || old.replace("\r\n", "\n") == *text => {}
                // An empty `__init__.py` is often there already, and holds nothing to lose.
                Some(old) if !old.is_empty() && !old.starts_with(&mark(self.language, path)) => {
                    return Err(not_ours(&target));
                }
                _ => written.push(path.as_str()),
            }
        }
        let mut removed = Vec::new();
        self.find_stale(root, "", &mut removed)?;
        removed.sort();
        Ok(Changes { written, removed, folder: self, root: root.to_owned() })
    }

    /// Searches the subfolder `prefix`, which is empty or ends with `/`. Links are not followed.
    fn find_stale(&self, root: &Path, prefix: &str, stale: &mut Vec<String>) -> Result<(), Error> {
        let folder = root.join(prefix);
        let entries = match fs::read_dir(&folder) {
            Ok(entries) => entries,
            Err(cause) if prefix.is_empty() && cause.kind() != io::ErrorKind::NotFound => {
                return Err(unreadable(&folder, &cause));
            }
            Err(_) => return Ok(()),
        };
        for entry in entries.flatten() {
            let (Ok(name), Ok(kind)) = (entry.file_name().into_string(), entry.file_type()) else { continue };
            let path = format!("{prefix}{name}");
            if kind.is_dir() && prefix.matches('/').count() < MAX_DEPTH {
                self.find_stale(root, &format!("{path}/"), stale)?;
            } else if kind.is_file()
                && !self.files.contains_key(&path)
                && starts_with(&entry.path(), &mark(self.language, &path))
            {
                stale.push(path);
            }
        }
        Ok(())
    }
}

impl Changes<'_> {
    /// Whether the folder is up to date.
    pub fn is_empty(&self) -> bool {
        self.written.is_empty() && self.removed.is_empty()
    }

    /// Makes the changes. If a file cannot be written, none is replaced or removed.
    pub fn apply(&self) -> Result<(), Error> {
        let files = self.written.iter().map(|path| (self.root.join(path), self.folder.files[*path].as_bytes()));
        write_together(files).map_err(|error| Error::other(error.to_string()))?;
        for path in &self.removed {
            let target = self.root.join(path);
            fs::remove_file(&target)
                .map_err(|cause| Error::other(format!("cannot remove {}: {cause}", target.display())))?;
            // This fails, as it should, on a folder that still holds something.
            let mut folders = target.ancestors().skip(1).take(path.matches('/').count());
            let _ = folders.try_for_each(fs::remove_dir);
        }
        Ok(())
    }
}

/// How the first line of our file at `path` starts.
fn mark(language: Language, path: &str) -> String {
    let comment = if language == Language::Python { "#" } else { "//" };
    format!("{comment} @generated by Evolvent as {path}.")
}

fn starts_with(path: &Path, mark: &str) -> bool {
    let mut start = vec![0; mark.len()];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == mark.as_bytes()
}

fn unreadable(path: &Path, cause: &io::Error) -> Error {
    Error::other(format!("cannot read {}: {cause}", path.display()))
}

fn not_ours(path: &Path) -> Error {
    Error::other(format!(
        "{} was not generated by Evolvent, and would be overwritten; move it, or choose another folder",
        path.display()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folder(language: Language, paths: &[&str], text: &str) -> Folder {
        Folder::new(language, paths.iter().map(|path| ((*path).to_owned(), text.to_owned())).collect())
    }

    fn update(folder: &Folder, root: &Path) -> (Vec<String>, Vec<String>) {
        let changes = folder.changes(root).unwrap();
        changes.apply().unwrap();
        (changes.written.iter().map(|path| (*path).to_owned()).collect(), changes.removed)
    }

    #[test]
    fn only_what_changed_is_written() {
        let root = tempfile::tempdir().unwrap();
        let first = folder(Language::TypeScript, &["a/v1.ts", "index.ts"], "one\n");
        assert_eq!(update(&first, root.path()).0, ["a/v1.ts", "index.ts"]);
        let index = root.path().join("index.ts");
        fs::write(&index, fs::read_to_string(&index).unwrap().replace('\n', "\r\n")).unwrap();
        let second = folder(Language::TypeScript, &["a/v1.ts", "a/v2.ts", "index.ts"], "one\n");
        assert_eq!(update(&second, root.path()).0, ["a/v2.ts"]);
        assert!(second.changes(root.path()).unwrap().is_empty());
    }

    #[test]
    fn only_our_own_stale_files_are_removed() {
        let root = tempfile::tempdir().unwrap();
        let at = |path: &str| root.path().join(path);
        update(&folder(Language::TypeScript, &["a/v1.ts", "b/v1.ts", "index.ts"], ""), root.path());
        update(&folder(Language::Python, &["c/v1.py"], ""), root.path());
        update(&folder(Language::TypeScript, &["index.ts"], ""), &at("inner"));
        fs::copy(at("a/v1.ts"), at("a/v1.js")).unwrap();
        fs::write(at("mine.ts"), "export {};").unwrap();
        assert_eq!(update(&folder(Language::TypeScript, &["index.ts"], ""), root.path()).1, ["a/v1.ts", "b/v1.ts"]);
        assert!(["a/v1.js", "c/v1.py", "inner/index.ts", "mine.ts"].iter().all(|path| at(path).exists()));
        assert!(!at("b").exists());
    }

    #[test]
    fn a_users_file_is_never_replaced() {
        let root = tempfile::tempdir().unwrap();
        let generated = folder(Language::Python, &["__init__.py", "types.py"], "x = 1\n");
        fs::write(root.path().join("__init__.py"), "").unwrap();
        assert!(generated.changes(root.path()).is_ok());
        fs::write(root.path().join("types.py"), "mine = 1\n").unwrap();
        let error = generated.changes(root.path()).unwrap_err().to_string();
        assert!(error.contains("types.py was not generated by Evolvent"), "{error}");
    }

    #[test]
    fn a_failed_write_leaves_every_file_as_it_was() {
        let root = tempfile::tempdir().unwrap();
        let old = folder(Language::TypeScript, &["a.ts", "stale.ts"], "one\n");
        update(&old, root.path());
        let new = folder(Language::TypeScript, &["a.ts", "z/v1.ts"], "two\n");
        let changes = new.changes(root.path()).unwrap();
        fs::write(root.path().join("z"), "in the way").unwrap();
        assert!(changes.apply().is_err());
        assert!(old.changes(root.path()).unwrap().is_empty());
        assert_eq!(fs::read_dir(root.path()).unwrap().count(), 3);
    }
}
