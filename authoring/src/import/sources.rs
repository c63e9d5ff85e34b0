//! The files that an import reads.

use std::collections::HashMap;
use std::ops::{Index, Range};
use std::path::{Path, PathBuf};

use evolvent_registry::{Error, Finding, Location};
use evolvent_schema::{Data, Located, Place};
use evolvent_text::{self as text, Syntax, TextError};

use super::detect::schema_ver;
use super::options::Progress;
use crate::cargo::resolved;
use crate::tree::{Tree as _, pointer_mut};

/// Folders of dependencies and build output, which are skipped.
const FOREIGN_FOLDERS: [&str; 2] = ["node_modules", "target"];

/// One YAML or JSON document in an imported file.
pub(super) struct SourceDocument {
    pub path: PathBuf,
    /// The path below the imported folder, or the bare name of a file from elsewhere.
    pub name: String,
    pub root: Located,
}

#[derive(Default)]
pub(super) struct SourceDocuments {
    documents: Vec<SourceDocument>,
    /// How many documents the user named. Those after them were loaded to resolve references.
    listed: usize,
    by_path: HashMap<PathBuf, Option<usize>>,
    texts: evolvent_registry::Sources,
    /// The name of the imported folder, or of the one that holds the imported file.
    pub folder_name: String,
    pub faults: Vec<Finding>,
}

impl SourceDocuments {
    /// Reads the file `path`, or the YAML and JSON files under it that are not in the registry at `registry`.
    pub fn read(path: &Path, registry: &Path, progress: &mut dyn FnMut(Progress)) -> Result<SourceDocuments, Error> {
        let is_folder = path.metadata().map_err(|cause| Error::io("read", path, &cause))?.is_dir();
        let mut sources = SourceDocuments::default();
        let real = resolved(path)?;
        let folder = if is_folder { Some(real.as_path()) } else { real.parent() };
        sources.folder_name = folder.map(file_name).unwrap_or_default();
        let files = if is_folder { sources.list(path, registry)? } else { vec![(path.to_owned(), file_name(path))] };
        let total = files.len();
        for (done, (path, name)) in files.into_iter().enumerate() {
            progress(Progress { stage: "reading", done, total });
            sources.load(path, name);
        }
        sources.listed = sources.documents.len();
        Ok(sources)
    }

    fn list(&mut self, folder: &Path, registry: &Path) -> Result<Vec<(PathBuf, String)>, Error> {
        let (real, registry) = (resolved(folder)?, resolved(registry)?);
        let own = ["events", "types", "services", evolvent_registry::SETTINGS_FILE].map(|name| registry.join(name));
        let mut files = Vec::new();
        for (name, fault) in evolvent_registry::list_files(folder) {
            let name = name.trim_start_matches("./");
            let is_own =
                evolvent_registry::is_registry(&registry) && own.iter().any(|own| real.join(name).starts_with(own));
            if is_own || name.split('/').any(|step| FOREIGN_FOLDERS.contains(&step)) {
                continue;
            }
            // Iglu names its files after their versions, with no extension.
            let last = name.rsplit('/').next().unwrap_or(name);
            let is_data = Syntax::of_path(name).is_some() || schema_ver(last).is_some();
            match fault {
                Some(fault) => self.refuse(&folder.join(name), fault),
                None if is_data && folder.join(name).is_file() => files.push((folder.join(name), name.to_owned())),
                None => {}
            }
        }
        Ok(files)
    }

    /// Loads a file unless it is already loaded, and returns the index of its first document.
    fn load(&mut self, path: PathBuf, name: String) -> Option<usize> {
        let key = path.canonicalize().unwrap_or_else(|_| path.clone());
        if let Some(&known) = self.by_path.get(&key) {
            return known;
        }
        let first = self.documents.len();
        match self.parse(&path, &name) {
            Ok(roots) => self.documents.extend(roots.into_iter().map(|root| SourceDocument {
                path: path.clone(),
                name: name.clone(),
                root,
            })),
            Err(fault) => self.refuse(&path, fault),
        }
        let index = (self.documents.len() > first).then_some(first);
        self.by_path.insert(key, index);
        index
    }

