//! The state of one load, and the reading and parsing of single files.

use std::collections::HashSet;

use evolvent_schema::{FileId, Located, Place};

use super::tree::Tree;
use crate::contents::Contents;
use crate::format::reader::{Read, Reader};
use crate::lock::{Lock, mend, misplaced_line};
use crate::parallel::in_batches;
use crate::sources::Sources;
use crate::text::{self, Syntax, TextError};
use crate::{Finding, LOCK_FILE};

pub(crate) struct Loader<'a> {
    pub(super) tree: &'a dyn Tree,
    pub(super) sources: &'a mut Sources,
    /// Maps a path to the form shown in findings.
    shown: &'a dyn Fn(&str) -> String,
    /// The paths already loaded as a schema or a contract, successfully or not.
    pub(super) tried: HashSet<String>,
    /// The paths of the files that exist, but did not parse.
    pub(super) broken: HashSet<String>,
    pub(super) contents: Contents,
    /// Whether a contract with a sound payload counts as sound, whatever errors its other keys have.
    pub(super) is_lenient: bool,
}

pub(super) struct Parsed {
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
        Loader {
            tree,
            sources,
            shown,
            tried: HashSet::new(),
            broken: HashSet::new(),
            contents: Contents::default(),
            is_lenient: false,
        }
    }

    /// For an earlier commit, whose errors cannot be corrected: as much as possible is kept for comparing.
    pub fn lenient(self) -> Loader<'a> {
        Loader { is_lenient: true, ..self }
    }

    /// The YAML and JSON files under `folder`.
    pub(super) fn data_files(&mut self, folder: &str) -> Vec<String> {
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

    /// Returns `None` if the file does not exist, or if it has a syntax error, which is reported.
    pub(super) fn parse(&mut self, path: &str) -> Option<Located> {
        let text = self.tree.read(path)?;
        self.parse_text(path, text)
    }

    pub(super) fn parse_text(&mut self, path: &str, text: Result<String, TextError>) -> Option<Located> {
        self.keep(path, Parsed::of(path, text, self.sources.next_id()))
    }

    /// Reads and parses files in parallel. File ids are assigned in advance, so the caller must pass each result to
    /// [`keep`](Self::keep) in the same order.
    pub(super) fn parse_all(&self, paths: &[String]) -> Vec<Parsed> {
        let (tree, first) = (self.tree, self.sources.next_id().0);
        let numbered: Vec<(&String, u32)> = paths.iter().zip(first..).collect();
        let parse = |&(path, file): &(&String, u32)| {
            let text = tree.read(path).unwrap_or_else(|| Err(TextError::unreadable("it is not a regular file")));
            Parsed::of(path, text, FileId(file))
        };
        in_batches(&numbered, &|batch| batch.iter().map(parse).collect())
    }

    pub(super) fn keep(&mut self, path: &str, Parsed { text, root }: Parsed) -> Option<Located> {
        let file = self.add_source(path, text);
        root.map_err(|fault| self.refuse_text(path, file, fault)).ok()
    }

    /// Reads the lock, or what a merge has left of it.
    pub(super) fn lock(&mut self) -> Option<Lock> {
        let Parsed { text, root } = Parsed::of(LOCK_FILE, self.tree.read(LOCK_FILE)?, self.sources.next_id());
        let file = self.add_source(LOCK_FILE, text);
        let fault = match root {
            Ok(root) => match misplaced_line(&root) {
                Some(fault) => fault,
                None => return self.read(&root),
            },
            Err(fault) => fault,
        };
        let reader = &mut Reader::new(self.sources, &mut self.contents.findings);
        let mended = mend(self.sources.text(file), &fault, file, reader);
        if mended.is_none() {
            self.refuse_text(LOCK_FILE, file, fault);
        }
        mended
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

    pub(super) fn read<T: Read>(&mut self, root: &Located) -> Option<T> {
        T::read(root, &mut Reader::new(self.sources, &mut self.contents.findings))
    }

    pub(super) fn report(&mut self, place: Place, finding: Finding) {
        self.contents.findings.push(finding.at(self.sources.locate(place)));
    }
}
