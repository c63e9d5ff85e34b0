//! What an interface is computed from, apart from its own schema.

use std::collections::{BTreeMap, HashMap};
use std::sync::LazyLock;

use evolvent_schema::{FileId, Model, NodeId, Place};

use super::lineage::Lineage;
use crate::{Edition, Finding, SharedType, Sources};

/// The user's own types, for a generator to use in place of generated ones.
#[derive(Clone, Debug, Default)]
pub struct Replacements {
    /// The type for each format.
    pub formats: BTreeMap<String, String>,
    /// The type for each shared type, by the [name of its major](SharedType::major_name).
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
    pub edition: Edition,
    pub model: &'r Model,
    pub sources: &'r Sources,
    pub types: &'r [SharedType],
    /// The index in `types` for each file.
    pub type_files: &'r HashMap<FileId, usize>,
    pub lineage: &'r Lineage,
    /// Whether a shared type's newest minor stands in for the one that a schema refers to.
    pub takes_newest: bool,
}

impl<'r> Scope<'r> {
    /// A scope without shared types.
    pub fn bare(edition: Edition, model: &'r Model, sources: &'r Sources) -> Scope<'r> {
        static EMPTY: LazyLock<(HashMap<FileId, usize>, Lineage)> = LazyLock::new(Default::default);
        Scope { edition, model, sources, types: &[], type_files: &EMPTY.0, lineage: &EMPTY.1, takes_newest: false }
    }

    /// The shared type in whose file a schema stands.
    pub fn type_of(self, node: NodeId) -> Option<&'r SharedType> {
        self.type_files.get(&self.model[node].place.file).map(|&index| &self.types[index])
    }

    pub fn error(self, rule: &'static str, place: Place, message: String) -> Finding {
        Finding::error(rule, message).at(self.sources.locate(place))
    }
}
