//! Which type has each name in the module of shared types, as the lock records it.

use std::collections::{BTreeMap, HashSet};
use std::ops::Bound;

use crate::interface::model::Def;
use crate::lock::sha256;
use crate::{Edition, Registry, SharedType};

/// How many hex digits tell apart the types that want one name.
const MARK_DIGITS: usize = 8;

/// A type's file, then ` #` and a digest of its keys other than `tag`.
pub(super) fn owner(file: &SharedType, def: &Def, tag: Option<&str>) -> String {
    let keys: serde_json::Value =
        def.slots.iter().map(|slot| slot.key.as_str()).filter(|key| Some(*key) != tag).collect();
    format!("{} #{}", file.path, &sha256(&keys.to_string())["sha256:".len()..][..MARK_DIGITS])
}

/// An owner's file and digest.
pub(crate) fn split_owner(owner: &str) -> (&str, &str) {
    owner.rsplit_once(" #").unwrap_or((owner, ""))
}

/// The lock's names of shared types.
pub(super) struct Recorded<'r> {
    owners: &'r BTreeMap<String, String>,
    files: HashSet<&'r str>,
}

impl<'r> Recorded<'r> {
    pub fn new(registry: &'r Registry, edition: Edition) -> Recorded<'r> {
        let files = registry.types().iter().map(|shared| shared.path.as_str()).collect();
        Recorded { owners: registry.contents.lock.shared_names(edition), files }
    }

    /// Those of the `candidates`, with or without a number, that the lock gives to `owner`. A file that is gone may
    /// have moved, so its names go to any file.
    pub fn names(&self, candidates: &[String], owner: &str) -> impl Iterator<Item = &'r str> {
        let (file, mark) = split_owner(owner);
        let mut names = Vec::new();
        for candidate in candidates {
            let base = candidate.trim_end_matches('_');
            let later = self.owners.range::<str, _>((Bound::Included(base), Bound::Unbounded));
            for (name, recorded) in later.take_while(|(name, _)| name.starts_with(base)) {
                let is_numbered = name[base.len()..].chars().all(|char| char == '_' || char.is_ascii_digit());
                let (their_file, their_mark) = split_owner(recorded);
                if is_numbered && their_mark == mark && (their_file == file || !self.files.contains(their_file)) {
                    names.push((their_file != file, name.len(), name.as_str()));
                }
            }
        }
        names.sort();
        names.into_iter().map(|(.., name)| name)
    }
}
