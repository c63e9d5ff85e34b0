//! Loads a single contract or schema file, with only the files that it refers to.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

use evolvent_schema::{Data, FileId, Located, Model, NodeId};

use super::loader::Loader;
use super::pending::{Pending, Role};
use super::references;
use super::tree::Disk;
use crate::paths::{is_registry, stem};
use crate::sources::Sources;
use crate::text::{self, Syntax};
use crate::{Contract, Finding, Level, Report, Settings, SharedType};

/// The most nearby files that are searched for an `$id`.
const MAX_NEIGHBOURS: usize = 2000;

pub(crate) struct Standalone {
    pub schema: NodeId,
    /// `None` for a bare schema.
    pub contract: Option<Contract>,
    /// The settings of the registry that contains the file, or the defaults.
    pub settings: Settings,
    /// The shared types that it uses. `None` outside a registry, where a file's path names no type.
    pub types: Option<Vec<SharedType>>,
    /// The findings of loading, none of which stops a comparison.
    pub warnings: Vec<Finding>,
}

/// Loads `file`. Fails if it or a file that it refers to has an error other than an invalid example.
pub(crate) fn standalone(file: &Path, sources: &mut Sources, model: &mut Model) -> Result<Standalone, Report> {
    let absolute = normal(file);
    let registry = absolute.ancestors().skip(1).find(|folder| is_registry(folder));
    let root = registry.or(absolute.ancestors().last()).unwrap_or(Path::new("/"));
    let path = relative(&absolute, root);
    let working = normal(Path::new("."));
    let shown = |other: &str| match other == path {
        true => file.display().to_string(),
        false => root.join(other).strip_prefix(&working).unwrap_or(&root.join(other)).display().to_string(),
    };
    let tree = Disk(root);
    let mut loader = Loader::new(&tree, sources, &shown);
    if registry.is_some() {
        loader.settings();
    }
    loader.tried.insert(path.clone());
    // Read directly, so that it may be a pipe: `evolvent diff <(git show …) new.json`.
    if let Some(first) = loader.parse_text(&path, text::read(file)).and_then(|parsed| loader.first(&path, parsed)) {
        let neighbours = |loader: &mut Loader<'_>| match registry {
            Some(_) => loader.data_files("types"),
            None => neighbours(absolute.parent().unwrap_or(root)).iter().map(|other| relative(other, root)).collect(),
        };
        let pending = loader.with_identified(first, &neighbours);
        loader.lower(pending, model);
    }
    let (errors, warnings): (Vec<_>, Vec<_>) = loader.contents.findings.drain(..).partition(Finding::stops_comparing);
    // What this finds wrong with a file's name is for the check to report.
    loader.type_versions(model);
    let mut contents = loader.contents;
    let contract = contents.events.pop().and_then(|mut event| event.versions.pop());
    let bare = contents.types.iter().find(|shared| shared.path == path).map(|shared| shared.schema);
    let (settings, types) = (contents.settings, registry.map(|_| contents.types));
    match contract.as_ref().map(|contract| contract.payload).or(bare) {
        Some(schema) if errors.is_empty() => Ok(Standalone { schema, contract, settings, types, warnings }),
        _ => Err(Report::new(errors)),
    }
}

impl Finding {
    /// Whether this finding from loading leaves the meaning of a contract or a schema unclear.
    pub fn stops_comparing(&self) -> bool {
        self.level == Level::Error && self.rule != "invalid-example"
    }
}

