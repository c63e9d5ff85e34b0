//! Detects edits by polling, which works on every file system and mount.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use evolvent_registry::{LOCK_FILE, Registry, SETTINGS_FILE};

use crate::site::SOURCE_FOLDERS;

const PAUSE: Duration = Duration::from_millis(200);

/// Each file's size and modification time.
type Snapshot = BTreeMap<PathBuf, (u64, Option<SystemTime>)>;

/// Waits for a change to a registry's files, or to a folder of templates.
#[derive(Debug)]
pub struct Watcher {
    paths: BTreeSet<PathBuf>,
    seen: Snapshot,
}

impl Watcher {
    /// Starts watching. Call it before reading the registry at `root`, so that no edit in between is missed.
    pub fn new(root: &Path, templates: Option<&Path>) -> Watcher {
        let own = SOURCE_FOLDERS.iter().chain(&[SETTINGS_FILE, LOCK_FILE]).map(|name| root.join(name));
        let paths = own.chain(templates.map(Path::to_owned)).collect();
        Watcher { seen: snapshot(&paths), paths }
    }

    /// Also watches the files that `registry` read from outside the usual folders.
    pub fn follow(&mut self, registry: &Registry) {
        let elsewhere = registry.files().map(|file| registry.root().join(file));
        let new: BTreeSet<PathBuf> = elsewhere.filter(|path| !self.seen.contains_key(path)).collect();
        self.seen.extend(snapshot(&new));
        self.paths.extend(new);
    }

    /// Returns once a file has been added, changed or deleted, and the files have stopped changing.
    pub fn wait(&mut self) {
        let (mut pause, mut has_changed) = (PAUSE, false);
        loop {
            std::thread::sleep(pause);
            let started = Instant::now();
            let now = snapshot(&self.paths);
            // A large registry is polled less often, so that waiting uses at most a tenth of a core.
            pause = PAUSE.max(started.elapsed() * 10);
            match now == self.seen {
                true if has_changed => return,
                true => {}
                false => (self.seen, has_changed) = (now, true),
            }
        }
    }
}

fn snapshot(paths: &BTreeSet<PathBuf>) -> Snapshot {
    let (mut found, mut links) = (Snapshot::new(), BTreeSet::new());
    let mut pending: Vec<PathBuf> = paths.iter().cloned().collect();
    while let Some(path) = pending.pop() {
        let Ok(metadata) = fs::metadata(&path) else { continue };
        if !metadata.is_dir() {
            found.insert(path, (metadata.len(), metadata.modified().ok()));
        } else if !path.is_symlink() || links.insert(path.canonicalize().unwrap_or_default()) {
            let entries = fs::read_dir(&path).into_iter().flatten().flatten();
            let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
            pending.extend(visible.map(|entry| entry.path()));
        }
    }
    found
}
