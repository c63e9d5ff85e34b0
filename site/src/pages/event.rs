//! An event's pages: one for each version, `latest`, and the history.

use evolvent_codegen::Preview;
use evolvent_registry::{Contract, History as Judge, Report, Status};
use serde_json::{Value, json};

use super::tables::{Table, VersionLink};
use super::{Frame, KnownRows, Pages};
use crate::catalog::{self, EventEntry, Link, Use, is_retired};
use crate::error::Result;
use crate::fields::{Tree, mark_additions};
use crate::graph::{COLUMN, Flow, Graph};
use crate::history::{History, HistoryEntry};
use crate::paths::{self, Root};
use crate::{examples, html, search};

const ROOT: Root = Root::EVENT;

/// What the pages of an event's versions have in common.
struct Shared<'a, 'r> {
    entry: &'a EventEntry<'r>,
    /// The tables of its producers and its consumers.
    services: [String; 2],
    rows: KnownRows<'a>,
    /// The previous version's graph, cached because most versions have the same one.
    graph: Option<(Flow, String)>,
}

impl<'r> Pages<'_, 'r> {
    /// Writes the event's pages and schemas, and returns its entry in the search index.
    pub(super) fn event(&self, entry: &EventEntry<'r>, judge: &mut Judge<'r>) -> Result<String> {
        let (versions, paths) = (entry.event.versions(), &entry.paths);
        let mut trees: Vec<Tree> = versions.iter().map(|it| Tree::of_payload(self.catalog, it)).collect();
        mark_additions(&mut trees, |index| {
            let version = &versions[index].version;
            let short =
                if version.patch == 0 { format!("{}.{}", version.major, version.minor) } else { version.to_string() };
            Link::new(short, format!("history.html#v{version}"))
        });
        let history = History::new(self.catalog, entry, &trees, judge)?;
        let mut shared =
            Shared { entry, services: self.service_tables(entry)?, rows: KnownRows::default(), graph: None };
        let previews = evolvent_codegen::previews(self.catalog.registry, entry.event);
        for (((contract, tree), step), preview) in
            versions.iter().zip(&trees).zip(history.steps.iter().rev()).zip(previews)
        {
            let page = self.version(&mut shared, contract, tree, step, rust(entry, contract, preview), judge)?;
            self.sink.put(&paths.version(&contract.version), page.as_bytes())?;
            self.write_schema(&paths.schema(&contract.version), contract.payload)?;
            if contract.version == entry.latest.version {
                self.sink.put(&paths.latest(), page.as_bytes())?;
            }
        }
        // The matrix, the advice and the examples use the solver outside any step.
        if let Some(cause) = judge.checker().take_failure() {
            return Err(crate::Error::new(format!("{}: cannot start a thread: {cause}", entry.latest.path)));
        }
        let mut data = json!(history);
        data["header"] = self.header(entry, entry.latest, true)?.into();
        let title = format!("{}: history", entry.title());
        self.write(&paths.history(), self.frame(&title, entry.latest), "history", data)?;
        self.sink
            .put(&paths.page("index"), self.part("redirect", Link::new(entry.title(), "latest.html"))?.as_bytes())?;
        Ok(searchable(entry, self.catalog.description(entry.latest), &trees))
    }

    fn service_tables(&self, entry: &EventEntry<'r>) -> Result<[String; 2]> {
        let table = |name, title, empty, uses: &[Use<'_>]| {
            let table = Table::new(name, title, empty, uses.iter().map(|it| self.service_row(it, ROOT)));
            self.table(&table, &entry.paths.latest(), self.frame(entry.title(), entry.latest))
        };
        Ok([
            table("producers", "Producers", "No service says that it produces this event.", &entry.producers)?,
            table("consumers", "Consumers", "No service says that it consumes this event.", &entry.consumers)?,
        ])
    }

    fn version<'a>(
        &self,
        Shared { entry, services, rows, graph }: &mut Shared<'a, 'r>,
        contract: &'r Contract,
        tree: &'a Tree,
        step: &HistoryEntry,
        rust: Value,
        judge: &mut Judge<'r>,
    ) -> Result<String> {
        let mut data = json!({
            "version": contract.version.to_string(),
            "source": contract.path,
            "schema": ROOT.to(&entry.paths.schema(&contract.version)),
            "schema_name": format!("{}-{}.schema.json", paths::slug(&contract.id), contract.version),
            "step": step.summary(),
            "types": self.type_links(contract.payload, ROOT),
            "examples": examples::of(self.catalog, contract, tree, judge.checker()),
            "services": services,
        });
        // `json!` would copy these.
        data["header"] = self.header(entry, contract, false)?.into();
        data["rust"] = rust;
        data["notice"] = self.notice(entry, contract);
        data["description"] = self.catalog.description(contract).map(|text| self.catalog.markdown(text, ROOT)).into();
        data["facts"] = self.facts(entry, contract, tree);
        data["fields"] = self.fields(tree, rows)?.into();
        data["graph"] = self.version_graph(entry, contract, graph)?.into();
        let title = format!("{} {}", catalog::title(contract), contract.version);
        self.render(self.frame(&title, contract), "event", data)
    }

    fn header(&self, entry: &EventEntry<'r>, shown: &Contract, is_history: bool) -> Result<String> {
        let versions = entry.event.versions().iter().rev().map(|contract| {
            let mut link = json!(VersionLink::new(entry, contract, ROOT));
            link["current"] = (!is_history && contract.version == shown.version).into();
            link["latest"] = (contract.version == entry.latest.version).into();
            link
        });
        let data = json!({
            "root": ROOT.0,
            "title": catalog::title(shown),
            "id": shown.id,
            "version": shown.version.to_string(),
            "status": shown.standing(),
            "href": ROOT.to(&entry.paths.version(&shown.version)),
            "domain": Link::new(entry.domain, ROOT.to(&paths::page("domains", entry.domain))),
            "versions": Vec::from_iter(versions),
            "count": entry.event.versions().len(),
            "is_history": is_history,
        });
        self.templates.render("event-header", data)
    }

    /// The banner on a version that is a draft, deprecated, removed or not the latest.
    fn notice(&self, entry: &EventEntry<'r>, contract: &Contract) -> Value {
        let latest = Some(entry.latest).filter(|latest| latest.version != contract.version);
        let title = match contract.status {
            _ if contract.is_yanked() => "This version is yanked: it is withdrawn, and should not be used.",
            Status::Draft => "This version is a draft, and may still change.",
            Status::Deprecated => "This version is deprecated.",
            Status::Removed => "This version is removed: it can be read, but no longer written.",
            Status::Stable if latest.is_some() => "There is a newer version.",
            Status::Stable => return Value::Null,
        };
        let to_latest = latest.filter(|latest| !is_retired(latest)).map(|latest| {
            Link::new(format!("{} {}", entry.title(), latest.version), ROOT.to(&entry.paths.version(&latest.version)))
        });
        let users = entry.uses().filter(|it| is_retired(contract) && it.behind.is_some() && it.usage.matches(contract));
        let mut users: Vec<usize> = users.map(|it| it.service).collect();
        users.sort_unstable();
        users.dedup();
        let reason = contract.yanked.clone().or_else(|| contract.deprecation.as_ref().map(|it| it.text()));
        let named = users.iter().take(COLUMN).map(|&index| &self.catalog.services[index]);
        json!({
            "status": contract.standing(),
            "title": title,
            "text": reason.map(|reason| self.catalog.markdown(&reason, ROOT)),
            "successor": self.catalog.successor(contract, ROOT).or(to_latest),
            "users": Vec::from_iter(named.map(|service| Link::new(service.title, ROOT.to(&service.page)))),
            "more_users": users.len().saturating_sub(COLUMN),
        })
    }

    fn facts(&self, entry: &EventEntry<'r>, contract: &'r Contract, tree: &Tree) -> Value {
        let class = &contract.classification;
        let text =
            |name: &str, value: Option<&str>| Some(json!({"name": name, "value": value?, "href": null, "code": false}));
        let member = |name: &str, pointer: &Option<String>| {
            let row = tree.fields().find(|row| Some(&row.place.pointer) == pointer.as_ref());
            let value = row.map(|row| &row.place.path).or(pointer.as_ref())?;
            Some(json!({"name": name, "value": value, "href": row.map(|row| format!("#{}", row.anchor)), "code": true}))
        };
        let domain = ROOT.to(&paths::page("domains", entry.domain));
        let facts = [
            text("Owner", self.catalog.owner(entry, contract)),
            Some(json!({"name": "Domain", "value": entry.domain, "href": domain, "code": false})),
            text("Category", class.category.as_deref()),
            text("Lifecycle", class.lifecycle.as_deref()),
            text("Severity", class.severity.as_deref()),
            text("Scope", class.scope.as_deref()),
            member("Subject", &contract.subject),
            member("Partition key", &contract.partition_key),
            member("Ordering key", &contract.ordering_key),
            text("Payload type", contract.payload_type.as_deref()),
        ];
        facts.into_iter().flatten().collect()
    }

    fn version_graph(
        &self,
        entry: &EventEntry<'r>,
        contract: &Contract,
        last: &mut Option<(Flow, String)>,
    ) -> Result<String> {
        let mut flow = self.flow(entry, ROOT, None, |it| it.usage.matches(contract));
        flow.event.title = catalog::title(contract).to_owned();
        flow.event.href.clear();
        flow.event.is_current = true;
        flow.producers.iter_mut().chain(&mut flow.consumers).for_each(|(_, behind)| *behind &= is_retired(contract));
        let drawn = match last.take() {
            Some((before, drawn)) if before == flow => drawn,
            _ => self.part("graph", Graph::new(std::slice::from_ref(&flow)))?,
        };
        *last = Some((flow, drawn.clone()));
        Ok(drawn)
    }

    fn frame<'a>(&'a self, title: &'a str, contract: &'r Contract) -> Frame<'a> {
        Frame { root: ROOT, section: "events", title, prose: self.catalog.description(contract) }
    }
}

