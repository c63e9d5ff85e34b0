//! Finding the registry of a Cargo workspace's member.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use evolvent_registry::{Error, Registry};
use toml_edit::Item;

/// As [`Registry::find`]. Failing that, if `start` is a workspace's root, the one registry that its members have.
pub fn find_registry(start: &Path) -> Result<PathBuf, Error> {
    Registry::find(start).or_else(|missing| {
        let found: BTreeSet<PathBuf> = members(start).iter().filter_map(|it| Registry::in_project(it)).collect();
        if found.len() < 2 {
            return found.into_iter().next().ok_or(missing);
        }
        let root = std::path::absolute(start).unwrap_or_default();
        let shown = found.iter().map(|it| it.strip_prefix(&root).unwrap_or(it).display().to_string());
        let shown = shown.collect::<Vec<_>>().join(", ");
        Err(Error::new(format!("this workspace has several registries: {shown}; name one with --registry")))
    })
}

/// The packages that the manifest in `root` lists under `workspace.members`.
fn members(root: &Path) -> Vec<PathBuf> {
    let (Ok(manifest), Ok(root)) = (crate::cargo::read(&root.join("Cargo.toml")), std::path::absolute(root)) else {
        return Vec::new();
    };
    let listed = |key: &str| {
        let list = manifest.get("workspace").and_then(|workspace| workspace.get(key)).and_then(Item::as_array);
        list.into_iter().flatten().filter_map(|entry| entry.as_str())
    };
    let base = glob::Pattern::escape(&root.to_string_lossy());
    let matched = listed("members").filter_map(|pattern| glob::glob(&format!("{base}/{pattern}")).ok());
    let is_excluded = |member: &Path| listed("exclude").any(|folder| member.starts_with(root.join(folder)));
    matched.flatten().flatten().filter(|it| it.join("Cargo.toml").is_file() && !is_excluded(it)).collect()
}
