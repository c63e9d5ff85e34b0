//! What an interface is computed from, apart from its own schema.

use std::collections::{BTreeMap, HashMap};

use evolvent_schema::{FileId, Model, NodeId, Place};

use crate::{Finding, SharedType, Sources};

/// The user's own types, for a generator to use in place of generated ones.
#[derive(Clone, Debug, Default)]
pub struct Replacements {
    /// The type for each format.
    pub formats: BTreeMap<String, String>,
    /// The type for each shared type, by its name.
    pub types: BTreeMap<String, String>,
}

impl Replacements {
    /// Whether nothing is replaced.
    pub fn is_empty(&self) -> bool {
        self.formats.is_empty() && self.types.is_empty()
    }
}

/// The schemas and shared types of a registry, on disk or at a commit.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'r> {
    pub model: &'r Model,
    pub sources: &'r Sources,
    pub types: &'r [SharedType],
    /// The index in `types` for each file.
    pub type_files: &'r HashMap<FileId, usize>,
}

impl<'r> Scope<'r> {
    /// The shared type in whose file a schema stands.
    pub fn type_of(self, node: NodeId) -> Option<&'r SharedType> {
        self.type_files.get(&self.model[node].place.file).map(|&index| &self.types[index])
    }

    pub fn error(self, rule: &'static str, place: Place, message: String) -> Finding {
        Finding::error(rule, message).at(self.sources.locate(place))
    }
}
