//! The index that `search.js` reads. It is a script, because a page under `file://` may not fetch data.

use std::collections::HashSet;

use serde::Serialize;

use crate::fields::Tree;
use crate::markdown;

/// Something that can be found, with its fields.
#[derive(Serialize)]
pub(crate) struct Entry {
    kind: &'static str,
    title: String,
    id: String,
    page: String,
    text: String,
    fields: Vec<Field>,
    /// The fields that only other versions have.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    versions: Vec<OtherVersion>,
    #[serde(skip)]
    paths: HashSet<String>,
}

/// The field's path, its description, and its anchor unless that is `field.` plus the path. Trailing empty
/// values are left out.
type Field = Vec<String>;

#[derive(Serialize)]
struct OtherVersion {
    version: String,
    page: String,
    fields: Vec<Field>,
}

impl Entry {
    pub fn new(kind: &'static str, title: &str, id: &str, page: &str, prose: Option<&str>) -> Entry {
        let (title, id, page) = (title.to_owned(), id.to_owned(), page.to_owned());
        let text = prose.map(markdown::plain).unwrap_or_default();
        Entry { kind, title, id, page, text, fields: Vec::new(), versions: Vec::new(), paths: HashSet::new() }
    }

    pub fn with_fields(mut self, tree: &Tree) -> Entry {
        self.fields = self.new_fields(tree);
        self
    }

    pub fn add_version(&mut self, version: String, page: String, tree: &Tree) {
        let fields = self.new_fields(tree);
        self.versions.extend((!fields.is_empty()).then_some(OtherVersion { version, page, fields }));
    }

    fn new_fields(&mut self, tree: &Tree) -> Vec<Field> {
        let unseen = tree.fields().filter(|row| self.paths.insert(row.place.path.clone()));
        let fields = unseen.map(|row| {
            let (path, prose) = (row.place.path.clone(), row.own_prose.as_deref().map(markdown::plain));
            match (row.anchor.strip_prefix("field.") == Some(&path), prose) {
                (true, None) => vec![path],
                (true, Some(prose)) => vec![path, prose],
                (false, prose) => vec![path, prose.unwrap_or_default(), row.anchor.clone()],
            }
        });
        fields.collect()
    }

    /// The entry as JSON, escaped so that it is safe even inside a `<script>` element.
    pub fn finish(self) -> String {
        // Strings and lists always serialize.
        let json = serde_json::to_string(&self).unwrap_or_default();
        json.replace('<', "\\u003c").replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029")
    }
}

pub(crate) fn script(entries: &[String]) -> String {
    format!("window.evolventIndex = [\n{}\n];\n", entries.join(",\n"))
}
