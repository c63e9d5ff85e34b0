//! What goes into the graphs.

use super::Pages;
use crate::catalog::{EventEntry, Use};
use crate::error::Result;
use crate::graph::{End, Flow, Graph, Party, runs};
use crate::paths::Root;

impl Pages<'_, '_> {
    /// The event and those of its services for which `keep` is true. `current` is the service whose page this is.
    pub(super) fn flow(
        &self,
        entry: &EventEntry<'_>,
        root: Root,
        current: Option<usize>,
        keep: impl Fn(&Use<'_>) -> bool,
    ) -> Flow {
        let end = |it: &Use<'_>| -> End {
            let entry = &self.catalog.services[it.service];
            let (title, detail) = (entry.title.to_owned(), entry.service.owner.clone().unwrap_or_default());
            let is_current = current == Some(it.service);
            (Party { title, detail, href: root.to(&entry.page), is_current }, it.behind.is_some())
        };
        let [producers, consumers] =
            [&entry.producers, &entry.consumers].map(|uses| uses.iter().filter(|it| keep(it)).map(end).collect());
        let title = entry.title().to_owned();
        let detail = Some(entry.event.id().to_owned()).filter(|id| *id != title).unwrap_or_default();
        Flow {
            event: Party { title, detail, href: root.to(&entry.paths.latest()), is_current: false },
            producers,
            consumers,
        }
    }

    /// Renders as many graphs as are needed. Events with the same producer are grouped.
    pub(super) fn graphs(&self, mut flows: Vec<Flow>) -> Result<Vec<String>> {
        flows.sort_by(|left, right| left.producers.first().cmp(&right.producers.first()));
        runs(&flows).map(|flows| self.part("graph", Graph::new(flows))).collect()
    }
}
