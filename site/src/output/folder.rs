//! Replaces the site in a folder that may hold other files too.
//!
//! Changed files wait in a staging folder until all are rendered, so a failed build leaves the old site whole.

use std::collections::{BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::manifest::{self, Files};
use super::{Sink, lock};
use crate::error::{Error, Result};
use crate::paths::digest;

const STAGING: &str = ".evolvent-staging";

/// What writing a site did to its folder.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// How many files the site has.
    pub files: usize,
    /// How many of them are new or changed. The others were not touched.
    pub changed: usize,
    /// How many files of the earlier site were deleted.
    pub removed: usize,
    /// The files of the earlier site that were not deleted, because they have been edited since.
    pub kept: Vec<String>,
}

pub(crate) struct Folder {
    root: PathBuf,
    earlier: Files,
    current: Mutex<Files>,
    /// Each waiting file, with its path in the site.
    staged: Mutex<Vec<(PathBuf, String)>>,
    next_staged: AtomicUsize,
    /// Whether each folder that was looked at exists.
    folders: Mutex<HashMap<String, bool>>,
    /// Makes a second run wait, where the system can lock a folder.
    _turn: Option<File>,
}

impl Folder {
    pub fn open(root: &Path) -> Result<Folder> {
        if root.exists() && !root.is_dir() {
            return Err(Error::new(format!("cannot write the site to {}: it is not a folder", root.display())));
        }
        fs::create_dir_all(root).map_err(Error::io("create", root))?;
        let turn = File::open(root).ok().filter(|folder| folder.lock().is_ok());
        let earlier = manifest::read(root)?;
        let staging = root.join(STAGING);
        clear_staging(&staging);
        fs::create_dir(&staging).map_err(Error::io("create", &staging))?;
        let (current, staged, next_staged, folders) = Default::default();
        Ok(Folder { root: root.to_owned(), earlier, current, staged, next_staged, folders, _turn: turn })
    }

    /// Moves the new files in, and deletes those of the earlier site that are left over.
    pub fn commit(self) -> Result<Written> {
        let current = std::mem::take(&mut *lock(&self.current));
        let staged = std::mem::take(&mut *lock(&self.staged));
        let mut written = Written { files: current.len(), changed: staged.len(), ..Written::default() };
        let mut both = self.earlier.clone();
        both.extend(current.clone());
        // If this run is cut short, the next one must know the files of both sites as its own.
        if both != self.earlier {
            self.record(&both)?;
        }
        self.move_in(&staged)?;
        self.remove_leftovers(&current, &mut written)?;
        if both != current {
            self.record(&current)?;
        }
        Ok(written)
    }

    fn record(&self, files: &Files) -> Result<()> {
        let path = self.root.join(manifest::FILE);
        fs::rename(self.stage(manifest::text(files).as_bytes())?, &path).map_err(Error::io("write", &path))
    }

    fn stage(&self, content: &[u8]) -> Result<PathBuf> {
        let path = self.root.join(STAGING).join(self.next_staged.fetch_add(1, Ordering::Relaxed).to_string());
        File::create_new(&path).and_then(|mut file| file.write_all(content)).map_err(Error::io("write", &path))?;
        Ok(path)
    }

    fn move_in(&self, staged: &[(PathBuf, String)]) -> Result<()> {
        for folder in staged.iter().flat_map(|(_, path)| parents(path)).collect::<BTreeSet<_>>() {
            let folder = self.root.join(folder);
            fs::create_dir_all(&folder).map_err(Error::io("create", &folder))?;
        }
        staged.iter().try_for_each(|(waiting, path)| {
            let target = self.root.join(path);
            fs::rename(waiting, &target).map_err(Error::io("write", &target))
        })
    }

    /// A file goes only if it still holds what the manifest says was written there.
    fn remove_leftovers(&self, current: &Files, written: &mut Written) -> Result<()> {
        // Where the file system ignores case, a renamed asset is the same file under both of its names.
        let in_use: BTreeSet<String> = current.keys().map(|path| path.to_lowercase()).collect();
        let mut folders = BTreeSet::new();
        for (path, recorded) in self.earlier.iter().filter(|(path, _)| !in_use.contains(&path.to_lowercase())) {
            let Ok(Some(content)) = self.existing(path) else { continue };
            if digest(&content) != *recorded {
                written.kept.push(path.clone());
                continue;
            }
            let target = self.root.join(path);
            fs::remove_file(&target).map_err(Error::io("delete", &target))?;
            written.removed += 1;
            folders.extend(parents(path));
        }
        for folder in folders.into_iter().rev() {
            // This fails, as it should, where the folder still holds something.
            let _ = fs::remove_dir(self.root.join(folder));
        }
        Ok(())
    }

    /// The content of the file at `path`. It is an error if a symbolic link is on the way there.
    fn existing(&self, path: &str) -> Result<Option<Vec<u8>>> {
        for folder in parents(path) {
            let known = lock(&self.folders).get(folder).copied();
            let exists = known.map_or_else(|| self.has(folder, true), Ok)?;
            if known.is_none() {
                lock(&self.folders).insert(folder.to_owned(), exists);
            }
            if !exists {
                return Ok(None);
            }
        }
        let target = self.root.join(path);
        self.has(path, false)?.then(|| fs::read(&target).map_err(Error::io("read", &target))).transpose()
    }

    fn has(&self, path: &str, is_folder: bool) -> Result<bool> {
        let target = self.root.join(path);
        match fs::symlink_metadata(&target) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(false),
            Err(cause) => Err(Error::io("read", &target)(cause)),
            Ok(found) if found.is_symlink() => Err(self.in_the_way(path, "is a symbolic link")),
            Ok(found) if is_folder && !found.is_dir() => Err(self.in_the_way(path, "is not a folder")),
            Ok(found) if !is_folder && !found.is_file() => Err(self.in_the_way(path, "is not a plain file")),
            Ok(_) => Ok(true),
        }
    }

    fn in_the_way(&self, path: &str, cause: &str) -> Error {
        let target = self.root.join(path);
        let help = "move it away, or write the site to another folder";
        Error::new(format!("the site needs {}, which {cause}; {help}", target.display()))
    }
}

impl Sink for Folder {
    fn put(&self, path: &str, content: &[u8]) -> Result<()> {
        if !manifest::is_site_path(path) {
            return Err(Error::new(format!("`{path}` cannot be a file of the site: not every system takes that name")));
        }
        let digest = digest(content);
        if lock(&self.current).insert(path.to_owned(), digest).is_some() {
            return Err(Error::new(format!("two pages would both be written to {path}; rename one of their sources")));
        }
        match self.existing(path)? {
            Some(existing) if existing == content => return Ok(()),
            Some(_) if !self.earlier.contains_key(path) => {
                return Err(self.in_the_way(path, "holds a file that `evolvent docs` did not write"));
            }
            _ => {}
        }
        let waiting = self.stage(content)?;
        lock(&self.staged).push((waiting, path.to_owned()));
        Ok(())
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        clear_staging(&self.root.join(STAGING));
    }
}

/// Deletes the numbered files that a run leaves waiting, and then their folder.
fn clear_staging(staging: &Path) {
    if !fs::symlink_metadata(staging).is_ok_and(|found| found.is_dir()) {
        return;
    }
    for entry in fs::read_dir(staging).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().iter().all(u8::is_ascii_digit) {
            let _ = fs::remove_file(entry.path());
        }
    }
    let _ = fs::remove_dir(staging);
}

/// The folders above `path`, outermost first.
fn parents(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..at])
}
