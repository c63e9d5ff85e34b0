//! Converts an AsyncAPI message to a contract.

use std::collections::{BTreeSet, HashMap};

use evolvent_schema::Located;
use semver::Version;

use super::payload;
use super::references::follow;
use crate::constants::CONTRACT_KEY;
use crate::import::batch::{Batch, Head};
use crate::import::metadata::{deprecate, exported_head, lift_prose};
use crate::import::resolve::Site;
use crate::names;
use crate::tree::{Tree, empty, list, text};

const VERSION_KEYS: [&str; 2] = ["x-version", "x-eventcatalog-message-version"];
/// The message keys that describe the envelope, which a contract does not cover.
const ENVELOPE_KEYS: [&str; 3] = ["headers", "correlationId", "bindings"];

pub(super) struct Message {
    pub head: Head,
    pub has_own_version: bool,
    pub is_sent: bool,
    pub channels: BTreeSet<String>,
    site: Site,
    /// The message with its traits applied.
    declared: Located,
}

impl Message {
    pub fn read(
        batch: &mut Batch,
        site: &Site,
        fallback_name: &str,
        document: &Located,
        default_version: &Version,
    ) -> Option<Message> {
        let mut declared = with_traits(batch, site, batch.sources.spelling(document.get("asyncapi")?).starts_with('2'));
        if declared.get("contentType").is_none() {
            declared.set_some("contentType", document.get("defaultContentType").cloned());
        }
        let (head, has_own_version) = match declared.get(CONTRACT_KEY).filter(|keys| keys.get("id").is_some()) {
            Some(keys) => (exported_head(batch, keys.clone(), &mut empty())?, true),
            None => {
                let name = declared.text_of("name").or(declared.text_of("messageId")).unwrap_or(fallback_name);
                let (name, in_name) = names::split_version(name);
                let own = VERSION_KEYS
                    .iter()
                    .find_map(|key| names::version(batch.sources.spelling(declared.get(key)?)))
                    .or(in_name);
                let version = own.clone().unwrap_or_else(|| default_version.clone());
                (Head::new(batch.id_for(name, declared.place)?, version), own.is_some())
            }
        };
        Some(Message { head, has_own_version, is_sent: false, channels: BTreeSet::new(), site: site.clone(), declared })
    }

    /// Adds the contract to the batch and returns its piece's index, or `None` if the payload's format is unsupported.
    pub fn add_to(self, batch: &mut Batch, references: &HashMap<Site, usize>) -> Option<usize> {
        let Message { mut head, site, declared, channels, .. } = self;
        let (mut schema, from) = payload::cut(batch, &site, &declared, references, &head.id)?;
        describe(&mut head, &declared);
        let is_ours = declared.get(CONTRACT_KEY).is_some();
        if !is_ours {
            head = lift_prose(head, &mut schema);
            head.keys.set_some("x-channels", (!channels.is_empty()).then(|| list(channels.into_iter().map(text))));
        }
        for entry in ENVELOPE_KEYS.iter().filter_map(|key| declared.entry(key)) {
            batch.not_carried(
                entry.place,
                format!("`{}` of {} was not carried over: a contract holds only the payload", entry.key, head.id),
            );
        }
        if let Some(kind) =
            declared.get("contentType").filter(|kind| kind.as_str().is_some_and(|kind| !kind.contains("json")))
        {
            batch.not_carried(
                kind.place,
                format!("the content type of {} was not carried over: payloads are JSON", head.id),
            );
        }
        let piece = batch.add_contract(head, schema, from);
        batch.pieces[piece].place = declared.place;
        Some(piece)
    }
}

/// Applies the message's traits. In 2.x a trait overrides the message's keys; in 3.x it only supplies missing ones.
fn with_traits(batch: &mut Batch, site: &Site, is_version_2: bool) -> Located {
    let own = batch.at(site).clone();
    let mut merged = own.clone();
    for index in 0..own.list_of("traits").len() {
        let Some(found) = follow(batch, site.child("traits").child(&index.to_string())) else { continue };
        for entry in batch.at(&found).entries().iter().filter(|entry| is_version_2 || own.get(&entry.key).is_none()) {
            merged.remove(&entry.key);
            if let evolvent_schema::Data::Object(entries) = &mut merged.data {
                entries.push(entry.clone());
            }
        }
    }
    merged
}

fn describe(head: &mut Head, message: &Located) {
    head.keys.set_some("name", message.text_of("title").map(text));
    let mut prose: Vec<&str> = ["summary", "description"].iter().filter_map(|key| message.text_of(key)).collect();
    prose.dedup();
    let link = message.pointer("/externalDocs/url").and_then(Located::as_str).map(|url| format!("See <{url}>."));
    prose.extend(link.as_deref());
    head.keys.set_some("description", (!prose.is_empty()).then(|| text(prose.join("\n\n"))));
    let tags: Vec<Located> = message.list_of("tags").iter().filter_map(|tag| tag.get("name").cloned()).collect();
    head.keys.set_some("x-tags", (!tags.is_empty()).then(|| list(tags)));
    for example in message.list_of("examples").iter().filter_map(|example| example.get("payload")) {
        head.keys.push("examples", example.clone());
    }
    for entry in message.entries().iter().filter(|it| it.key.starts_with("x-") && !it.key.starts_with(CONTRACT_KEY)) {
        head.keys.set_some(&entry.key, (!VERSION_KEYS.contains(&entry.key.as_str())).then(|| entry.value.clone()));
    }
    if message.is_set("deprecated") && head.keys.get("deprecation").is_none() {
        deprecate(head, "The imported message is marked as deprecated.");
    }
}
