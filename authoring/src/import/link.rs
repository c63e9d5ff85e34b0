//! Rewrites each `$ref` to point at its target's new file in the registry.

use std::collections::{HashMap, HashSet};

use evolvent_registry::Finding;
use evolvent_schema::{Data, Located, pointer};
use fluent_uri::pct_enc::EString;
use fluent_uri::pct_enc::encoder::Fragment;

use super::batch::Batch;
use super::detect::{is_schema, stem};
use super::resolve::{Reference, Site, Target, references};
use crate::constants::{DRAFT_4, DRAFT_7, DRAFT_2020};
use crate::names;
use crate::tree::{Tree, each_schema, pointer_mut, text};

/// Rewrites the references of every piece. A target outside all pieces becomes a shared type.
pub(super) fn link(batch: &mut Batch, is_asyncapi: bool) {
    batch.resolver.index(&batch.sources);
    let mut linker = Linker { by_site: HashMap::new(), seen: HashSet::new(), pending: Vec::new(), is_asyncapi, batch };
    (0..linker.batch.pieces.len()).for_each(|piece| linker.enrol(piece));
    linker.pending.reverse();
    while let Some((piece, at)) = linker.pending.pop() {
        linker.link_schema(piece, &at);
    }
    batch.findings.append(&mut batch.sources.faults);
    let unlisted = batch.sources.unlisted();
    batch.hints.extend(
        (!unlisted.is_empty()).then(|| format!("also read, because a reference names it: {}", unlisted.join(", "))),
    );
}

struct Linker<'b> {
    batch: &'b mut Batch,
    is_asyncapi: bool,
    by_site: HashMap<Site, usize>,
    /// The subschemas already processed. A reference can add one that the walk skipped, under an unknown keyword.
    seen: HashSet<(usize, String)>,
    pending: Vec<(usize, String)>,
}