impl Loader<'_> {
    fn first(&mut self, path: &str, root: Located) -> Option<Pending> {
        if root.get("payload").is_some() && (root.get("id").is_some() || root.get("version").is_some()) {
            return self.contract(path, root);
        }
        // This looks like a contract without a payload. Read as a schema it would accept anything, and every change
        // would count as a patch.
        if ["id", "version"].iter().all(|key| root.get(key).is_some())
            && ["$schema", "$ref", "type", "properties", "allOf", "anyOf", "oneOf"]
                .iter()
                .all(|key| root.get(key).is_none())
        {
            self.report(root.place, Finding::error("missing-key", "a contract needs the key `payload`"));
            return None;
        }
        if let Some(kind) = evolvent_schema::other_kind_of_document(&root) {
            let finding = Finding::error("invalid-schema", format!("this is {kind}, not a JSON Schema or a contract"));
            self.report(root.place, finding.help("compare the payloads' schemas, or contracts from `evolvent import`"));
            return None;
        }
        Some(Pending::new(path, root, Role::Shared))
    }

    /// Resolves references by `$id`: for each reference that matches no path, adds the nearby files whose `$id` has the
    /// same last segment.
    fn with_identified(&mut self, first: Pending, neighbours: &dyn Fn(&mut Loader<'_>) -> Vec<String>) -> Vec<Pending> {
        let mut pending = vec![first];
        let mut index: Option<Vec<(String, String)>> = None;
        loop {
            pending = self.with_referenced(pending);
            let wanted = unresolved(&pending);
            if wanted.is_empty() {
                return pending;
            }
            let index = index.get_or_insert_with(|| {
                neighbours(self).into_iter().filter_map(|path| Some((self.id_of(&path)?, path))).collect()
            });
            let mut ids: HashSet<String> = pending.iter().flat_map(|it| ids(&it.document.root)).collect();
            let before = pending.len();
            for (id, path) in index.iter() {
                if wanted.contains(last_step(id)) && ids.insert(id.clone()) {
                    pending.extend(self.schema(path));
                }
            }
            if pending.len() == before {
                return pending;
            }
        }
    }

    fn id_of(&self, path: &str) -> Option<String> {
        let written = self.tree.read(path)?.ok()?;
        id(&text::parse(&written, Syntax::of_path(path)?, FileId::default()).ok()?)
    }
}

/// The last path segment of each reference that matches none of these documents by path.
fn unresolved(pending: &[Pending]) -> HashSet<String> {
    let mut wanted = HashSet::new();
    for Pending { document, .. } in pending {
        let mut named = Vec::new();
        references::collect(&document.root, &mut named);
        let is_loaded = |path: String| pending.iter().any(|it| it.document.path == path);
        named.retain(|name| !references::resolve(&document.path, name).is_some_and(is_loaded));
        wanted.extend(named.into_iter().map(|name| last_step(name).to_owned()));
    }
    wanted
}

fn last_step(reference: &str) -> &str {
    stem(reference.rsplit('/').next().unwrap_or(reference))
}

/// The data files in `folder` and in the folders directly under it, nearest first.
fn neighbours(folder: &Path) -> Vec<PathBuf> {
    let list = |folder: &Path| {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten().take(MAX_NEIGHBOURS);
        let visible = entries.filter(|entry| !super::tree::is_litter(&entry.file_name().to_string_lossy()));
        let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
        paths.sort();
        paths
    };
    let near = list(folder);
    let below = near.iter().flat_map(|folder| list(folder));
    let is_data = |path: &PathBuf| Syntax::of_path(&path.to_string_lossy()).is_some();
    near.iter().cloned().chain(below).take(MAX_NEIGHBOURS).filter(is_data).collect()
}

/// Makes a path absolute and removes `..`. Only the parent is canonicalised, because the file may be a pipe.
fn normal(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    if !absolute.components().any(|step| step == Component::ParentDir) {
        return absolute;
    }
    let resolved = absolute.parent().and_then(|folder| Some(folder.canonicalize().ok()?.join(absolute.file_name()?)));
    resolved.unwrap_or(absolute)
}

fn relative(path: &Path, root: &Path) -> String {
    let steps = path.strip_prefix(root).unwrap_or(path).iter().map(|step| step.to_string_lossy());
    steps.collect::<Vec<_>>().join("/")
}

/// The `$id` of a schema, or its `id` in draft 4.
fn id(schema: &Located) -> Option<String> {
    Some(schema.get("$id").or_else(|| schema.get("id"))?.as_str()?.trim_end_matches('#').to_owned())
}

/// The ids of a schema and of all its subschemas.
fn ids(schema: &Located) -> Vec<String> {
    match &schema.data {
        Data::Array(items) => items.iter().flat_map(ids).collect(),
        _ => id(schema).into_iter().chain(schema.entries().iter().flat_map(|entry| ids(&entry.value))).collect(),
    }
}
