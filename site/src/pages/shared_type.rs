//! A shared type's page.

use evolvent_registry::Contract;
use serde_json::json;

use super::tables::{Row, Table};
use super::{Frame, KnownRows, Pages};
use crate::catalog::TypeEntry;
use crate::error::Result;
use crate::fields::Tree;
use crate::paths::{self, Root};
use crate::search;

const ROOT: Root = Root::SECTION;

impl Pages<'_, '_> {
    /// Writes the page and the schema, and returns the type's entry in the search index.
    pub(super) fn shared_type(&self, entry: &TypeEntry<'_>) -> Result<String> {
        let (catalog, shared) = (self.catalog, entry.shared);
        let prose = catalog.registry.model()[shared.schema].notes().description.as_deref();
        let frame = Frame { root: ROOT, section: "types", title: &entry.title, prose };
        let tree = Tree::of_type(catalog, entry);
        let schema = paths::beside(&entry.page, ".schema.json");
        let tables = self.users(entry).map(|table| self.table(&table, &entry.page, frame));
        let data = json!({
            "title": entry.title,
            "source": shared.path,
            "schema": ROOT.to(&schema),
            "fields": self.fields(&tree, &mut KnownRows::default())?,
            "types": self.type_links(shared.schema, ROOT),
            "tables": tables.into_iter().collect::<Result<Vec<_>>>()?,
        });
        self.write(&entry.page, frame, "type", data)?;
        self.write_schema(&schema, shared.schema)?;
        Ok(search::Entry::new("type", &entry.title, shared.file_name(), &entry.page, prose).with_fields(&tree).finish())
    }

    fn users(&self, entry: &TypeEntry<'_>) -> [Table; 3] {
        let catalog = self.catalog;
        let events =
            entry.events.iter().map(|(&event, versions)| Row::of_event(&catalog.events[event], versions, ROOT));
        let types = entry.types.iter().map(|&index| &catalog.types[index]).map(|user| {
            let detail = Some(user.shared.path.clone());
            Row { title: user.title.clone(), href: ROOT.to(&user.page), detail, ..Row::default() }
        });
        let behind = entry.events.iter().flat_map(|(&event, versions)| {
            let has_type = |contract: &Contract| versions.iter().any(|it| std::ptr::eq(*it, contract));
            catalog.events[event].uses().filter(move |it| it.behind.is_some_and(has_type))
        });
        [
            Table::new("events", "Used by events", "No event uses it.", events),
            Table::new("types", "Used by types", "", types),
            self.behind_table(behind, ROOT),
        ]
    }
}
