//! Indexes the `$id`s and anchors of the documents, and resolves references.

use std::collections::HashMap;

use super::draft::{Draft, Role};
use super::{Problem, uri};
use crate::{Data, Located, Origin, Place, pointer};

/// The name under which `$recursiveAnchor` is kept among the dynamic anchors.
pub(super) const RECURSIVE_ANCHOR: &str = "";

/// A schema and the path by which others refer to it.
#[derive(Clone, Debug)]
pub struct Document {
    /// The path from the registry's root, with `/` between its parts.
    pub path: String,
    /// The schema. `#` refers to it.
    pub root: Located,
}

/// A schema, and the index of the resource that contains it.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub schema: &'a Located,
    pub resource: usize,
}

/// A document, or a schema with an `$id` of its own.
struct Resource<'a> {
    uri: String,
    document: usize,
    root: &'a Located,
    draft: Draft,
    anchors: Vec<Anchor<'a>>,
}

struct Anchor<'a> {
    name: &'a str,
    schema: &'a Located,
    is_dynamic: bool,
}

#[derive(Default)]
pub(super) struct Resources<'a> {
    documents: &'a [Document],
    /// The first entries are the documents, in their order.
    resources: Vec<Resource<'a>>,
    by_file: HashMap<String, usize>,
    /// Every version of a contract may carry the same `$id`, so one id can have several resources.
    by_id: HashMap<String, Vec<usize>>,
    embedded: HashMap<*const Located, usize>,
    definitions: HashMap<*const Located, &'a str>,
}

impl<'a> Resources<'a> {
    pub fn index(documents: &'a [Document], problems: &mut Vec<Problem>) -> Self {
        let mut all = Resources { documents, ..Resources::default() };
        for (document, Document { path, root }) in documents.iter().enumerate() {
            let uri = uri::of_path(path);
            all.by_file.insert(uri.clone(), document);
            let draft = declared_draft(root, problems).unwrap_or(Draft::V2020);
            all.resources.push(Resource { uri, document, root, draft, anchors: Vec::new() });
        }
        let mut pending: Vec<Site<'a>> = all.roots().collect();
        while let Some(site) = pending.pop() {
            let site = all.identify(site, problems);
            let mut visit = |schema: &'a Located| pending.push(Site { schema, ..site });
            for entry in site.schema.entries() {
                match (all.draft(site).role(&entry.key), &entry.value.data) {
                    (Some(Role::Applicator), Data::Array(schemas)) => schemas.iter().for_each(&mut visit),
                    (Some(Role::Applicator), _) => visit(&entry.value),
                    (Some(Role::NamedApplicator), Data::Object(named)) => {
                        named.iter().for_each(|named| visit(&named.value))
                    }
                    (Some(Role::Definitions), Data::Object(named)) => named.iter().for_each(|named| {
                        all.definitions.insert(&named.value, &named.key);
                        visit(&named.value);
                    }),
                    _ => {}
                }
            }
        }
        all
    }

    /// Records a schema's `$id` and anchors. If it starts a new resource, the returned site is in that resource.
    fn identify(&mut self, mut site: Site<'a>, problems: &mut Vec<Problem>) -> Site<'a> {
        let (schema, draft) = (site.schema, self.draft(site));
        let text = |keyword: &str| schema.get(keyword).and_then(Located::as_str);
        let is_root = std::ptr::eq(schema, self.resources[site.resource].root);
        let is_void = draft.ref_stands_alone() && schema.get("$ref").is_some() && !is_root;
        let id = text("id").filter(|_| draft == Draft::V4).or(text("$id")).filter(|_| !is_void).unwrap_or("");
        let (address, fragment) = id.split_once('#').unwrap_or((id, ""));
        if !address.is_empty()
            && let Some(uri) = uri::resolve(&self.resources[site.resource].uri, address)
        {
            if !is_root {
                let document = self.resources[site.resource].document;
                let draft = declared_draft(schema, problems).unwrap_or(draft);
                site.resource = self.resources.len();
                let (uri, anchors) = Default::default();
                self.resources.push(Resource { uri, document, root: schema, draft, anchors });
                self.embedded.insert(schema, site.resource);
            }
            // A relative `$id` can also be referred to exactly as written, from any folder.
            for key in [uri.as_str()].into_iter().chain((uri != address).then_some(address)) {
                self.by_id.entry(key.to_owned()).or_default().push(site.resource);
            }
            self.resources[site.resource].uri = uri;
        }
        let is_recursive =
            draft == Draft::V2019 && schema.get("$recursiveAnchor").is_some_and(|flag| flag.data == Data::Bool(true));
        let anchors = [
            (Some(fragment).filter(|name| !name.is_empty()), false),
            (text("$anchor"), false),
            (text("$dynamicAnchor"), true),
            (is_recursive.then_some(RECURSIVE_ANCHOR), true),
        ];
        let anchors =
            anchors.into_iter().filter_map(|(name, is_dynamic)| Some(Anchor { name: name?, schema, is_dynamic }));
        self.resources[site.resource].anchors.extend(anchors);
        site
    }

    pub fn roots(&self) -> impl Iterator<Item = Site<'a>> + use<'a> {
        self.documents.iter().enumerate().map(|(resource, document)| Site { schema: &document.root, resource })
    }

    pub fn draft(&self, site: Site<'a>) -> Draft {
        self.resources[site.resource].draft
    }

    pub fn origin(&self, site: Site<'a>) -> Origin {
        match self.documents.get(site.resource) {
            Some(document) if std::ptr::eq(&document.root, site.schema) => {
                Origin::Document(document.path.as_str().into())
            }
            _ => self
                .definitions
                .get(&std::ptr::from_ref(site.schema))
                .map_or(Origin::Inline, |&key| Origin::Definition(key.into())),
        }
    }

    /// The site of a subschema of `parent`.
    pub fn descend(&self, parent: Site<'a>, schema: &'a Located) -> Site<'a> {
        Site { schema, resource: self.embedded.get(&std::ptr::from_ref(schema)).copied().unwrap_or(parent.resource) }
    }

