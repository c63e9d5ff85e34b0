//! The names of a registry's files.

use std::path::Path;

use evolvent_text::Syntax;

/// The file that marks a folder as a registry, and holds its settings.
pub const SETTINGS_FILE: &str = "evolvent.yaml";
/// The file that records the published versions.
pub const LOCK_FILE: &str = "evolvent.lock";
pub(crate) const SETTINGS_FILES: [&str; 2] = [SETTINGS_FILE, "evolvent.yml"];

/// Whether a folder has the settings file of a registry.
pub fn is_registry(folder: &Path) -> bool {
    SETTINGS_FILES.iter().any(|name| folder.join(name).is_file())
}

/// A path without its `.yaml`, `.yml` or `.json`.
pub fn stem(path: &str) -> &str {
    path.rsplit_once('.').filter(|_| Syntax::of_path(path).is_some()).map_or(path, |(stem, _)| stem)
}
