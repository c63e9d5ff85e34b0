//! The options and the state of one export.

use evolvent_registry::{Contract, Finding, Registry};
use evolvent_schema::{Located, Place};

/// The options of an [`export`](crate::export()).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The events to export, each as `id` or `id@version`. With none, all are.
    pub events: Vec<String>,
    /// The one service whose events to export.
    pub service: Option<String>,
    /// Whether to keep OTC field names that are not camelCase, although OTC's own schema rejects them.
    pub keep_names: bool,
}

/// The input of an exporter, and the findings that it collects.
pub(super) struct Job<'r> {
    pub registry: &'r Registry,
    pub contracts: Vec<&'r Contract>,
    pub options: &'r ExportOptions,
    pub findings: Vec<Finding>,
}

impl Job<'_> {
    pub fn report(&mut self, place: Place, finding: Finding) {
        self.findings.push(finding.at(self.registry.locate(place)));
    }

    pub fn is_whole_registry(&self) -> bool {
        self.options.events.is_empty() && self.options.service.is_none()
    }

    pub fn keys_of(&self, contract: &Contract) -> Located {
        crate::describe::declared_keys(self.registry, contract)
    }

    pub fn bundle(&self, schema: evolvent_schema::NodeId) -> Located {
        let mut bundle = self.registry.model().bundle_ordered(schema);
        crate::layout::arrange_schema(&mut bundle);
        bundle
    }
}
