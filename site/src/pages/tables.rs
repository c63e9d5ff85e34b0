//! Tables of who uses what. A long table is truncated, and shown in full on a page of its own.

use evolvent_registry::Contract;
use serde::Serialize;
use serde_json::json;

use super::{Frame, Pages};
use crate::catalog::{EventEntry, Link, Use};
use crate::error::Result;
use crate::paths::{self, Root};

/// The most rows of a table on a page that is not an index.
const ROWS: usize = 24;
/// The most graphs above a truncated table.
const GRAPHS: usize = 3;
/// The most versions in a row.
const VERSIONS: usize = 6;

#[derive(Default, Serialize)]
pub(super) struct Row {
    pub title: String,
    pub href: String,
    /// The id or the owner.
    pub detail: Option<String>,
    /// The service's role, where the table does not say it.
    pub role: Option<&'static str>,
    pub range: Option<String>,
    pub versions: Vec<VersionLink>,
    /// How many older versions are not listed.
    pub older: usize,
    /// The deprecated major that the service still uses.
    pub behind: Option<String>,
    pub successor: Option<Link>,
    pub event: Option<Link>,
}

#[derive(Serialize)]
pub(super) struct VersionLink {
    version: String,
    status: &'static str,
    href: String,
}

impl VersionLink {
    pub fn new(entry: &EventEntry<'_>, contract: &Contract, root: Root) -> VersionLink {
        let href = root.to(&entry.paths.version(&contract.version));
        VersionLink { version: contract.version.to_string(), status: contract.standing(), href }
    }
}

pub(super) struct Table {
    /// The anchor, and the end of the index page's name.
    pub name: &'static str,
    pub title: &'static str,
    /// The text to show if there are no rows. If it is empty, such a table is left out.
    pub empty: &'static str,
    pub rows: Vec<Row>,
    /// The graphs of the rows.
    pub graphs: Vec<String>,
}

impl Table {
    pub fn new(name: &'static str, title: &'static str, empty: &'static str, rows: impl Iterator<Item = Row>) -> Table {
        Table { name, title, empty, rows: rows.collect(), graphs: Vec::new() }
    }
}

impl Row {
    pub fn of_event(entry: &EventEntry<'_>, versions: &[&Contract], root: Root) -> Row {
        let (title, href) = (entry.title().to_owned(), root.to(&entry.paths.latest()));
        let detail = Some(entry.event.id().to_owned()).filter(|id| *id != title);
        let older = versions.len().saturating_sub(VERSIONS);
        let versions = versions[older..].iter().map(|contract| VersionLink::new(entry, contract, root)).collect();
        Row { title, href, detail, versions, older, ..Row::default() }
    }
}

impl Pages<'_, '_> {
    /// The row for an event, on a service's page.
    pub(super) fn event_row(&self, it: &Use<'_>, root: Root) -> Row {
        let entry = &self.catalog.events[it.event];
        let versions: Vec<_> = entry.event.versions().iter().filter(|contract| it.usage.matches(contract)).collect();
        Row {
            range: Some(it.usage.range.to_string()),
            behind: it.behind.map(|contract| contract.major().to_string()),
            successor: it.behind.and_then(|contract| self.catalog.successor(contract, root)),
            ..Row::of_event(entry, &versions, root)
        }
    }

    /// The row for a service, on an event's page.
    pub(super) fn service_row(&self, it: &Use<'_>, root: Root) -> Row {
        let entry = &self.catalog.services[it.service];
        let (title, href, detail) = (entry.title.to_owned(), root.to(&entry.page), entry.service.owner.clone());
        Row { title, href, detail, ..self.event_row(it, root) }
    }

    /// The table of services that still use a deprecated version, each with the event.
    pub(super) fn behind_table<'u>(&self, uses: impl Iterator<Item = &'u Use<'u>>, root: Root) -> Table {
        let rows = uses.filter_map(|it| {
            let (entry, contract) = (&self.catalog.events[it.event], it.behind?);
            let event = Link::new(entry.title(), root.to(&entry.paths.version(&contract.version)));
            let role = if it.is_producer { "produces" } else { "consumes" };
            Some(Row {
                role: Some(role),
                event: Some(event),
                versions: Vec::new(),
                older: 0,
                ..self.service_row(it, root)
            })
        });
        Table::new("deprecated", "Still on a deprecated version", "", rows)
    }

    pub(super) fn whole_table(&self, table: &Table) -> Result<String> {
        self.table_of(table, None)
    }

    /// The table for `page`. If it is long, this also writes the index page that has all of it.
    pub(super) fn table(&self, table: &Table, page: &str, frame: Frame<'_>) -> Result<String> {
        if table.rows.len() <= ROWS {
            return self.whole_table(table);
        }
        let index = paths::beside(page, &format!("~{}.html", table.name));
        let about = Link::new(frame.title, frame.root.to(page));
        let data = json!({"title": table.title, "about": about, "table": self.whole_table(table)?});
        self.write(&index, Frame { title: &format!("{}: {}", frame.title, table.title), ..frame }, "list", data)?;
        self.table_of(table, Some(Link::new(format!("See all {}", table.rows.len()), frame.root.to(&index))))
    }

    fn table_of(&self, table: &Table, more: Option<Link>) -> Result<String> {
        let (Table { name, title, empty, .. }, count) = (table, table.rows.len());
        if count == 0 && empty.is_empty() {
            return Ok(String::new());
        }
        let (rows, graphs) = match more {
            Some(_) => (&table.rows[..ROWS], &table.graphs[..table.graphs.len().min(GRAPHS)]),
            None => (&table.rows[..], &table.graphs[..]),
        };
        let data = json!({"name": name, "title": title, "empty": empty, "count": count, "graphs": graphs, "rows": rows, "more": more});
        self.templates.render("table", data)
    }
}