fn rust(
    entry: &EventEntry<'_>,
    contract: &Contract,
    preview: std::result::Result<Preview, evolvent_codegen::Error>,
) -> Value {
    match preview {
        Ok(rust) => {
            let is_later = |it: &&Contract| it.major() == contract.major() && it.version > contract.version;
            let mut later = entry.event.versions().iter().filter(is_later);
            let newest = later.rfind(|it| !it.is_yanked() && matches!(it.status, Status::Stable | Status::Deprecated));
            json!({
                "path": format!("{}::{}", rust.module_path, rust.type_name),
                "code": html::rust(&rust.code),
                "newer": newest.map(|it| it.version.to_string()),
            })
        }
        Err(error) => {
            let first = |report: Report| report.findings.into_iter().next().map(|it| it.message).unwrap_or_default();
            json!({"refusal": html::sentence(&error.into_report().map_or_else(|error| error.to_string(), first))})
        }
    }
}

/// The event's search entry: all fields of the latest version, and the fields that only other versions have.
fn searchable(entry: &EventEntry<'_>, prose: Option<&str>, trees: &[Tree]) -> String {
    let (versions, latest) = (entry.event.versions(), entry.latest);
    let mut found = search::Entry::new("event", entry.title(), &latest.id, &entry.paths.latest(), prose);
    found = found.with_fields(&trees[versions.partition_point(|contract| contract.version < latest.version)]);
    for (contract, tree) in versions.iter().zip(trees).rev() {
        found.add_version(contract.version.to_string(), entry.paths.version(&contract.version), tree);
    }
    found.finish()
}
