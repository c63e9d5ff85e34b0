//! Finds the published files that were edited, and their published contents in git.

use std::collections::{HashMap, HashSet};

use evolvent_registry::{Contract, Error, Event, LOCK_FILE, Registry, Revisions, SharedType, Status};
use evolvent_text::decode;

use super::contract::carry_lifecycle;
use super::files::{File, Files, excerpt};

/// The published content of each file whose edit changes a published version.
///
/// The lock records a contract together with the types that it reaches. So the types are put back first, and a contract
/// that still differs was edited itself. Its earlier contents are then tried one by one.
pub(super) fn published_files(registry: &Registry) -> Result<Files, Error> {
    let events_of = |contracts: &[&Contract]| -> Vec<&Event> {
        contracts.iter().filter_map(|contract| registry.event(&contract.id)).collect()
    };
    let mut edited = registry.first_edits(registry, &registry.events().iter().collect::<Vec<_>>());
    let affected = events_of(&edited);
    let types = registry.types().iter();
    let types = types.filter(|it| registry.is_published_as(it, registry.text(it.file)) == Some(false)).collect();
    let mut search = Search { registry, types, lost: Vec::new(), revisions: HashMap::new(), files: Files::new() };
    let mut loaded = None;
    while !edited.is_empty() {
        let mut restored = HashSet::new();
        for contract in &edited {
            let reached = reached_types(loaded.as_ref().unwrap_or(registry), contract);
            search.put_back_types(&reached, &mut restored)?;
            if !reached.iter().any(|path| restored.contains(path)) {
                search.try_earlier(contract, &reached)?;
            }
        }
        let events = events_of(&edited);
        edited = registry.first_edits(loaded.insert(excerpt(registry, &events, &[&search.files])), &events);
    }
    Ok(without_harmless_edits(registry, search.files, &affected))
}

/// The paths of the types that a contract reaches in `loaded`. If it did not load there, those of all types.
fn reached_types<'r>(loaded: &'r Registry, contract: &Contract) -> Vec<&'r str> {
    let types = match loaded.event(&contract.id).and_then(|event| event.version(&contract.version)) {
        Some(there) => loaded.types_used_by(there.payload),
        None => loaded.types().iter().collect(),
    };
    types.into_iter().map(|shared| shared.path.as_str()).collect()
}

struct Search<'r> {
    registry: &'r Registry,
    /// The types whose files differ from the lock, and were not yet looked for.
    types: Vec<&'r SharedType>,
    /// Those that git does not have as published.
    lost: Vec<&'r SharedType>,
    /// The contents that are yet to try, by a contract's path.
    revisions: HashMap<&'r str, Revisions>,
    files: Files,
}

impl<'r> Search<'r> {
    fn put_back_types<'p>(&mut self, reached: &[&'p str], restored: &mut HashSet<&'p str>) -> Result<(), Error> {
        for &path in reached {
            let Some(index) = self.types.iter().position(|shared| shared.path == path) else { continue };
            let shared = self.types.swap_remove(index);
            let mut contents = revisions(self.registry, path, shared.name())?.filter_map(decoded);
            match contents.find(|file| self.registry.is_published_as(shared, &file.text) == Some(true)) {
                Some(file) => {
                    self.files.insert(path.to_owned(), file);
                    restored.insert(path);
                }
                None => self.lost.push(shared),
            }
        }
        Ok(())
    }

    fn try_earlier(&mut self, contract: &'r Contract, reached: &[&str]) -> Result<(), Error> {
        let (path, edited) = (contract.path.as_str(), self.registry.text(contract.file()));
        if !self.revisions.contains_key(path) {
            self.revisions.insert(path, revisions(self.registry, path, &contract.id)?);
        }
        let contents = self.revisions.get_mut(path).into_iter().flatten().filter_map(decoded);
        let mut contents = contents.filter(|file| file.text != edited).filter_map(|file| match contract.status {
            // A published version cannot be a draft, so that status is meant for the new one.
            Status::Draft => Some(file),
            _ => file.edited(path, |file| carry_lifecycle(path, edited, file)).ok(),
        });
        let Some(file) = contents.next() else {
            let lost = self.lost.iter().find(|shared| reached.contains(&shared.path.as_str()));
            let (path, name) = lost.map_or((path, contract.id.as_str()), |shared| (&shared.path, shared.name()));
            return Err(Error::new(format!(
                "git does not have {path} as {LOCK_FILE} records it, so it cannot be put back; `evolvent check` shows \
                 what differs. If the clone is shallow, run `git fetch --unshallow`. Otherwise {}",
                by_hand(name)
            )));
        };
        self.files.insert(path.to_owned(), file);
        Ok(())
    }
}

fn revisions(registry: &Registry, path: &str, name: &str) -> Result<Revisions, Error> {
    Revisions::of(&registry.root().join(path)).map_err(|cause| {
        let by_hand = by_hand(name);
        Error::new(format!("{path} is published and was edited, and only git could put it back; {by_hand} ({cause})"))
    })
}

fn by_hand(name: &str) -> String {
    format!("undo the edit, run `evolvent bump {name} minor` or `major`, and make the edit in the new file")
}

fn decoded(bytes: Vec<u8>) -> Option<File> {
    Some(File { text: decode(bytes.clone()).ok()?, bytes })
}

/// Leaves out the types that were only respelt, and were put back because of an edit to another file.
fn without_harmless_edits(registry: &Registry, mut files: Files, affected: &[&Event]) -> Files {
    for shared in registry.types() {
        let Some(file) = (files.len() > 1).then(|| files.remove(&shared.path)).flatten() else { continue };
        let is_needed =
            |events: &[&Event]| !registry.first_edits(&excerpt(registry, events, &[&files]), events).is_empty();
        let reaches = |it: &Contract| reached_types(registry, it).contains(&shared.path.as_str());
        // One user usually settles it, which saves loading them all.
        let user = affected.iter().find(|event| event.versions().iter().any(reaches));
        if user.is_some_and(|event| is_needed(&[event])) || is_needed(affected) {
            files.insert(shared.path.clone(), file);
        }
    }
    files
}
