//! The schemas that events share, and their versions.

use evolvent_schema::{FileId, NodeId};
use semver::Version;

use crate::paths::stem;
use crate::{Major, Registry};

/// The version of a type whose file's name has none.
pub(crate) const FIRST_VERSION: Version = Version::new(1, 0, 0);

/// A schema in a file of its own, such as `types/money.yaml` or `types/money@1.1.0.yaml`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SharedType {
    /// The file, relative to the registry.
    pub path: String,
    /// The id of the file.
    pub file: FileId,
    /// The file's root schema, in the registry's model.
    pub schema: NodeId,
    /// The version in the file's name, or 1.0.0 if it has none.
    pub version: Version,
    /// Whether the file's name ends in `@` and the version.
    pub(crate) is_numbered: bool,
}

impl SharedType {
    pub(crate) fn new(path: String, file: FileId, schema: NodeId) -> SharedType {
        SharedType { path, file, schema, version: FIRST_VERSION, is_numbered: false }
    }

    /// What all of the type's versions are called: `money`, or `geo/address`.
    pub fn name(&self) -> &str {
        self.file_name().rsplit_once('@').filter(|_| self.is_numbered).map_or(self.file_name(), |(name, _)| name)
    }

    /// The path without `types/` and the extension: `money`, or `geo/address@1.1.0`.
    pub fn file_name(&self) -> &str {
        stem(self.path.strip_prefix("types/").unwrap_or(&self.path))
    }

    /// The major that the version belongs to.
    pub fn major(&self) -> Major {
        Major::of(&self.version)
    }

    /// Whether its name has an `@` that starts no version.
    pub(crate) fn has_plain_at(&self) -> bool {
        !self.is_numbered && self.file_name().rsplit('/').next().is_some_and(|name| name.contains('@'))
    }
}

impl Registry {
    /// The versions of the shared type with this [name](SharedType::name), oldest first. Empty if there is none.
    pub fn type_versions(&self, name: &str) -> Vec<&SharedType> {
        self.contents.type_names.get(name).into_iter().flatten().map(|&index| &self.types()[index]).collect()
    }
}
