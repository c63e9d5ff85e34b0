//! Loads each registry once for all the derives of a crate, and again once it has been edited.
//!
//! An editor keeps this process alive across edits, so the cache must be revalidated. Checking every file for
//! every derive would take quadratic time, so a derive that succeeds checks only the files that it depends on.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use evolvent_registry::{Error, Registry};

/// The modification time and size of a file or folder. `None` if it does not exist.
type Stamp = Option<(Option<SystemTime>, u64)>;

static LOADED: Mutex<BTreeMap<PathBuf, Arc<Loaded>>> = Mutex::new(BTreeMap::new());

struct Loaded {
    registry: Result<Arc<Registry>, Error>,
    stamps: BTreeMap<PathBuf, Stamp>,
}

/// Calls `look` on the registry at `root`, which is loaded again if it has changed.
///
/// `sources` returns the paths that a result depends on, or `None` if it may depend on any file.
pub fn look_up<T>(
    root: &Path,
    look: impl Fn(&Result<Arc<Registry>, Error>) -> T,
    sources: impl Fn(&T) -> Option<&[PathBuf]>,
) -> T {
    let mut all = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(loaded) = all.get(root) {
        let found = look(&loaded.registry);
        let is_unchanged = |path: &PathBuf| loaded.stamps.get(path).copied().flatten() == stamp(path);
        if sources(&found).is_some_and(|paths| paths.iter().all(is_unchanged)) || loaded.stamps == stamps(root) {
            return found;
        }
    }
    // Take the stamps before loading, so that an edit during the load is noticed next time.
    let loaded = Arc::new(Loaded { stamps: stamps(root), registry: Registry::load(root).map(Arc::new) });
    all.insert(root.to_owned(), Arc::clone(&loaded));
    look(&loaded.registry)
}

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

fn stamps(root: &Path) -> BTreeMap<PathBuf, Stamp> {
    let (mut found, mut linked) = (BTreeMap::new(), Vec::new());
    let mut folders = vec![root.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let (path, name) = (entry.path(), entry.file_name());
            // Skip `.git` and `target`: a registry may be the root of a checkout.
            if name.as_encoded_bytes().starts_with(b".") || path.join("CACHEDIR.TAG").exists() {
                continue;
            }
            let target = path.is_symlink().then(|| path.canonicalize().ok());
            if path.is_dir() && !target.as_ref().is_some_and(|target| linked.contains(target)) {
                linked.extend(target);
                folders.push(path.clone());
            }
            found.insert(path.clone(), stamp(&path));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(root: &Path, id: &str, payload: &str) -> PathBuf {
        let path = root.join(format!("events/{id}/1.0.0.yaml"));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(root.join("evolvent.yaml"), "format: 1").unwrap();
        fs::write(&path, format!("{{id: {id}, version: 1.0.0, payload: {payload}}}")).unwrap();
        path
    }

    fn registry(root: &Path, sources: Option<Vec<PathBuf>>) -> Arc<Registry> {
        look_up(root, |loaded| (loaded.clone().unwrap(), sources.clone()), |(_, sources)| sources.as_deref()).0
    }

    #[test]
    fn two_hundred_derives_share_one_load() {
        let root = tempfile::tempdir().unwrap();
        let file = write(root.path(), "door.opened", "{type: object}");
        let first = registry(root.path(), None);
        for derive in 0..200 {
            let sources = (derive % 2 == 0).then(|| vec![file.clone()]);
            assert!(Arc::ptr_eq(&first, &registry(root.path(), sources)));
        }
    }

    #[test]
    fn an_edit_and_a_new_file_are_noticed() {
        let root = tempfile::tempdir().unwrap();
        let file = write(root.path(), "door.opened", "{type: object}");
        registry(root.path(), None);

        write(root.path(), "door.opened", "{type: boolean}");
        let edited = registry(root.path(), Some(vec![file]));
        assert_eq!(edited.model().types(edited.lookup("door.opened").unwrap().payload).to_string(), "boolean");

        write(root.path(), "door.closed", "{type: object}");
        assert!(registry(root.path(), None).event("door.closed").is_some());
    }
}
