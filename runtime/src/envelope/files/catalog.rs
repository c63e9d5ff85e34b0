//! A registry's contracts as envelopes see them.

use std::collections::HashMap;
use std::sync::OnceLock;

use evolvent_registry::text::{self, Syntax};
use evolvent_registry::{Contract, Registry};
use evolvent_schema::NodeId;

use crate::envelope::index::Index;
use crate::envelope::{Encoded, Encoding, Format, Metadata, RawEvent};
use crate::{Descriptor, Error, Status, Timestamp, Version};

/// A registry's contracts, by their types on the wire.
pub struct Catalog<'r> {
    pub(super) registry: &'r Registry,
    /// Ordered by id and version, as the registry gives them.
    entries: Vec<(&'r Contract, evolvent_registry::WireNames)>,
    index: Index,
    schemas: OnceLock<HashMap<String, NodeId>>,
}

impl<'r> Catalog<'r> {
    /// Indexes every version of every event.
    pub fn new(registry: &'r Registry) -> Catalog<'r> {
        let entries: Vec<_> =
            registry.contracts().map(|contract| (contract, registry.settings().wire_names(contract))).collect();
        let index = Index::new(entries.iter().map(|(contract, wire)| describe(contract, wire)));
        Catalog { registry, entries, index, schemas: OnceLock::new() }
    }

    /// What generated code would know of `contract`.
    pub fn descriptor<'a>(&'a self, contract: &'a Contract) -> Descriptor<'a> {
        describe(contract, self.position(contract).map_or(&contract.wire, |position| &self.entries[position].1))
    }

    pub(super) fn position(&self, contract: &Contract) -> Option<usize> {
        self.entries
            .binary_search_by_key(&(&contract.id, &contract.version), |(ours, _)| (&ours.id, &ours.version))
            .ok()
    }

    pub(super) fn contract(&self, position: usize) -> &'r Contract {
        self.entries[position].0
    }

    /// The position of the newest contract of the event's type whose version `fits`.
    pub(super) fn newest(&self, metadata: &Metadata, fits: impl Fn(Version) -> bool) -> Option<usize> {
        self.index.newest(metadata, fits).map(|candidate| candidate.position)
    }

    /// Every type that the registry has in `format`.
    pub(super) fn type_names(&self, format: Format) -> impl Iterator<Item = &str> {
        self.entries.iter().map(move |(contract, wire)| format.type_name(&describe(contract, wire)))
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

fn describe<'a>(contract: &'a Contract, wire: &'a evolvent_registry::WireNames) -> Descriptor<'a> {
    let (version, class) = (&contract.version, &contract.classification);
    Descriptor {
        id: &contract.id,
        version: Version::new(version.major, version.minor, version.patch),
        name: contract.name.as_deref(),
        status: match contract.status {
            evolvent_registry::Status::Draft => Status::Draft,
            evolvent_registry::Status::Stable => Status::Stable,
            evolvent_registry::Status::Deprecated => Status::Deprecated,
            evolvent_registry::Status::Removed => Status::Removed,
        },
        wire: crate::WireNames {
            cloudevents: wire.cloudevents.as_deref(),
            oep41: wire.oep41.as_deref(),
            oec: wire.oec.as_deref(),
            cdevents: wire.cdevents.as_deref(),
            mega: wire.mega.as_deref(),
        },
        payload_type: contract.payload_type.as_deref(),
        classification: crate::Classification {
            domain: class.domain.as_deref(),
            lifecycle: class.lifecycle.as_deref(),
            category: class.category.as_deref(),
            severity: class.severity.as_deref(),
            scope: class.scope.as_deref(),
        },
        subject: contract.subject.as_deref(),
        partition_key: contract.partition_key.as_deref(),
        ordering_key: contract.ordering_key.as_deref(),
    }
}

/// A payload in an envelope, to show what one looks like. The source, and a host or a subject that the format
/// requires, are stand-ins. It is an error if the contract cannot be written in that format.
pub fn example(
    contract: &Descriptor<'_>,
    json: &[u8],
    encoding: impl Into<Encoding>,
    id: &str,
    time: Timestamp,
) -> Result<Encoded, Error> {
    let encoding = encoding.into();
    let mut metadata = Metadata::new(id, "/example/service", time);
    if encoding.format == Format::Oep41 {
        metadata.source = Some("/example/service/web".into());
        metadata.set_extension("sourcehost", "service.example");
    }
    let mut contract = *contract;
    if contract.status == Status::Removed {
        // It shows what such an event looked like.
        contract.status = Status::Deprecated;
    }
    let mut event = RawEvent::new(&contract, metadata, json)?;
    match event.encode(encoding) {
        Err(error) if error.rule() == "subject" => {
            event.metadata.subject = Some("example-subject".into());
            event.encode(encoding)
        }
        encoded => encoded,
    }
}
