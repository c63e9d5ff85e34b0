//! Replaces the site in a folder that may hold other files too.
//!
//! Changed files go to a staging folder until all are rendered, so a failed build leaves the old site intact.

use std::collections::{BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::manifest::{self, Files};
use super::staging::Staging;
use super::{Sink, lock, parents};
use crate::error::{Error, Result};
use crate::paths::digest;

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
    staging: Staging,
    /// The paths of the staged files.
    staged: Mutex<Vec<String>>,
    /// Whether each folder that was looked at exists.
    folders: Mutex<HashMap<String, bool>>,
    /// A lock that makes a second run wait, on systems that can lock a folder. It is the last field, so that it
    /// is dropped after the staging folder.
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
        let staging = Staging::open(root)?;
        let (current, staged, folders) = Default::default();
        Ok(Folder { root: root.to_owned(), earlier, current, staging, staged, folders, _turn: turn })
    }

    /// Moves the new files in, and deletes those of the earlier site that are left over.
    pub fn commit(self) -> Result<Written> {
        let current = std::mem::take(&mut *lock(&self.current));
        let staged = std::mem::take(&mut *lock(&self.staged));
        let mut written = Written { files: current.len(), changed: staged.len(), ..Written::default() };
        let mut both = self.earlier.clone();
        both.extend(current.clone());
        // If this run is interrupted, the next one must recognise the files of both the old and the new site.
        if both != self.earlier {
            self.record(&both)?;
        }
        // The move makes the cache of existing folders stale, so clear it.
        let folders = std::mem::take(&mut *lock(&self.folders));
        self.staging.move_in(staged.iter().map(String::as_str), |folder| folders.get(folder) == Some(&false))?;
        self.remove_leftovers(&current, &mut written)?;
        if both != current {
            self.record(&current)?;
        }
        Ok(written)
    }

    fn record(&self, files: &Files) -> Result<()> {
        self.staging.write(manifest::FILE, manifest::text(files).as_bytes())?;
        self.staging.move_in([manifest::FILE], |_| false)
    }

    /// Deletes obsolete files, but only those whose content still matches the manifest.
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
            // This fails, as intended, if the folder is not empty.
            let _ = fs::remove_dir(self.root.join(folder));
        }
        Ok(())
    }

    /// The content of the file at `path`. It is an error if the path goes through a symbolic link.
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
        self.staging.write(path, content)?;
        lock(&self.staged).push(path.to_owned());
        Ok(())
    }
}
