//! Where finished files go: into a folder, or into memory for the preview.

mod folder;
mod manifest;
mod staging;

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use folder::Folder;
pub use folder::Written;

use crate::error::Result;

/// Takes the files of a site, from several threads.
pub(crate) trait Sink: Sync {
    fn put(&self, path: &str, content: &[u8]) -> Result<()>;
}

/// A site in memory.
#[derive(Default)]
pub(crate) struct Memory(Mutex<HashMap<String, Vec<u8>>>);

impl Memory {
    pub fn into_files(self) -> HashMap<String, Vec<u8>> {
        std::mem::take(&mut lock(&self.0))
    }
}

impl Sink for Memory {
    fn put(&self, path: &str, content: &[u8]) -> Result<()> {
        lock(&self.0).insert(path.to_owned(), content.to_vec());
        Ok(())
    }
}

/// Ignores poisoning, because no holder of these locks leaves its value half changed.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The folders above `path`, outermost first.
fn parents(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..at])
}
