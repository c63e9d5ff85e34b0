//! The pages that list things, and so grow with the registry: home, domains, services and types.

use std::collections::BTreeSet;

use evolvent_registry::{Status, counted};
use serde_json::{Value, json};

use super::{Frame, Pages};
use crate::catalog::{Domain, EventEntry};
use crate::error::Result;
use crate::paths::Root;
use crate::{markdown, search};

impl<'r> Pages<'_, 'r> {
    pub(super) fn home(&self) -> Result<()> {
        let (catalog, root) = (self.catalog, Root::TOP);
        let settings = catalog.registry.settings();
        let domain = |(domain, number): (&Domain<'_>, usize)| {
            let (count, events) = (domain.events.len(), self.event_list(domain, root)?);
            let anchor = format!("domain-{number}");
            Ok(json!({"name": domain.name, "href": domain.page, "anchor": anchor, "count": count, "events": events}))
        };
        let statuses: BTreeSet<Status> = catalog.events.iter().map(|entry| entry.latest.status).collect();
        let owners: BTreeSet<&str> = catalog.events.iter().filter_map(|it| catalog.owner(it, it.latest)).collect();
        let behind = catalog.services.iter().filter(|entry| entry.behind().next().is_some()).count();
        let data = json!({
            "title": catalog.title(),
            "description": catalog.prose(&settings.description, root),
            "namespace": settings.namespace,
            "counts": {
                "events": catalog.events.len(),
                "versions": catalog.registry.contracts().count(),
                "services": catalog.services.len(),
                "types": catalog.types.len(),
            },
            "behind": (behind > 0).then(|| counted(behind, "service")),
            "statuses": Vec::from_iter(statuses.into_iter().map(Status::name)),
            "owners": owners,
            "domains": catalog.domains.iter().zip(1..).map(domain).collect::<Result<Vec<Value>>>()?,
        });
        let frame = Frame { root, section: "events", title: "Events", prose: settings.description.as_deref() };
        self.write("index.html", frame, "home", data)
    }

    /// Writes the page, and returns its entry in the search index.
    pub(super) fn domain(&self, domain: &Domain<'_>) -> Result<String> {
        let root = Root::SECTION;
        let entries = || domain.events.iter().map(|&index| &self.catalog.events[index]);
        let flows = entries().map(|entry| self.flow(entry, root, None, |_| true)).collect();
        let data = json!({
            "name": domain.name,
            "count": counted(domain.events.len(), "event"),
            "events": self.event_list(domain, root)?,
            "graphs": self.graphs(flows)?,
            "behind": self.whole_table(&self.behind_table(entries().flat_map(EventEntry::uses), root))?,
        });
        self.write(&domain.page, Frame { root, section: "events", title: domain.name, prose: None }, "domain", data)?;
        Ok(search::Entry::new("domain", domain.name, domain.name, &domain.page, None).finish())
    }

    fn event_list(&self, domain: &Domain<'_>, root: Root) -> Result<String> {
        let row = |entry: &EventEntry<'r>| {
            let newest = entry.event.versions().last().filter(|it| it.version > entry.latest.version);
            json!({
                "title": entry.title(),
                "id": entry.event.id(),
                "href": root.to(&entry.paths.latest()),
                "summary": self.catalog.description(entry.latest).map(markdown::summary),
                "version": entry.latest.version.to_string(),
                "status": entry.latest.status.name(),
                "draft": newest.filter(|it| it.status == Status::Draft).map(|it| it.version.to_string()),
                "owner": self.catalog.owner(entry, entry.latest),
            })
        };
        let events = domain.events.iter().map(|&index| row(&self.catalog.events[index])).collect();
        self.templates.render("events", Value::from_iter([("events", Value::Array(events))]))
    }

    pub(super) fn services(&self) -> Result<()> {
        let (entries, root) = (&self.catalog.services, Root::TOP);
        let services = entries.iter().map(|entry| {
            json!({
                "title": entry.title,
                "href": entry.page,
                "owner": entry.service.owner,
                "summary": entry.service.description.as_deref().map(markdown::summary),
                "produces": entry.produces.len(),
                "consumes": entry.consumes.len(),
                "behind": entry.behind().count(),
            })
        });
        let behind = self.whole_table(&self.behind_table(entries.iter().flat_map(|entry| entry.behind()), root))?;
        let frame = Frame { root, section: "services", title: "Services", prose: None };
        self.write("services.html", frame, "services", json!({"services": Vec::from_iter(services), "behind": behind}))
    }

    pub(super) fn types(&self) -> Result<()> {
        let model = self.catalog.registry.model();
        let types = self.catalog.types.iter().map(|entry| {
            json!({
                "title": entry.title,
                "href": entry.page,
                "source": entry.shared.path,
                "summary": model[entry.shared.schema].notes().description.as_deref().map(markdown::summary),
                "events": counted(entry.events.len(), "event"),
            })
        });
        let frame = Frame { root: Root::TOP, section: "types", title: "Shared types", prose: None };
        self.write("types.html", frame, "types", json!({"types": Vec::from_iter(types)}))
    }
}
