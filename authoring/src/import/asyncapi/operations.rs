//! Which messages a document has, and who sends and receives them.

use evolvent_schema::{Located, pointer};

use super::references::follow;
use crate::import::batch::Batch;
use crate::import::detect::stem;
use crate::import::resolve::Site;
use crate::tree::Tree;

/// One use of a message in a document.
pub(super) struct Use {
    pub site: Site,
    /// The name for a message that has none.
    pub fallback_name: String,
    pub channel: Option<String>,
    /// `produces` or `consumes`, and the service if it is not the document's application.
    pub operation: Operation,
}

pub(super) fn uses(batch: &mut Batch, source: usize, is_version_2: bool) -> Vec<Use> {
    let root = Site::root(source);
    let mut finder = Finder { batch, found: Vec::new() };
    for (key, channel) in finder.members(&root, "channels") {
        finder.skip_transport(&channel, "channel");
        if is_version_2 { finder.channel_2(&key, &channel) } else { finder.channel_3(&channel, None) }
    }
    for (_, operation) in finder.members(&root, "operations") {
        finder.operation_3(&operation);
    }
    if finder.batch.at(&root).get("components").is_some() {
        for (key, message) in finder.members(&root.child("components"), "messages") {
            finder.add(message, &key, None, None);
        }
    }
    finder.found
}

struct Finder<'b> {
    batch: &'b mut Batch,
    found: Vec<Use>,
}

type Operation = Option<(&'static str, Option<String>)>;

impl Finder<'_> {
    /// The member `key` of the object at `site`, with references followed.
    fn member(&mut self, site: &Site, key: &str) -> Option<Site> {
        self.batch.at(site).get(key)?;
        follow(self.batch, site.child(key))
    }

    fn members(&mut self, site: &Site, key: &str) -> Vec<(String, Site)> {
        let Some(map) = self.member(site, key) else { return Vec::new() };
        let keys: Vec<String> = self.batch.at(&map).entries().iter().map(|entry| entry.key.clone()).collect();
        keys.into_iter().filter_map(|key| self.member(&map, &key).map(|site| (key, site))).collect()
    }

    fn items(&mut self, site: &Site, key: &str) -> Vec<Site> {
        let count = self.batch.at(site).list_of(key).len();
        (0..count).filter_map(|index| follow(self.batch, site.child(key).child(&index.to_string()))).collect()
    }

    fn add(&mut self, site: Site, otherwise: &str, channel: Option<String>, operation: Operation) {
        let steps: Vec<String> = pointer::steps(&site.pointer).collect();
        let fallback_name = match steps.as_slice() {
            [] => stem(&self.batch.sources[site.source].name).rsplit('/').next().unwrap_or(otherwise),
            [key] => key,
            // Converters from 2.x generate keys such as `publish.message`, which make poor names.
            [.., map, key] if map == "messages" && !key.split('.').any(|word| word == "message") => key,
            _ => otherwise,
        };
        self.found.push(Use { fallback_name: fallback_name.to_owned(), site, channel, operation });
    }

    fn skip_transport(&mut self, site: &Site, owner: &str) {
        let parts = ["bindings", "security"].map(|key| self.batch.at(site).entry(key).map(|entry| (key, entry.place)));
        for (key, place) in parts.into_iter().flatten() {
            self.batch.not_carried(
                place,
                format!("this {owner}'s `{key}` was not carried over: a contract says nothing about transport"),
            );
        }
    }

    /// In 2.x operations are named from the client's side: `subscribe` means that the application sends.
    fn channel_2(&mut self, address: &str, channel: &Site) {
        for (key, side) in [("subscribe", "produces"), ("publish", "consumes")] {
            let Some(operation) = self.member(channel, key) else { continue };
            self.skip_transport(&operation, "operation");
            let Some(message) = self.member(&operation, "message") else { continue };
            let has_choices = self.batch.at(&message).get("oneOf").is_some();
            let choices = if has_choices { self.items(&message, "oneOf") } else { vec![message] };
            for (index, choice) in choices.into_iter().enumerate() {
                let name = if has_choices { format!("{}.{}", plain(address), index + 1) } else { plain(address) };
                self.add(choice, &name, Some(address.to_owned()), Some((side, None)));
            }
        }
    }

    fn channel_3(&mut self, channel: &Site, operation: Operation) {
        let address = self.batch.at(channel).text_of("address").map(str::to_owned);
        let name = address.clone().or_else(|| pointer::steps(&channel.pointer).last()).unwrap_or_default();
        for (_, message) in self.members(channel, "messages") {
            self.add(message, &plain(&name), address.clone(), operation.clone());
        }
    }

    fn operation_3(&mut self, operation: &Site) {
        self.skip_transport(operation, "operation");
        let declared: &Located = self.batch.at(operation);
        let service = declared.text_of("x-service").map(str::to_owned);
        let (side, reply_side) = match declared.text_of("action") {
            Some("send") => ("produces", "consumes"),
            Some("receive") => ("consumes", "produces"),
            _ => {
                return self.batch.not_carried(
                    declared.place,
                    "this operation's `action` is neither `send` nor `receive`, so it was skipped",
                );
            }
        };
        self.exchange(operation, Some((side, service.clone())));
        if let Some(reply) = self.member(operation, "reply") {
            self.exchange(&reply, Some((reply_side, service)));
        }
    }

    /// Adds the messages that an operation or a reply lists, or else all messages of its channel.
    fn exchange(&mut self, site: &Site, operation: Operation) {
        if self.batch.at(site).get("messages").is_some() {
            for message in self.items(site, "messages") {
                self.add(message, "message", None, operation.clone());
            }
        } else if let Some(channel) = self.member(site, "channel") {
            self.channel_3(&channel, operation);
        }
    }
}

/// An address without its parameters, joined with dots: `users/{id}/signed-up` becomes `users.signed-up`.
fn plain(address: &str) -> String {
    address.split(['/', '.']).filter(|step| !step.starts_with('{')).collect::<Vec<_>>().join(".")
}