    fn parse(&mut self, path: &Path, name: &str) -> Result<Vec<Located>, TextError> {
        let text = text::read(path)?;
        let starts_as_json = Syntax::of_path(name).is_none() && text.trim_start().starts_with('{');
        let syntax = if starts_as_json { Syntax::Json } else { Syntax::detect(name, &text) };
        let file = self.texts.add(path.to_string_lossy().into_owned(), text);
        let mut documents = text::parse_all(self.texts.text(file), syntax, file)?;
        if syntax == Syntax::Yaml {
            documents.iter_mut().for_each(|document| self.keep_as_typed(document));
        }
        Ok(documents)
    }

    /// Turns unquoted numbers and booleans in a string enum into strings, so that `1.10` is not written as `1.1`.
    fn keep_as_typed(&mut self, value: &mut Located) {
        let kinds = value.get("type").into_iter().chain(value.list_of("type")).filter_map(Located::as_str);
        if kinds.filter(|kind| *kind != "null").eq(["string"]) {
            let at = if value.get("constraints").is_some() { "/constraints/enum" } else { "/enum" };
            if let Some(Located { data: Data::Array(choices), .. }) = pointer_mut(value, at) {
                for choice in choices.iter_mut().filter(|it| matches!(it.data, Data::Number(_) | Data::Bool(_))) {
                    let typed = self.texts.typed(choice.place).to_owned();
                    let finding = Finding::warning(
                        "unquoted-value",
                        format!("`{typed}` has no quotes, and was imported as text"),
                    );
                    self.faults.push(finding.at(self.locate(choice.place)));
                    choice.data = Data::String(typed);
                }
            }
        }
        match &mut value.data {
            Data::Array(items) => items.iter_mut().for_each(|item| self.keep_as_typed(item)),
            Data::Object(entries) => entries.iter_mut().for_each(|entry| self.keep_as_typed(&mut entry.value)),
            _ => {}
        }
    }

    fn refuse(&mut self, path: &Path, fault: TextError) {
        let in_file = || Location::new(&path.to_string_lossy(), fault.place.line, fault.place.column);
        let location = self.locate(fault.place).unwrap_or_else(in_file);
        self.faults.push(Finding { help: fault.help, ..Finding::error(fault.rule, fault.message) }.at(Some(location)));
    }

    /// The document at a relative path from the document `from`. Only YAML and JSON files are opened for this.
    pub fn beside(&mut self, from: usize, relative: &str) -> Option<usize> {
        let folder = self[from].path.parent()?.to_owned();
        let candidates = ["", ".json", ".yaml"].map(|ending| folder.join(format!("{relative}{ending}")));
        let path = candidates.into_iter().find(|path| Path::new(relative).is_relative() && path.is_file())?;
        let name = file_name(&path);
        let is_known = path.canonicalize().is_ok_and(|real| self.by_path.contains_key(&real));
        (is_known || Syntax::of_path(&name).is_some()).then(|| self.load(path, name))?
    }

    /// The indices of the documents that the user named.
    pub fn listed(&self) -> Range<usize> {
        0..self.listed
    }

    /// The files that were loaded only to resolve references.
    pub fn unlisted(&self) -> Vec<String> {
        let mut paths: Vec<String> =
            self.documents[self.listed..].iter().map(|it| it.path.display().to_string()).collect();
        paths.dedup();
        paths
    }

    pub fn len(&self) -> usize {
        self.documents.len()
    }

    pub fn locate(&self, place: Place) -> Option<Location> {
        self.texts.locate(place)
    }

    /// A scalar as text. A number keeps its source spelling, so that `1.10` does not become `1.1`.
    pub fn spelling<'s>(&'s self, value: &'s Located) -> &'s str {
        value.as_str().unwrap_or_else(|| self.texts.typed(value.place))
    }
}

impl Index<usize> for SourceDocuments {
    type Output = SourceDocument;

    fn index(&self, index: usize) -> &SourceDocument {
        &self.documents[index]
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
