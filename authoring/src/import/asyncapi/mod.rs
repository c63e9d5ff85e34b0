//! AsyncAPI 2 and 3: messages become contracts, and each document's application a service.

mod message;
mod operations;
mod payload;
mod references;

use std::collections::{HashMap, HashSet};

use evolvent_registry::Finding;
use evolvent_schema::{Located, pointer};
use semver::Version;

use super::batch::Batch;
use super::detect::stem;
use super::resolve::Site;
use crate::constants::LEFT_OUT;
use crate::names;
use crate::tree::{Tree, is_object};
use message::Message;
use operations::Use;

pub(super) use payload::adapt;

/// The parts of a document that describe transport, which contracts do not cover.
const TRANSPORT: [&str; 3] = ["/servers", "/components/securitySchemes", "/components/parameters"];

pub(super) fn read(batch: &mut Batch) {
    let mut messages: Vec<Message> = Vec::new();
    let mut uses = Vec::new();
    for source in batch.sources.listed() {
        // A file without an `asyncapi` key is only used as the target of references.
        let Some(version) = batch.sources[source].root.get("asyncapi").cloned() else { continue };
        match batch.sources.spelling(&version).split('.').next() {
            Some("2") => uses.extend(read_document(batch, source, true, &mut messages)),
            Some("3") => uses.extend(read_document(batch, source, false, &mut messages)),
            _ => batch.report(version.place, Finding::error(LEFT_OUT, "only AsyncAPI 2.x and 3.x can be imported")),
        }
    }
    settle_versions(&mut messages);
    let shared = references::count_references(batch);
    let pieces: Vec<Option<usize>> = messages.into_iter().map(|message| message.add_to(batch, &shared)).collect();
    name_unused_schemas(batch, &shared);
    for (service, side, message) in uses {
        batch.services.entry(service).or_default().usages.extend(pieces[message].map(|piece| (side, piece)));
    }
}

fn name_unused_schemas(batch: &mut Batch, references: &HashMap<Site, usize>) {
    let used: HashSet<Site> =
        references.keys().filter_map(|site| named_schema(&batch.sources[site.source].root, site)).collect();
    for source in batch.sources.listed() {
        let (root, all) = (&batch.sources[source].root, Site::root(source).child("components").child("schemas"));
        let entries = root.get("asyncapi").and(root.pointer(&all.pointer)).map_or(&[][..], Located::entries);
        let is_used =
            |site: Site| references.contains_key(&site) || used.contains(&site.child("schema")) || used.contains(&site);
        let unused: Vec<_> =
            entries.iter().filter(|it| !is_used(all.child(&it.key))).map(|it| (it.place, it.key.clone())).collect();
        for (place, name) in unused {
            batch.not_carried(place, format!("nothing refers to the schema `{name}`, so it was not imported"));
        }
    }
}

/// Adds the document's messages. Returns each use of one as (service id, `produces` or `consumes`, message index).
fn read_document(
    batch: &mut Batch,
    source: usize,
    is_version_2: bool,
    messages: &mut Vec<Message>,
) -> Vec<(String, &'static str, usize)> {
    let root = batch.sources[source].root.clone();
    for at in TRANSPORT {
        let Some(part) = root.pointer(at).filter(|part| !part.entries().is_empty()) else { continue };
        let name = at.rsplit('/').next().unwrap_or_default();
        batch
            .not_carried(part.place, format!("`{name}` was not carried over: a contract says nothing about transport"));
    }
    let stated = root.pointer("/info/version").and_then(|version| names::version(batch.sources.spelling(version)));
    let default_version = stated.unwrap_or(Version::new(1, 0, 0));
    let mut known: HashMap<Site, Option<usize>> = HashMap::new();
    let mut joined = Vec::new();
    for Use { site, fallback_name, channel, operation } in operations::uses(batch, source, is_version_2) {
        let index = *known.entry(site).or_insert_with_key(|site| {
            messages.push(Message::read(batch, site, &fallback_name, &root, &default_version)?);
            Some(messages.len() - 1)
        });
        let Some(index) = index else { continue };
        messages[index].channels.extend(channel);
        if let Some((side, service)) = operation {
            messages[index].is_sent |= side == "produces";
            joined.push((add_service(batch, source, service), side, index));
        }
    }
    joined
}

/// Adds the service that an operation names in `x-service`, or else the document's application. Returns its id.
fn add_service(batch: &mut Batch, source: usize, named: Option<String>) -> String {
    let document = &batch.sources[source];
    let described = match &named {
        Some(id) => document.root.get("x-services").and_then(|all| all.get(id)),
        None => document.root.get("info"),
    };
    let name = named.as_deref().or(title(&document.root)).unwrap_or(stem(&document.name));
    let id =
        names::slug(name).map_or("service".to_owned(), |id| if named.is_some() { id } else { id.replace('_', "-") });
    let prose = |at: &[&str]| at.iter().find_map(|at| described?.pointer(at)?.as_str()).map(str::to_owned);
    let service = batch.services.entry(id.clone()).or_default();
    service.name = prose(&["/title", "/name"]);
    service.description = prose(&["/description"]);
    service.owner = prose(&["/owner", "/contact/name"]);
    id
}

/// A receiving application's version is unrelated to the event's, so a received message takes the sender's version.
fn settle_versions(messages: &mut [Message]) {
    let mut versions: HashMap<String, Version> = HashMap::new();
    let senders = messages.iter().filter(|message| message.is_sent);
    for message in senders.chain(messages.iter()) {
        versions.entry(message.head.id.clone()).or_insert_with(|| message.head.version.clone());
    }
    for message in messages.iter_mut().filter(|message| !message.is_sent) {
        message.head.yields = true;
        if !message.has_own_version {
            message.head.version = versions[&message.head.id].clone();
        }
    }
}

/// The title of an AsyncAPI document.
pub(super) fn title(root: &Located) -> Option<&str> {
    root.get("asyncapi").and(root.pointer("/info/title"))?.as_str()
}

/// The entry of `components.schemas` that contains `site`.
pub(super) fn named_schema(root: &Located, site: &Site) -> Option<Site> {
    let name = pointer::steps(site.pointer.strip_prefix("/components/schemas")?).next()?;
    let named = Site::root(site.source).child("components").child("schemas").child(&name);
    let entry = root.pointer(&named.pointer).filter(|entry| is_object(entry))?;
    let is_wrapped = entry.text_of("schemaFormat").is_some() && site.within(&named.child("schema")).is_some();
    Some(if is_wrapped { named.child("schema") } else { named })
}
