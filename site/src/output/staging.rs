//! The staging folder, which holds changed files until all are rendered.
//!
//! It has the same layout as the site, so a new folder is moved in with one rename, and threads seldom write to
//! the same folder.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::parents;
use crate::error::{Error, Result};

const FOLDER: &str = ".evolvent-staging";
/// The subfolder for everything that a run writes, so that cleaning up cannot delete anyone else's file.
const OWN: &str = "0";

pub(super) struct Staging {
    site: PathBuf,
    waiting: PathBuf,
}

impl Staging {
    /// Opens an empty staging folder, discarding whatever a killed run left behind.
    pub fn open(site: &Path) -> Result<Staging> {
        let folder = site.join(FOLDER);
        clear(&folder);
        fs::create_dir(&folder).map_err(Error::io("create", &folder))?;
        Ok(Staging { site: site.to_owned(), waiting: folder.join(OWN) })
    }

    pub fn write(&self, path: &str, content: &[u8]) -> Result<()> {
        let target = self.waiting.join(path);
        let created = File::create_new(&target).or_else(|cause| match (cause.kind(), target.parent()) {
            (ErrorKind::NotFound, Some(folder)) => fs::create_dir_all(folder).and_then(|()| File::create_new(&target)),
            _ => Err(cause),
        });
        created.and_then(|mut file| file.write_all(content)).map_err(Error::io("write", &target))
    }

    /// Moves staged files into the site. `is_new` says whether a folder does not exist in the site yet.
    pub fn move_in<'p>(&self, paths: impl IntoIterator<Item = &'p str>, is_new: impl Fn(&str) -> bool) -> Result<()> {
        let outermost = |path| parents(path).find(|folder| is_new(folder)).unwrap_or(path);
        BTreeSet::from_iter(paths.into_iter().map(outermost)).into_iter().try_for_each(|path| {
            let target = self.site.join(path);
            fs::rename(self.waiting.join(path), &target).map_err(Error::io("write", &target))
        })
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        clear(&self.site.join(FOLDER));
    }
}

fn clear(folder: &Path) {
    if fs::symlink_metadata(folder).is_ok_and(|found| found.is_dir()) {
        let _ = fs::remove_dir_all(folder.join(OWN));
        let _ = fs::remove_dir(folder);
    }
}
