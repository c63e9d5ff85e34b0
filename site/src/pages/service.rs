//! A service's page.

use serde_json::json;

use super::tables::Table;
use super::{Frame, Pages};
use crate::catalog::{ServiceEntry, Use};
use crate::error::Result;
use crate::graph::Flow;
use crate::paths::Root;
use crate::search;

const ROOT: Root = Root::SECTION;

impl Pages<'_, '_> {
    /// Writes the page, and returns its entry in the search index.
    pub(super) fn service(&self, entry: &ServiceEntry<'_>) -> Result<String> {
        let service = entry.service;
        let frame =
            Frame { root: ROOT, section: "services", title: entry.title, prose: service.description.as_deref() };
        let side = |name, title, empty, uses: &[Use<'_>]| {
            let mut table = Table::new(name, title, empty, uses.iter().map(|it| self.event_row(it, ROOT)));
            let flows = uses.iter().map(|own| self.flow_through(own)).collect();
            table.graphs = self.graphs(flows)?;
            self.table(&table, &entry.page, frame)
        };
        let data = json!({
            "title": entry.title,
            "id": service.id,
            "owner": service.owner,
            "source": service.path,
            "description": self.catalog.prose(&service.description, ROOT),
            "behind": self.table(&self.behind_table(entry.behind(), ROOT), &entry.page, frame)?,
            "produces": side("produces", "Produces", "It produces no events.", &entry.produces)?,
            "consumes": side("consumes", "Consumes", "It consumes no events.", &entry.consumes)?,
        });
        self.write(&entry.page, frame, "service", data)?;
        Ok(search::Entry::new("service", entry.title, &service.id, &entry.page, frame.prose).finish())
    }

    /// An event with this service alone on one side, and all the services of the other.
    fn flow_through(&self, own: &Use<'_>) -> Flow {
        let keep = |it: &Use<'_>| it.is_producer != own.is_producer || it.service == own.service;
        self.flow(&self.catalog.events[own.event], ROOT, Some(own.service), keep)
    }
}
