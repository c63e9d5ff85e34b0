//! Finds and resolves the references in source documents.

use std::collections::HashMap;

use evolvent_schema::uri::{self, unescape};
use evolvent_schema::{Located, Place, pointer};

use super::sources::SourceDocuments;
use crate::tree::{Tree, below, each_schema};

/// The location of a value: a source document and a JSON pointer into it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Site {
    pub source: usize,
    pub pointer: String,
}

impl Site {
    pub fn root(source: usize) -> Site {
        Site { source, pointer: String::new() }
    }

    pub fn child(&self, step: &str) -> Site {
        Site { source: self.source, pointer: pointer::join(&self.pointer, step) }
    }

    /// The pointer from `outer` to this site, if `outer` contains it.
    pub fn within(&self, outer: &Site) -> Option<&str> {
        below(&self.pointer, &outer.pointer).filter(|_| self.source == outer.source)
    }
}

pub(super) struct Target {
    pub site: Site,
    /// The document, or the schema with an `$id`, that the reference's address names.
    pub resource: Site,
    /// Whether the resource was found by its file path, which the import changes.
    pub is_by_path: bool,
}

#[derive(Default)]
pub(super) struct Resolver {
    /// For each document, the pointer and the URI of each resource, outer ones first.
    resources: Vec<Vec<(String, String)>>,
    by_id: HashMap<String, Vec<Site>>,
    anchors: HashMap<(Site, String), Site>,
}

impl Resolver {
    /// Registers another address for a whole document.
    pub fn alias(&mut self, address: String, source: usize) {
        self.by_id.entry(address).or_default().push(Site::root(source));
    }

    /// The innermost schema resource (a document, or a schema with an `$id`) that contains `site`, and its URI.
    pub fn resource(&self, site: &Site) -> (Site, &str) {
        let around = self.resources[site.source].iter().rev().find(|(at, _)| below(&site.pointer, at).is_some());
        let (pointer, uri) = around.unwrap_or(&self.resources[site.source][0]);
        (Site { source: site.source, pointer: pointer.clone() }, uri)
    }

    /// Resolves `reference` as written at `from`, loading the file that it names if needed.
    pub fn resolve(&mut self, sources: &mut SourceDocuments, from: &Site, reference: &str) -> Option<Target> {
        self.index(sources);
        let (address, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let (own, base) = self.resource(from);
        let by_id = if address.is_empty() { Some(own) } else { self.with_id(&join(base, address), from) };
        let by_path = by_id.is_none().then(|| sources.beside(from.source, &unescape(address))).flatten();
        let resource = by_id.or(by_path.map(Site::root)).or_else(|| self.with_id(address, from))?;
        self.index(sources);
        let fragment = unescape(fragment);
        let site = match fragment.is_empty() || fragment.starts_with('/') {
            true => pointer::steps(&fragment).fold(resource.clone(), |site, step| site.child(&step)),
            false => self.anchors.get(&(resource.clone(), fragment))?.clone(),
        };
        sources[site.source].root.pointer(&site.pointer)?;
        Some(Target { site, resource, is_by_path: by_path.is_some() })
    }

    /// The schema with this id. If there are several, the one in the same document as `from`.
    fn with_id(&self, id: &str, from: &Site) -> Option<Site> {
        match self.by_id.get(id)?.as_slice() {
            [only] => Some(only.clone()),
            several => several.iter().find(|site| site.source == from.source).cloned(),
        }
    }

    /// Records the ids and anchors of the documents loaded since the last call.
    pub fn index(&mut self, sources: &SourceDocuments) {
        for source in self.resources.len()..sources.len() {
            self.resources.push(vec![(String::new(), format!("file:///{source}/"))]);
            let mut root = sources[source].root.clone();
            let dialect = root.text_of("$schema").unwrap_or_default().to_owned();
            each_schema(&mut root, "", &mut |schema, at| {
                self.identify(schema, Site { source, pointer: at.to_owned() }, &dialect)
            });
        }
    }

    fn identify(&mut self, schema: &Located, site: Site, dialect: &str) {
        // Up to draft 7, the keywords beside a `$ref` are ignored.
        let is_void = dialect.contains("draft-0") && schema.get("$ref").is_some() && !site.pointer.is_empty();
        let id = schema
            .text_of("$id")
            .or(schema.text_of("id").filter(|_| !dialect.contains("draft/") && !dialect.contains("draft-07")));
        let id = id.filter(|_| !is_void).unwrap_or_default();
        let (address, fragment) = id.split_once('#').unwrap_or((id, ""));
        if !address.is_empty() {
            let uri = join(self.resource(&site).1, address);
            for key in [uri.as_str()].into_iter().chain((uri != address).then_some(address)) {
                self.by_id.entry(key.to_owned()).or_default().push(site.clone());
            }
            self.resources[site.source].push((site.pointer.clone(), uri));
        }
        let anchors = [Some(fragment), schema.text_of("$anchor"), schema.text_of("$dynamicAnchor")];
        for anchor in anchors.into_iter().flatten().filter(|anchor| !anchor.is_empty()) {
            self.anchors.insert((self.resource(&site).0, anchor.to_owned()), site.clone());
        }
    }
}

/// Resolves `address` against `base`, or returns it unchanged if that fails.
fn join(base: &str, address: &str) -> String {
    uri::resolve(base, address).unwrap_or_else(|| address.to_owned())
}

/// A `$ref` or `$dynamicRef` in a schema.
pub(super) struct Reference {
    /// The pointer to the schema that holds it.
    pub at: String,
    pub keyword: &'static str,
    pub text: String,
    pub place: Place,
}

/// The references in `schema`, which is at the pointer `at`. Subschemas for which `is_new` returns false are skipped.
pub(super) fn references(schema: &mut Located, at: &str, is_new: &mut dyn FnMut(&str) -> bool) -> Vec<Reference> {
    let mut found = Vec::new();
    each_schema(schema, at, &mut |schema, at| {
        if is_new(at) {
            found.extend(["$ref", "$dynamicRef"].into_iter().filter_map(|keyword| {
                let value = schema.get(keyword)?;
                Some(Reference { at: at.to_owned(), keyword, text: value.as_str()?.to_owned(), place: value.place })
            }));
        }
    });
    found
}
