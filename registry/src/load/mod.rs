//! From files to contracts, shared types and services.

mod contracts;
mod git;
mod references;
mod schemas;
mod standalone;
mod tree;

use std::collections::HashSet;

use evolvent_schema::{Data, FileId, Located, Model, Place};
pub(crate) use git::Commit;
pub(crate) use standalone::{Standalone, standalone};
pub use tree::list_files;
pub(crate) use tree::{Disk, Memory, Overlay, Tree};

use crate::format::{Read, Reader};
use crate::lock::Lock;
use crate::parallel::in_batches;
use crate::sources::Sources;
use crate::text::{self, Syntax, TextError};
use crate::{Event, Finding, LOCK_FILE, SETTINGS_FILE, Service, ServiceDeclaration, Settings, SharedType};

pub(crate) const SETTINGS_FILES: [&str; 2] = [SETTINGS_FILE, "evolvent.yml"];

/// What one state of a registry's folder holds.
#[derive(Debug, Default)]
pub(crate) struct Contents {
    pub settings: Settings,
    /// The settings file as parsed, for its places. `None` if the settings could not be read.
    pub settings_outline: Option<Located>,
    pub events: Vec<Event>,
    pub types: Vec<SharedType>,
    pub services: Vec<Service>,
    pub lock: Lock,
    /// The events of which some version could not be read. Checks keep quiet about what seems missing there.
    pub incomplete: HashSet<String>,
    pub files: Vec<FileId>,
    pub findings: Vec<Finding>,
}

impl Contents {
    pub fn event(&self, id: &str) -> Option<&Event> {
        self.events.binary_search_by(|event| event.id().cmp(id)).ok().map(|index| &self.events[index])
    }
}

pub(crate) struct Loader<'a> {
    tree: &'a dyn Tree,
    sources: &'a mut Sources,
    /// How findings show a path.
    shown: &'a dyn Fn(&str) -> String,
    /// The paths that were tried as a schema or a contract.
    tried: HashSet<String>,
    /// The paths of the files that exist, but did not parse.
    broken: HashSet<String>,
    contents: Contents,
}

struct Parsed {
    text: String,
    root: Result<Located, TextError>,
}

impl Parsed {
    fn of(path: &str, text: Result<String, TextError>, file: FileId) -> Parsed {
        match text {
            Ok(text) => Parsed { root: text::parse(&text, Syntax::detect(path, &text), file), text },
            Err(fault) => Parsed { text: String::new(), root: Err(fault) },
        }
    }
}

impl<'a> Loader<'a> {
    pub fn new(tree: &'a dyn Tree, sources: &'a mut Sources, shown: &'a dyn Fn(&str) -> String) -> Loader<'a> {
        Loader { tree, sources, shown, tried: HashSet::new(), broken: HashSet::new(), contents: Contents::default() }
    }

    /// Reads a whole registry, and lowers its schemas into `model`.
    pub fn registry(mut self, model: &mut Model) -> Contents {
        self.settings();
        self.services();
        self.contents.lock = self.parse(LOCK_FILE).and_then(|root| self.read(&root)).unwrap_or_default();
        let mut documents = self.contracts();
        for path in self.data_files("types") {
            documents.extend(self.schema(&path));
        }
        self.lower(documents, model);
        self.contents
    }

    fn settings(&mut self) {
        let Some(outline) = SETTINGS_FILES.iter().find_map(|path| self.parse(path)) else { return };
        if let Some(settings) = self.read(&outline) {
            self.contents.settings = settings;
            self.contents.settings_outline = Some(outline);
        }
    }

    fn services(&mut self) {
        for path in self.data_files("services") {
            let Some(root) = self.parse(&path) else { continue };
            let declaration =
                if root.data == Data::Null { Some(ServiceDeclaration::default()) } else { self.read(&root) };
            let id = stem(path.rsplit('/').next().unwrap_or(&path)).to_owned();
            if let Some(first) = self.contents.services.iter().find(|service| service.id == id) {
                let finding = Finding::error("duplicate-service", format!("two files describe the service `{id}`"));
                self.report(
                    root.place,
                    finding.note(format!("the other is {}", first.path)).help("keep one of the two"),
                );
            } else if let Some(declaration) = declaration {
                self.contents.services.push(Service { id, path, declaration });
            }
        }
        self.contents.services.sort_by(|left, right| left.id.cmp(&right.id));
    }

    /// The YAML and JSON files under `folder`.
    fn data_files(&mut self, folder: &str) -> Vec<String> {
        let mut paths = Vec::new();
        for (path, fault) in self.tree.list(folder) {
            match fault {
                Some(fault) => self.refuse_file(&path, fault),
                None if Syntax::of_path(&path).is_some() => paths.push(path),
                None => {}
            }
        }
        paths
    }

    /// Gives `None` for a file that is not there, and after reporting one that does not parse.
    fn parse(&mut self, path: &str) -> Option<Located> {
        let text = self.tree.read(path)?;
        self.parse_text(path, text)
    }

    fn parse_text(&mut self, path: &str, text: Result<String, TextError>) -> Option<Located> {
        self.keep(path, Parsed::of(path, text, self.sources.next_id()))
    }

    /// Reads and parses many files at once. Each must then be [kept](Self::keep), in this order.
    fn parse_all(&self, paths: &[String]) -> Vec<Parsed> {
        let (tree, first) = (self.tree, self.sources.next_id().0);
        let numbered: Vec<(&String, u32)> = paths.iter().zip(first..).collect();
        let parse = |&(path, file): &(&String, u32)| {
            let text = tree.read(path).unwrap_or_else(|| Err(TextError::unreadable("it is not a regular file")));
            Parsed::of(path, text, FileId(file))
        };
        in_batches(&numbered, &|batch| batch.iter().map(parse).collect())
    }

    fn keep(&mut self, path: &str, Parsed { text, root }: Parsed) -> Option<Located> {
        let file = self.add_source(path, text);
        root.map_err(|fault| self.refuse_text(path, file, fault)).ok()
    }

    fn add_source(&mut self, path: &str, text: String) -> FileId {
        let file = self.sources.add((self.shown)(path), text);
        self.contents.files.push(file);
        file
    }

    fn refuse_file(&mut self, path: &str, fault: TextError) {
        let file = self.add_source(path, String::new());
        self.refuse_text(path, file, fault);
    }

    fn refuse_text(&mut self, path: &str, file: FileId, fault: TextError) {
        self.broken.insert(path.to_owned());
        let finding = Finding { help: fault.help, ..Finding::error(fault.rule, fault.message) };
        self.report(Place { file, ..fault.place }, finding);
    }

    fn read<T: Read>(&mut self, root: &Located) -> Option<T> {
        T::read(root, &mut Reader::new(self.sources, &mut self.contents.findings))
    }

    fn report(&mut self, place: Place, finding: Finding) {
        self.contents.findings.push(finding.at(self.sources.locate(place)));
    }
}

/// A path without its `.yaml`, `.yml` or `.json`.
pub fn stem(path: &str) -> &str {
    path.rsplit_once('.').filter(|_| Syntax::of_path(path).is_some()).map_or(path, |(stem, _)| stem)
}