    pub fn dynamic_anchors(&self, resource: usize) -> impl Iterator<Item = &'a str> {
        self.resources[resource].anchors.iter().filter(|anchor| anchor.is_dynamic).map(|anchor| anchor.name)
    }

    pub fn dynamic_anchor(&self, resource: usize, name: &str) -> Option<Site<'a>> {
        let anchor = self.resources[resource].anchors.iter().find(|anchor| anchor.is_dynamic && anchor.name == name)?;
        Some(Site { schema: anchor.schema, resource })
    }

    /// Resolves `reference`, which is written at `place` in the schema `from`.
    pub fn resolve(&self, from: Site<'a>, reference: &str, place: Place) -> Result<Site<'a>, Problem> {
        let dangling =
            |cause: String| Problem::error("dangling-ref", place, format!("`{reference}` refers to nothing: {cause}"));
        let (address, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let resource = if address.is_empty() { from.resource } else { self.find(from, address, place)? };
        let (fragment, Resource { root, anchors, .. }) = (uri::unescape(fragment), &self.resources[resource]);
        let mut site = Site { schema: root, resource };
        if !fragment.is_empty() && !fragment.starts_with('/') {
            let anchor = anchors.iter().find(|anchor| anchor.name == fragment).ok_or_else(|| {
                dangling(format!("no schema has the anchor `{fragment}`"))
                    .help(format!("for a JSON pointer, write `#/{fragment}`"))
            })?;
            site.schema = anchor.schema;
        } else {
            for step in pointer::steps(&fragment) {
                let child = site.schema.child(&step).ok_or_else(|| {
                    let keys = site.schema.entries().iter().map(|entry| entry.key.as_str());
                    dangling(format!("there is no `{step}` there")).suggest(&step, keys)
                })?;
                site = self.descend(site, child);
            }
        }
        Ok(site)
    }

    /// The resource at `address`: by `$id` within the document, then by path, then by `$id` anywhere.
    fn find(&self, from: Site<'a>, address: &str, place: Place) -> Result<usize, Problem> {
        let Resource { uri: base, document, .. } = &self.resources[from.resource];
        let resolved = uri::resolve(base, address).unwrap_or_default();
        let with_id = |id: &str| self.by_id.get(id).map_or(&[][..], Vec::as_slice);
        let nearby = with_id(&resolved).iter().find(|&&resource| self.resources[resource].document == *document);
        if let Some(&resource) = nearby.or(self.by_file.get(&resolved)) {
            return Ok(resource);
        }
        let file = uri::resolve(&uri::of_path(&self.documents[*document].path), address).unwrap_or_default();
        let by_id = if with_id(&resolved).is_empty() { with_id(address) } else { with_id(&resolved) };
        match (with_id(&resolved), self.by_file.get(&file), by_id) {
            (&[resource], ..) | (_, Some(&resource), _) | (.., &[resource]) => Ok(resource),
            (.., &[first, second, ..]) => {
                let mut paths = [first, second].map(|resource| &self.documents[self.resources[resource].document].path);
                paths.sort();
                let message = format!("`{address}` is the `$id` of both {} and {}", paths[0], paths[1]);
                Err(Problem::error("dangling-ref", place, message).help("refer to one of them by its path"))
            }
            _ => Err(self.missing(address, &file, place)),
        }
    }

    fn missing(&self, address: &str, file: &str, place: Place) -> Problem {
        let dangling =
            |cause: String| Problem::error("dangling-ref", place, format!("`{address}` refers to nothing: {cause}"));
        let Some(path) = uri::to_path(file) else {
            return dangling("it is neither a file of the registry nor the `$id` of one".into())
                .help("nothing is fetched or read from outside the registry: copy the schema into `types/`");
        };
        let problem = dangling(format!("the registry has no schema at {path}"));
        let paths = || self.documents.iter().map(|document| document.path.as_str());
        let same_name = paths().find(|known| known.rsplit('/').next() == path.rsplit('/').next());
        match crate::nearest(&path, paths()).or(same_name) {
            Some(known) => {
                problem.help(format!("there is one at {known}; a path is relative to the file that holds it"))
            }
            None => problem,
        }
    }
}

fn declared_draft(schema: &Located, problems: &mut Vec<Problem>) -> Option<Draft> {
    let declared = schema.get("$schema")?;
    let draft = declared.as_str().and_then(Draft::from_uri);
    if draft.is_none() {
        let problem = Problem::invalid(declared, "$schema", "the URI of draft 4, 6, 7, 2019-09 or 2020-12");
        problems.push(problem.help("leave it out for 2020-12"));
    }
    draft
}
