//! A service file: `services/<id>.yaml`.

use std::ops::Deref;

use evolvent_schema::{Data, Located, Place};
use semver::VersionReq;

use super::reader::{Read, Reader};
use crate::Finding;

/// A program that writes or reads events. It dereferences to what its file declares.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Service {
    /// The file's name without its extension, such as `billing`.
    pub id: String,
    /// The file, relative to the registry.
    pub path: String,
    pub(crate) declaration: ServiceDeclaration,
}

impl Deref for Service {
    type Target = ServiceDeclaration;

    fn deref(&self) -> &ServiceDeclaration {
        &self.declaration
    }
}

record! {
    /// A program that writes or reads events.
    #[derive(Default)]
    pub struct ServiceDeclaration in "a service" {
        required {}
        optional {
            /// The display name.
            pub name: Option<String>,
            /// What it does, in Markdown.
            pub description: Option<String>,
            /// The team that runs it.
            pub owner: Option<String>,
            /// The events that it writes, each with a range of versions.
            #[cfg_attr(feature = "schemars", schemars(schema_with = "usages_schema"))]
            pub produces: Vec<Usage>,
            /// The events that it reads, each with a range of versions.
            #[cfg_attr(feature = "schemars", schemars(schema_with = "usages_schema"))]
            pub consumes: Vec<Usage>,
            /// How it reads the events that it consumes.
            pub reads: Reads,
        }
    }
}

words! {
    /// How a service treats an event of a later minor than it knows.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Reads {
        /// It accepts what a minor may add, as generated code does.
        #[default]
        Tolerant = "tolerant",
        /// It validates with a stock JSON Schema tool, against the oldest version in its range.
        Strict = "strict",
    }
}

#[cfg(feature = "schemars")]
fn usages_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
    schemars::json_schema!({
        "type": ["object", "array", "null"],
        "additionalProperties": {"type": ["string", "number", "null"]},
        "items": {"type": "string"},
    })
}

/// An event that a service writes or reads.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Usage {
    /// The event's id.
    pub event: String,
    /// The versions, in Cargo's requirement syntax. The default is `*`.
    pub range: VersionReq,
    /// The position of the id.
    pub place: Place,
}

impl Usage {
    fn new(event: &str, range: &str, place: Place, reader: &mut Reader<'_>) -> Option<Usage> {
        match VersionReq::parse(range) {
            Ok(range) => Some(Usage { event: event.to_owned(), range, place }),
            Err(cause) => {
                let finding = Finding::error("invalid-value", format!("`{range}` is not a range of versions: {cause}"));
                reader.refuse(place, finding.help("write it as in Cargo.toml: `^1.2`, or `'>=1.2, <3'`"))
            }
        }
    }
}

impl Read for Vec<Usage> {
    /// Either `{order.placed: ^1.0}`, or a list of `id` and `id@range`.
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Vec<Usage>> {
        let mut usages = Vec::new();
        match &value.data {
            Data::Object(entries) => {
                for entry in entries {
                    let range = match entry.value.data {
                        Data::Null => Some("*".to_owned()),
                        _ => String::read(&entry.value, reader),
                    };
                    usages.extend(range.and_then(|range| Usage::new(&entry.key, &range, entry.place, reader)));
                }
            }
            Data::Array(items) => {
                for item in items {
                    let Some(text) = String::read(item, reader) else { continue };
                    let (event, range) = text.split_once('@').unwrap_or((&text, "*"));
                    usages.extend(Usage::new(event, range, item.place, reader));
                }
            }
            _ => return reader.expected(value, "a mapping from event ids to ranges of versions"),
        }
        Some(usages)
    }
}
