//! The schemas that events share, and their versions.

use evolvent_schema::{FileId, NodeId};
use semver::Version;

use crate::contents::Contents;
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
    /// Whether the file and all schemas that it refers to loaded without errors.
    pub(crate) is_sound: bool,
    /// The file's `$defs`, by key. Empty where the type has only one version.
    pub(crate) definitions: Vec<(String, NodeId)>,
}

impl SharedType {
    pub(crate) fn new(path: String, file: FileId, schema: NodeId, is_sound: bool) -> SharedType {
        SharedType { path, file, schema, version: FIRST_VERSION, is_numbered: false, is_sound, definitions: Vec::new() }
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

    /// What all minors of its major are called: `money` for 1.x, and otherwise `money@2` or `money@0.3`.
    pub fn major_name(&self) -> String {
        match self.version.major {
            1 => self.name().to_owned(),
            _ => format!("{}@{}", self.name(), self.major().to_string().trim_end_matches(".x")),
        }
    }

    /// What the names of its generated types end in: nothing for 1.x, and otherwise `V2` or `V0_3`.
    pub(crate) fn suffix(&self) -> String {
        if self.version.major == 1 { String::new() } else { self.major().module().to_uppercase() }
    }

    /// The schemas that a `$ref` usually names: the root, and then each of the `$defs` with its key.
    pub(crate) fn entry_points(&self) -> impl Iterator<Item = (Option<&str>, NodeId)> {
        let definitions = self.definitions.iter().map(|(key, schema)| (Some(key.as_str()), *schema));
        [(None, self.schema)].into_iter().chain(definitions)
    }

    /// Whether its name has an `@` that starts no version.
    pub(crate) fn has_plain_at(&self) -> bool {
        !self.is_numbered && self.file_name().rsplit('/').next().is_some_and(|name| name.contains('@'))
    }
}

impl Contents {
    /// The sound versions of each type's major that has several, oldest first.
    pub fn type_majors(&self) -> Vec<Vec<&SharedType>> {
        let mut majors = Vec::new();
        for indices in self.type_names.values().filter(|indices| indices.len() > 1) {
            let mut versions: Vec<_> =
                indices.iter().map(|&index| &self.types[index]).filter(|it| it.is_sound).collect();
            versions.dedup_by_key(|shared| &shared.version);
            let minors = versions.chunk_by(|left, right| left.major() == right.major());
            majors.extend(minors.filter(|minors| minors.len() > 1).map(<[_]>::to_vec));
        }
        majors.sort_by_key(|minors| &minors[0].path);
        majors
    }
}

impl Registry {
    /// The shared type that `money@1.1.0` names.
    pub fn type_version(&self, name: &str) -> Option<&SharedType> {
        let (name, version) = name.rsplit_once('@')?;
        let version = Version::parse(version).ok()?;
        self.type_versions(name).into_iter().find(|shared| shared.version == version)
    }

    /// The versions of the shared type with this [name](SharedType::name), oldest first. Empty if there is none.
    pub fn type_versions(&self, name: &str) -> Vec<&SharedType> {
        self.contents.type_names.get(name).into_iter().flatten().map(|&index| &self.types()[index]).collect()
    }
}
