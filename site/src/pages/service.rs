//! A service's page.

use serde_json::{Value, json};

use super::tables::Table;
use super::{Frame, Pages};
use crate::catalog::{ServiceEntry, Use};
use crate::error::Result;
use crate::graph::{COLUMN, Flow};
use crate::paths::Root;
use crate::search;

const ROOT: Root = Root::SECTION;
/// How many events of each side the page's own graphs show.
const GRAPHED: usize = 3 * COLUMN;

impl Pages<'_, '_> {
    /// Writes the page, and gives its entry in the search index.
    pub(super) fn service(&self, entry: &ServiceEntry<'_>) -> Result<String> {
        let service = entry.service;
        let frame =
            Frame { root: ROOT, section: "services", title: entry.title, prose: service.description.as_deref() };
        let table = |name, title, empty, uses: &[Use<'_>]| Table {
            name,
            title,
            empty,
            rows: uses.iter().map(|it| self.event_row(it, ROOT)).collect(),
        };
        let produces = table("produces", "Produces", "It produces no events.", &entry.produces);
        let consumes = table("consumes", "Consumes", "It consumes no events.", &entry.consumes);
        let behind = self.behind_table(entry.behind(), ROOT);
        let data = json!({
            "title": entry.title,
            "id": service.id,
            "owner": service.owner,
            "source": service.path,
            "description": self.catalog.prose(&service.description, ROOT),
            "behind": self.table(&behind, &entry.page, frame, || Ok(Vec::new()))?,
            "sides": [self.side(entry, &entry.produces, &produces, frame)?, self.side(entry, &entry.consumes, &consumes, frame)?],
        });
        self.write(&entry.page, frame, "service", data)?;
        Ok(search::Entry::new("service", entry.title, &service.id, &entry.page, frame.prose).finish())
    }

    /// What the service produces, or what it consumes.
    fn side(&self, entry: &ServiceEntry<'_>, uses: &[Use<'_>], table: &Table, frame: Frame<'_>) -> Result<Value> {
        let flow = |own: &Use<'_>| -> Flow {
            let keep = |it: &Use<'_>| it.is_producer != own.is_producer || it.service == own.service;
            self.flow(&self.catalog.events[own.event], ROOT, Some(&entry.service.id), keep)
        };
        let graphs = |uses: &[Use<'_>]| self.graphs(uses.iter().map(flow).collect(), &ROOT.to("services.html"));
        let is_cut = table.index_page(&entry.page).is_some();
        Ok(json!({
            "table": self.table(table, &entry.page, frame, || graphs(uses))?,
            "graphs": graphs(if is_cut { &uses[..GRAPHED] } else { uses })?,
        }))
    }
}
