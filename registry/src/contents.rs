//! The result of loading a registry's folder.

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

use evolvent_schema::{FileId, Located, Model};

use crate::edition::PerEdition;
use crate::interface::{Lineage, Scope};
use crate::lock::Lock;
use crate::sources::Sources;
use crate::{Channel, Edition, Event, Finding, Service, Settings, SharedType};

/// Everything loaded from a registry's folder, on disk or at one commit.
#[derive(Debug, Default)]
pub(crate) struct Contents {
    pub settings: Settings,
    /// The parsed settings file, kept for source positions. `None` if the settings could not be read.
    pub settings_outline: Option<Located>,
    pub events: Vec<Event>,
    pub types: Vec<SharedType>,
    /// The index in `types` for each file.
    pub type_files: HashMap<FileId, usize>,
    /// For each type's name, the indices of its versions in `types`, oldest first.
    pub type_names: HashMap<String, Vec<usize>>,
    /// Computed on first use.
    lineage: PerEdition<OnceLock<Lineage>>,
    pub services: Vec<Service>,
    /// The channels that have a file, ordered by name.
    pub channels: Vec<Channel>,
    pub lock: Lock,
    /// The ids of events with a version that failed to load. Checks do not report anything as missing from these.
    pub incomplete: HashSet<String>,
    pub files: Vec<FileId>,
    pub findings: Vec<Finding>,
}

impl Contents {
    pub fn event(&self, id: &str) -> Option<&Event> {
        self.events.binary_search_by(|event| event.id().cmp(id)).ok().map(|index| &self.events[index])
    }

    /// The scope of Rust's edition.
    pub fn scope<'r>(&'r self, model: &'r Model, sources: &'r Sources) -> Scope<'r> {
        self.scope_in(self.settings.edition, model, sources)
    }

    pub fn scope_in<'r>(&'r self, edition: Edition, model: &'r Model, sources: &'r Sources) -> Scope<'r> {
        let alone = Scope { types: &self.types, type_files: &self.type_files, ..Scope::bare(edition, model, sources) };
        Scope { lineage: self.lineage[edition].get_or_init(|| Lineage::of(self, alone)), ..alone }
    }
}
