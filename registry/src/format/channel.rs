//! A contract's `channels`, and a channel file: `channels/<name>.yaml`.

use std::ops::Deref;

use evolvent_schema::{Data, Located};

use super::reader::{Read, Reader};
use crate::{Finding, Standard};

/// A topic or subject that has a file. It dereferences to what the file declares.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Channel {
    /// The path without `channels/` and the extension, as contracts spell it.
    pub name: String,
    /// The file, relative to the registry.
    pub path: String,
    pub(crate) declaration: ChannelDeclaration,
}

impl Deref for Channel {
    type Target = ChannelDeclaration;

    fn deref(&self) -> &ChannelDeclaration {
        &self.declaration
    }
}

record! {
    /// A topic or subject that carries events.
    #[derive(Default)]
    pub struct ChannelDeclaration in "a channel" {
        required {}
        optional {
            /// The transport, such as `kafka` or `nats`.
            pub protocol: Option<String>,
            /// The standard that its messages follow.
            #[cfg_attr(feature = "schemars", schemars(schema_with = "envelope_schema"))]
            pub envelope: Option<Standard>,
            /// What it carries, in Markdown.
            pub description: Option<String>,
        }
    }
}

#[cfg(feature = "schemars")]
fn envelope_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
    let names: Vec<Option<&str>> = Standard::ALL.iter().map(|it| Some(it.name())).chain([None]).collect();
    schemars::json_schema!({"enum": names})
}

#[cfg(feature = "schemars")]
pub(super) fn names_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
    schemars::json_schema!({
        "type": ["array", "null"],
        "items": {"type": ["string", "number", "boolean"], "pattern": r"^\S+$"},
        "uniqueItems": true,
    })
}

/// The channels of one version, each once, the default first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ChannelNames(Vec<String>);

impl Deref for ChannelNames {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.0
    }
}

impl ChannelNames {
    /// Appends those of `other` that are missing.
    pub(crate) fn append_missing(&mut self, other: &ChannelNames) {
        let missing: Vec<String> = other.0.iter().filter(|name| !self.0.contains(name)).cloned().collect();
        self.0.extend(missing);
    }

    /// Describes each way in which these leave a consumer of the `earlier` ones without its events.
    pub(crate) fn breaks(&self, earlier: &ChannelNames) -> Vec<String> {
        let dropped = earlier.iter().filter(|name| !self.contains(name));
        let dropped = dropped.map(|name| format!("the channel `{name}` was dropped"));
        let moved = earlier.first().zip(self.first()).filter(|(was, is)| was != is && self.contains(was));
        dropped.chain(moved.map(|(was, is)| format!("the default channel was `{was}`, and is now `{is}`"))).collect()
    }
}

impl Read for ChannelNames {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<ChannelNames> {
        let Data::Array(items) = &value.data else { return reader.expected(value, "a list") };
        let names = Vec::<String>::read(value, reader)?;
        for (index, (name, item)) in names.iter().zip(items).enumerate() {
            let message = if name.is_empty() || name.contains(|char: char| char.is_whitespace() || char.is_control()) {
                format!("{name:?} cannot name a channel: a name is not empty, and has no space or control character")
            } else if names[..index].contains(name) {
                format!("the channel `{name}` is listed twice")
            } else {
                continue;
            };
            return reader.refuse(item.place, Finding::error("invalid-value", message));
        }
        Some(ChannelNames(names))
    }
}
