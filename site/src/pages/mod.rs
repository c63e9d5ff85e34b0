//! The pages: each gathers its data, and hands it to its template.

mod event;
mod flows;
mod indexes;
mod service;
mod shared_type;
mod tables;

use std::collections::hash_map::{Entry, HashMap};

use evolvent_registry::parallel;
use evolvent_schema::NodeId;
use foldhash::fast::RandomState;
use serde::Serialize;
use serde_json::{Value, json};

use crate::catalog::{Catalog, Domain, EventEntry, Link, ServiceEntry, TypeEntry};
use crate::error::Result;
use crate::fields::{Row, Tree};
use crate::output::Sink;
use crate::paths::Root;
use crate::templates::{SEARCH_INDEX, Templates};
use crate::{index_json, markdown, search};

/// How many events share one checker. Its cache saves work, but uses more memory with each event.
const BATCH: usize = 16;

/// A cache of the rendered rows of a field tree.
type KnownRows<'t> = HashMap<&'t Row, String, RandomState>;

pub(crate) struct Pages<'a, 'r> {
    pub catalog: &'a Catalog<'r>,
    pub templates: &'a Templates,
    pub sink: &'a dyn Sink,
}

/// What the layout needs to know of a page.
#[derive(Clone, Copy)]
struct Frame<'a> {
    root: Root,
    /// `events`, `services` or `types`.
    section: &'static str,
    title: &'a str,
    prose: Option<&'a str>,
}

/// The pages that one thread writes in one go.
enum Job<'a, 'r> {
    Indexes,
    Events(&'a [EventEntry<'r>]),
    Service(&'a ServiceEntry<'r>),
    Type(&'a TypeEntry<'r>),
    Domain(&'a Domain<'r>),
}

impl<'r> Pages<'_, 'r> {
    pub fn write_all(&self) -> Result<()> {
        let catalog = self.catalog;
        // One queue keeps every core busy. The indexes are its longest job, so they go first.
        let mut jobs = vec![Job::Indexes];
        jobs.extend(catalog.events.chunks(BATCH).map(Job::Events));
        jobs.extend(catalog.services.iter().map(Job::Service));
        jobs.extend(catalog.types.iter().map(Job::Type));
        jobs.extend(catalog.domains.iter().map(Job::Domain));
        let found: Vec<String> = parallel::try_map(&jobs, &|job| self.run(job))?.into_iter().flatten().collect();
        self.sink.put(&format!("assets/{SEARCH_INDEX}"), search::script(&found).as_bytes())?;
        self.templates.assets.iter().try_for_each(|(name, content)| self.sink.put(&format!("assets/{name}"), content))
    }

    /// Writes the job's pages, and returns their entries in the search index.
    fn run(&self, job: &Job<'_, 'r>) -> Result<Vec<String>> {
        match *job {
            Job::Indexes => {
                self.home()?;
                self.services()?;
                self.types()?;
                self.sink.put("index.json", index_json::text(self.catalog).as_bytes())?;
                Ok(Vec::new())
            }
            Job::Events(batch) => {
                let mut judge = self.catalog.registry.history();
                batch.iter().map(|entry| self.event(entry, &mut judge)).collect()
            }
            Job::Service(entry) => Ok(vec![self.service(entry)?]),
            Job::Type(entry) => Ok(vec![self.shared_type(entry)?]),
            Job::Domain(domain) => Ok(vec![self.domain(domain)?]),
        }
    }

    /// Renders a part of a page. Parts are passed on as HTML, because a partial would copy all of its page's data.
    fn part(&self, template: &str, data: impl Serialize) -> Result<String> {
        self.templates.render(template, json!(data))
    }

    /// Renders a field tree. Most rows are the same in all of an event's versions, so `known` caches them.
    fn fields<'t>(&self, tree: &'t Tree, known: &mut KnownRows<'t>) -> Result<String> {
        let mut rows = String::new();
        for row in &tree.rows {
            rows.push_str(match known.entry(row) {
                Entry::Occupied(rendered) => rendered.into_mut(),
                Entry::Vacant(slot) => slot.insert(self.part("field", row)?),
            });
        }
        self.templates.render("fields", Value::from_iter([("root", json!(tree.root)), ("rows", rows.into())]))
    }

    fn render(&self, frame: Frame<'_>, template: &str, mut data: Value) -> Result<String> {
        data["root"] = frame.root.0.into();
        let content = self.templates.render(template, data)?;
        let mut layout = json!({
            "root": frame.root.0,
            "section": frame.section,
            "site": self.catalog.title(),
            "title": frame.title,
            "summary": frame.prose.map(markdown::summary),
        });
        layout["content"] = content.into();
        self.templates.render("layout", layout)
    }

    fn write(&self, path: &str, frame: Frame<'_>, template: &str, data: Value) -> Result<()> {
        self.sink.put(path, self.render(frame, template, data)?.as_bytes())
    }

    fn write_schema(&self, path: &str, schema: NodeId) -> Result<()> {
        self.sink.put(path, format!("{:#}\n", self.catalog.registry.model().bundle_ordered(schema)).as_bytes())
    }

    fn type_links(&self, schema: NodeId, root: Root) -> Vec<Link> {
        let entries = self.catalog.types_used_by(schema).into_iter().map(|index| &self.catalog.types[index]);
        entries.map(|entry| Link::new(&entry.title, root.to(&entry.page))).collect()
    }
}
