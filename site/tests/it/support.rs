//! Registries to build from, and a site read back.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use evolvent_registry::Registry;
use evolvent_site::Site;
use serde_json::{Value, json};

pub type File = (String, String);

pub fn shop() -> Registry {
    Registry::load(Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/shop/contracts")).unwrap()
}

pub fn file(path: &str, content: Value) -> File {
    (path.to_owned(), content.to_string())
}

/// A contract file with these keys beside its id and version.
pub fn contract(id: &str, version: &str, mut keys: Value) -> File {
    keys["id"] = id.into();
    keys["version"] = version.into();
    file(&format!("events/{id}/{version}.json"), keys)
}

pub fn plain(id: &str) -> File {
    contract(id, "1.0.0", json!({"payload": {"type": "object"}}))
}

pub fn registry(files: impl IntoIterator<Item = File>) -> Registry {
    Registry::from_files([file("evolvent.yaml", json!({"format": 1}))].into_iter().chain(files))
}

/// Each file under `root`, by its relative path.
pub fn read_tree(root: &Path) -> BTreeMap<String, String> {
    let (mut files, mut pending) = (BTreeMap::new(), vec![root.to_owned()]);
    while let Some(folder) = pending.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                pending.push(path);
            } else {
                let name = path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
                files.insert(name, fs::read_to_string(&path).unwrap());
            }
        }
    }
    files
}

pub struct Built(pub BTreeMap<String, String>);

impl Built {
    /// Builds the site, and checks all of its links.
    pub fn of(registry: &Registry) -> Built {
        let out = tempfile::tempdir().unwrap();
        Site::new(registry).write(out.path()).unwrap_or_else(|error| panic!("{error}"));
        let built = Built(read_tree(out.path()));
        assert_eq!(crate::links::faults(&built.0), Vec::<String>::new());
        built
    }

    pub fn file(&self, path: &str) -> &str {
        self.0.get(path).unwrap_or_else(|| panic!("the site has no {path}"))
    }

    /// The words of a page.
    pub fn text(&self, path: &str) -> String {
        words(self.file(path))
    }

    /// The words from the element with this id up to the next that has one.
    pub fn at(&self, path: &str, id: &str) -> String {
        let (_, rest) = self.file(path).split_once(&format!(" id=\"{id}\"")).unwrap_or_else(|| panic!("no #{id}"));
        let rest = rest.split_once('>').unwrap().1;
        words(rest.split(" id=\"").next().unwrap())
    }
}

fn words(html: &str) -> String {
    let is_inline = |tag: &str| {
        ["code", "b>", "i>", "var", "a>", "a href"].iter().any(|it| tag.trim_start_matches('/').starts_with(it))
    };
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        text.extend([if is_inline(piece) { "" } else { " " }, piece.split_once('>').map_or("", |(_, after)| after)]);
    }
    let text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&#39;", "'");
    text.replace("&amp;", "&").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in {text:?}");
}