impl Linker<'_> {
    fn enrol(&mut self, piece: usize) {
        let Some(site) = self.batch.pieces[piece].site.clone() else { return };
        let declared = self.batch.sources[site.source].root.get("$schema").cloned();
        let schema = &mut self.batch.pieces[piece].schema;
        if schema.get("$schema").is_none() {
            let implied = implied_dialect(schema).map(text);
            schema.set_some("$schema", declared.or(implied));
        }
        if schema.text_of("$schema") == Some(DRAFT_2020) {
            schema.remove("$schema");
        }
        self.by_site.entry(site).or_insert(piece);
        self.pending.push((piece, String::new()));
    }

    fn link_schema(&mut self, piece: usize, at: &str) {
        let Some(site) = self.batch.pieces[piece].site.clone() else { return };
        let Some(schema) = pointer_mut(&mut self.batch.pieces[piece].schema, at) else { return };
        for reference in references(schema, at, &mut |at| self.seen.insert((piece, at.to_owned()))) {
            let from = Site { source: site.source, pointer: format!("{}{}", site.pointer, reference.at) };
            let Some(target) = self.batch.resolver.resolve(&mut self.batch.sources, &from, &reference.text) else {
                self.dangle(piece, &reference);
                continue;
            };
            let relinked = text(self.relink(piece, &site, &from, &reference, &target));
            if let Some(schema) = pointer_mut(&mut self.batch.pieces[piece].schema, &reference.at) {
                schema.set(reference.keyword, Located { place: reference.place, ..relinked });
            }
        }
    }

    fn dangle(&mut self, piece: usize, reference: &Reference) {
        // An absolute address may still be the `$id` of a type that the registry has.
        if !reference.text.split('#').next().is_some_and(|address| address.contains(':')) {
            let finding = Finding::error("dangling-ref", format!("`{}` refers to nothing", reference.text));
            let help =
                "a reference names a place in this file, a file by its relative path, or an imported schema's `$id`";
            self.batch.leave_out(piece, reference.place, finding.help(help));
        }
    }

    fn relink(&mut self, piece: usize, own: &Site, from: &Site, reference: &Reference, target: &Target) -> String {
        let (holder, rest) = match target.site.within(own) {
            Some(rest) => (piece, rest.to_owned()),
            None => self.holder_of(&target.site, piece),
        };
        if !self.seen.contains(&(holder, rest.clone())) {
            self.pending.push((holder, rest.clone()));
        }
        if holder == piece
            && !target.is_by_path
            && target.resource.within(own).is_some()
            && !reference.text.starts_with("iglu:")
        {
            return reference.text.clone();
        }
        let anchor = reference.text.split_once('#').map(|(_, fragment)| fragment).filter(|it| !it.starts_with('/'));
        let keeps_anchor = reference.keyword == "$dynamicRef" && self.by_site.get(&target.resource) == Some(&holder);
        let fragment = anchor.filter(|_| keeps_anchor).map_or_else(|| encode_fragment(&rest), str::to_owned);
        let has_inner_id = self.batch.resolver.resource(from).0.within(own).is_some_and(|rest| !rest.is_empty());
        if holder == piece && !has_inner_id {
            return format!("#{fragment}");
        }
        self.batch.pieces[piece].uses.push(holder);
        let path = names::relative(&self.batch.pieces[piece].path, &self.batch.pieces[holder].path);
        if fragment.is_empty() { path } else { format!("{path}#{fragment}") }
    }

    /// The piece that contains `site`, and the pointer to `site` within it. Adds a shared type if there is none.
    fn holder_of(&mut self, site: &Site, referrer: usize) -> (usize, String) {
        let ends = site.pointer.match_indices('/').map(|(at, _)| at).chain([site.pointer.len()]);
        let mut around =
            ends.rev().map(|end| (Site { source: site.source, pointer: site.pointer[..end].to_owned() }, end));
        match around.find_map(|(outer, end)| Some((*self.by_site.get(&outer)?, end))) {
            Some((holder, end)) => (holder, site.pointer[end..].to_owned()),
            None => {
                let cut = self.cut_for(site);
                (self.add_type(&cut, referrer), site.within(&cut).unwrap_or_default().to_owned())
            }
        }
    }

    /// Chooses what to extract as a shared type for `site`: the whole file if that is a schema, the enclosing named
    /// schema in an AsyncAPI document, or else only the target.
    fn cut_for(&self, site: &Site) -> Site {
        let root = &self.batch.sources[site.source].root;
        let is_whole = is_schema(root) && self.by_site.keys().all(|other| other.source != site.source);
        match is_whole {
            true => Site::root(site.source),
            false => super::asyncapi::named_schema(root, site).unwrap_or_else(|| site.clone()),
        }
    }

    fn add_type(&mut self, site: &Site, referrer: usize) -> usize {
        let source = &self.batch.sources[site.source];
        let file = stem(&source.name);
        let last = pointer::steps(site.pointer.strip_suffix("/schema").unwrap_or(&site.pointer)).last();
        let folder = super::asyncapi::title(&source.root).unwrap_or(file).replace('/', " ");
        let name = last.map_or_else(|| file.to_owned(), |last| format!("{folder}/{}", last.replace('/', " ")));
        let mut schema = self.batch.at(site).clone();
        if source.root.get("$schema").is_none() && schema.get("$schema").is_none() {
            schema.set_some("$schema", self.batch.pieces[referrer].schema.get("$schema").cloned());
        }
        if self.is_asyncapi {
            super::asyncapi::adapt(&mut schema, &source.root);
        }
        let piece = self.batch.add_type(&name, schema, Some(site.clone()));
        self.batch.pieces[piece].is_auxiliary = true;
        self.enrol(piece);
        piece
    }
}

/// Infers the draft of a schema without `$schema`, if it uses syntax that 2020-12 removed.
fn implied_dialect(schema: &mut Located) -> Option<&'static str> {
    let (mut is_draft_4, mut is_draft_7) = (false, false);
    each_schema(schema, "", &mut |schema, _| {
        let data = |keyword| schema.get(keyword).map(|value| &value.data);
        is_draft_4 |=
            ["exclusiveMinimum", "exclusiveMaximum"].into_iter().any(|it| matches!(data(it), Some(Data::Bool(_))));
        is_draft_7 |= matches!(data("items"), Some(Data::Array(_))) || data("dependencies").is_some();
    });
    is_draft_4.then_some(DRAFT_4).or(is_draft_7.then_some(DRAFT_7))
}

fn encode_fragment(pointer: &str) -> String {
    let mut fragment = EString::<Fragment>::new();
    fragment.encode_str::<Fragment>(pointer);
    fragment.into_string()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_a_fragment_cannot_hold_is_encoded() {
        assert_eq!(super::encode_fragment("/$defs/a b%#é~1?:@+"), "/$defs/a%20b%25%23%C3%A9~1?:@+");
    }
}
