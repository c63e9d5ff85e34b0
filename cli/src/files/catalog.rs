//! Finds the contract of an event that was read.

use std::collections::HashMap;
use std::sync::OnceLock;

use evolvent::envelope::tooling::{self, Index};
use evolvent::{Descriptor, Format, Metadata, Version};
use evolvent_registry::{Contract, Registry};
use evolvent_schema::NodeId;
use evolvent_site::WireContract;
use evolvent_text::{self as text, Syntax};

/// A registry's contracts, by their types on the wire.
pub struct Catalog<'r> {
    pub(super) registry: &'r Registry,
    /// Ordered by id and version, as the registry gives them.
    entries: Vec<WireContract<'r>>,
    index: Index,
    schemas: OnceLock<HashMap<String, NodeId>>,
}

impl<'r> Catalog<'r> {
    /// Indexes every version of every event.
    pub fn new(registry: &'r Registry) -> Catalog<'r> {
        let entries: Vec<_> = registry.contracts().map(|contract| WireContract::new(registry, contract)).collect();
        let index = Index::new(entries.iter().map(WireContract::descriptor));
        Catalog { registry, entries, index, schemas: OnceLock::new() }
    }

    pub(super) fn descriptor(&self, position: usize) -> Descriptor<'_> {
        self.entries[position].descriptor()
    }

    pub(super) fn position(&self, contract: &Contract) -> Option<usize> {
        self.entries
            .binary_search_by_key(&(&contract.id, &contract.version), |it| (&it.contract.id, &it.contract.version))
            .ok()
    }

    pub(super) fn contract(&self, position: usize) -> &'r Contract {
        self.entries[position].contract
    }

    /// The position of the newest contract of the event's type whose version `fits`.
    pub(super) fn newest(&self, metadata: &Metadata, fits: impl Fn(Version) -> bool) -> Option<usize> {
        self.index.newest(metadata, fits).map(|candidate| candidate.position)
    }

    /// Every type that the registry has in `format`.
    pub(super) fn type_names(&self, format: Format) -> impl Iterator<Item = &str> {
        self.entries.iter().map(move |entry| tooling::type_name(format, &entry.descriptor()))
    }

    /// The shared schema that has this `$id`. Nothing is ever fetched.
    pub(super) fn schema(&self, uri: &str) -> Option<NodeId> {
        let identify = |shared: &evolvent_registry::SharedType| {
            let source = self.registry.text(shared.file);
            let root = text::parse(source, Syntax::detect(&shared.path, source), shared.file).ok()?;
            Some((root.get("$id").or(root.get("id"))?.as_str()?.trim_end_matches('#').to_owned(), shared.schema))
        };
        let schemas = self.schemas.get_or_init(|| self.registry.types().iter().filter_map(identify).collect());
        schemas.get(uri.trim_end_matches('#')).copied()
    }
}
