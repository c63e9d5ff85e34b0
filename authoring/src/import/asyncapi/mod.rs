//! AsyncAPI 2 and 3: messages become contracts, and each document's application a service.

mod message;
mod operations;
mod payload;

use std::collections::{HashMap, HashSet};

use evolvent_schema::{Located, pointer};
use semver::Version;

use super::batch::Batch;
use super::json_schema::stem;
use super::resolve::Site;
use crate::tree::{Tree, is_object};
use crate::{LEFT_OUT, names};
use evolvent_registry::Finding;
use message::Message;
use operations::Use;
pub(super) use payload::adapt;

/// How many references may lead to one another.
const LONGEST_CHAIN: usize = 64;
/// The parts of a document that are about transport, on which a contract is silent.
const TRANSPORT: [&str; 3] = ["/servers", "/components/securitySchemes", "/components/parameters"];

pub(super) fn read(batch: &mut Batch) {
    let mut messages: Vec<Message> = Vec::new();
    let mut uses = Vec::new();
    for source in batch.sources.listed() {
        // The other files of a folder are there for references to name.
        let Some(version) = batch.sources[source].root.get("asyncapi").cloned() else { continue };
        match batch.sources.spelling(&version).split('.').next() {
            Some(major @ ("2" | "3")) => {
                let is_version_2 = major == "2";
                uses.extend(read_document(batch, source, is_version_2, &mut messages));
            }
            _ => batch.report(version.place, Finding::error(LEFT_OUT, "only AsyncAPI 2.x and 3.x can be imported")),
        }
    }
    settle_versions(&mut messages);
    let shared = payload::count_references(batch);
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

/// Adds the document's messages, and gives each service, side and message that its operations join.
fn read_document(
    batch: &mut Batch,
    source: usize,
    is_version_2: bool,
    messages: &mut Vec<Message>,
) -> Vec<(String, &'static str, usize)> {
    let root = batch.sources[source].root.clone();
    for part in TRANSPORT
        .iter()
        .filter_map(|at| root.pointer(at).map(|part| (at, part)))
        .filter(|it| !it.1.entries().is_empty())
    {
        let name = part.0.rsplit('/').next().unwrap_or_default();
        batch.not_carried(
            part.1.place,
            format!("`{name}` was not carried over: a contract says nothing about transport"),
        );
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

/// Gives the id of the service that an operation names with `x-service`, or else of the document's application.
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

/// A receiver's own version says nothing about an event, so its message takes the sender's.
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

/// The end of the chain of references that starts at `site`. A broken one is reported.
fn follow(batch: &mut Batch, mut site: Site) -> Option<Site> {
    for _ in 0..LONGEST_CHAIN {
        let Some(reference) = batch.at(&site).get("$ref").cloned() else { return Some(site) };
        let target = reference.as_str().and_then(|text| batch.resolver.resolve(&mut batch.sources, &site, text));
        let Some(target) = target else {
            let finding =
                Finding::error("dangling-ref", format!("`{}` refers to nothing", batch.sources.spelling(&reference)));
            batch.report(
                reference.place,
                finding.help("nothing is fetched: a reference names a local file, or a place in one"),
            );
            return None;
        };
        site = target.site;
    }
    batch.report(batch.at(&site).place, Finding::error("ref-cycle", "these references lead only to one another"));
    None
}

/// The title of an AsyncAPI document.
pub(super) fn title(root: &Located) -> Option<&str> {
    root.get("asyncapi").and(root.pointer("/info/title"))?.as_str()
}

/// The entry of `components.schemas` that a site lies in.
pub(super) fn named_schema(root: &Located, site: &Site) -> Option<Site> {
    let name = pointer::steps(site.pointer.strip_prefix("/components/schemas")?).next()?;
    let named = Site::root(site.source).child("components").child("schemas").child(&name);
    let entry = root.pointer(&named.pointer).filter(|entry| is_object(entry))?;
    let is_wrapped = entry.text_of("schemaFormat").is_some() && site.within(&named.child("schema")).is_some();
    Some(if is_wrapped { named.child("schema") } else { named })
}
