//! The README and the pages of docs/, as the build script and the tests both read them.
//!
//! - A block after `<!-- from: PATH -->` is an excerpt of that file.
//! - A page's other Rust blocks run in order as one function, with the shop's `events` in scope.
//!   One that has `fn main` is only compiled, against the page's own contracts if it has any.
//! - A YAML block that starts with a comment such as `# events/order.placed/1.0.0.yaml` is a file of the
//!   page's registry. One that starts with `# in a contract` is part of a contract.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use evolvent_registry::Registry;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

pub const SHOP: &str = "examples/shop/contracts";

pub struct Page {
    /// From the repository's root.
    pub path: PathBuf,
    pub text: String,
}

pub struct Block {
    pub language: String,
    pub text: String,
    pub excerpt_of: Option<String>,
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(root().join(folder)).unwrap().map(move |entry| Path::new(folder).join(entry.unwrap().file_name()))
}

pub fn pages() -> Vec<Page> {
    let mut paths: Vec<PathBuf> =
        files_in("docs").filter(|path| path.extension().is_some_and(|end| end == "md")).collect();
    paths.push("README.md".into());
    paths.sort();
    paths.into_iter().map(|path| Page { text: fs::read_to_string(root().join(&path)).unwrap(), path }).collect()
}

impl Page {
    pub fn events(&self) -> Parser<'_> {
        Parser::new_ext(&self.text, Options::ENABLE_TABLES)
    }

    pub fn blocks(&self) -> Vec<Block> {
        let (mut blocks, mut excerpt_of, mut open) = (Vec::new(), None, None);
        for event in self.events() {
            match event {
                Event::Html(html) => {
                    let path = html.trim().strip_prefix("<!-- from:").and_then(|rest| rest.strip_suffix("-->"));
                    excerpt_of = path.map(|path| path.trim().to_owned());
                }
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
                    open = Some(Block {
                        language: language.into_string(),
                        text: String::new(),
                        excerpt_of: excerpt_of.take(),
                    });
                }
                Event::Text(text) => open.iter_mut().for_each(|block: &mut Block| block.text += &text),
                Event::End(TagEnd::CodeBlock) => blocks.extend(open.take()),
                _ => {}
            }
        }
        blocks
    }

    /// The blocks in this language that are not excerpts.
    pub fn written(&self, language: &str) -> impl Iterator<Item = String> {
        self.blocks()
            .into_iter()
            .filter(move |block| block.language == language && block.excerpt_of.is_none())
            .map(|block| block.text)
    }

    /// The files that the page shows whole, by their path in the registry.
    pub fn files(&self) -> Vec<(String, String)> {
        let file = |text: String| {
            let path = text.lines().next()?.strip_prefix("# ")?.trim_start_matches("contracts/").to_owned();
            let is_ours = path == "evolvent.yaml"
                || ["events/", "types/", "services/"].iter().any(|folder| path.starts_with(folder));
            is_ours.then_some((path, text))
        };
        self.written("yaml").filter_map(file).collect()
    }
}

/// These files, over the least settings and the shop's shared types.
pub fn registry_of(files: Vec<(String, String)>) -> Registry {
    let mut all = BTreeMap::from([("evolvent.yaml".to_owned(), "format: 1\n".to_owned())]);
    for path in files_in(&format!("{SHOP}/types")) {
        all.insert(
            format!("types/{}", path.file_name().unwrap().display()),
            fs::read_to_string(root().join(path)).unwrap(),
        );
    }
    all.extend(files);
    Registry::from_files(all)
}
