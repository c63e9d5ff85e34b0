//! An event's attributes, in one form for all five formats.

use std::borrow::Cow;
use std::str::FromStr;

use serde_json::Value;

use super::forward::Original;
use super::members::{Members, Section};
use super::{Format, Warning};
use crate::json::Json;
use crate::{Descriptor, Timestamp, WireVersion};

/// An event's attributes, in one form for all five formats.
///
/// Start from [`Metadata::new`] or [`Metadata::default`] and set what applies. A format refuses to write an event that
/// lacks a value which it requires. No value is invented.
///
/// Metadata that was read also keeps the values that have no field here, so writing it in the same format loses
/// nothing. [`member`](Metadata::member) reads those.
///
/// # Example
///
/// ```
/// use evolvent::envelope::{Format, RawEvent};
///
/// let body = r#"{"specversion": "1.0", "id": "e1", "source": "/shop", "type": "order.placed.v1",
///                "dataschema": "urn:shop:order", "attempt": 3}"#;
/// let metadata = RawEvent::decode(body)?.metadata;
/// assert_eq!((metadata.type_name(), metadata.version().major), (Some("order.placed"), Some(1)));
/// assert_eq!(metadata.extension_as::<u32>("attempt"), Some(3));
/// assert_eq!(metadata.member(Format::CloudEvents, "/dataschema"), Some("urn:shop:order".into()));
/// # Ok::<(), evolvent::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Metadata {
    /// Identifies this one event, together with the source.
    pub id: Option<String>,
    /// Who sent it.
    pub source: Option<String>,
    /// When it happened.
    pub time: Option<Timestamp>,
    /// What it is about. If unset, the member that the contract names is written.
    pub subject: Option<String>,
    /// Shared by all events of one flow.
    pub correlation_id: Option<String>,
    /// The id of the event or command that caused it.
    pub causation_id: Option<String>,
    /// The W3C trace parent of the trace in which it began.
    pub traceparent: Option<String>,
    /// The W3C trace state, only with a trace parent.
    pub tracestate: Option<String>,
    pub(super) content_type: Option<Cow<'static, str>>,
    pub(super) members: Members,
    pub(super) origin: Option<Origin>,
    pub(super) warnings: Vec<Warning>,
}

/// The extension that holds the occurrence id. Every format allows this name.
pub(super) const OCCURRENCE_ID: &str = "occurrenceid";

/// The format and the type of a message that was read.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Origin {
    pub format: Format,
    pub wire_type: String,
    /// How much of `wire_type` comes before its version.
    pub name_len: usize,
    pub version: WireVersion,
    pub implied: Implied,
    pub payload: Original,
}

/// The values that the message omitted. Writing it back omits them too.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Implied {
    pub version: bool,
    pub data: bool,
    pub traceparent: bool,
}

impl Origin {
    pub fn new(format: Format, wire_type: String, name_len: usize, version: WireVersion) -> Origin {
        Origin { format, wire_type, name_len, version, implied: Implied::default(), payload: Original::default() }
    }

    pub fn name(&self) -> &str {
        &self.wire_type[..self.name_len]
    }
}

impl Metadata {
    /// Metadata with an id, a source and a time, which is enough for most formats.
    pub fn new(id: impl Into<String>, source: impl Into<String>, time: Timestamp) -> Metadata {
        Metadata { id: Some(id.into()), source: Some(source.into()), time: Some(time), ..Metadata::default() }
    }

    /// Identifies what happened, together with the source. Drop duplicates by it.
    ///
    /// The two messages of a [dual write](super::Producer::dual_write) share it, as the extension `occurrenceid`. For
    /// any other message it is the [`id`](Metadata::id).
    pub fn occurrence_id(&self) -> Option<Cow<'_, str>> {
        let shared = self.members.get(Section::Extensions, OCCURRENCE_ID).and_then(Json::as_str);
        shared.filter(|id| !id.is_empty()).or_else(|| self.id.as_deref().map(Cow::Borrowed))
    }

    /// The format that the event was read from.
    pub fn format(&self) -> Option<Format> {
        self.origin.as_ref().map(|origin| origin.format)
    }

    /// The type as it was read, such as `order.placed.v1`.
    pub fn wire_type(&self) -> Option<&str> {
        self.origin.as_ref().map(|origin| &*origin.wire_type)
    }

    /// The type as it was read, without its version.
    pub fn type_name(&self) -> Option<&str> {
        self.origin.as_ref().map(Origin::name)
    }

    /// As much of the writer's version as the envelope carried.
    pub fn version(&self) -> WireVersion {
        self.origin.as_ref().map(|origin| origin.version).unwrap_or_default()
    }

    /// The ways in which the message departs from its standard that did not stop it from being read.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// CloudEvents' `datacontenttype`.
    pub fn content_type(&self) -> Option<&str> {
        self.content_type.as_deref()
    }

    /// Sets CloudEvents' `datacontenttype`, which is `application/json` for JSON data otherwise.
    pub fn set_content_type(&mut self, content_type: impl Into<String>) {
        self.content_type = Some(Cow::Owned(content_type.into()));
    }

    /// An extension's value. CloudEvents' binary modes turn every one into a string.
    pub fn extension(&self, name: &str) -> Option<Value> {
        self.members.get(Section::Extensions, name)?.to_value()
    }

    /// A string, number or boolean extension, parsed from its text, so that `5` and `"5"` read alike.
    pub fn extension_as<T: FromStr>(&self, name: &str) -> Option<T> {
        self.members.get(Section::Extensions, name)?.as_scalar()?.parse().ok()
    }

    /// The names of the extensions, in the order that they were read or set.
    pub fn extension_names(&self) -> impl Iterator<Item = &str> {
        self.members.of(Section::Extensions).map(|(name, _)| name)
    }

    /// Sets an extension, or removes it if `value` is null. Each format checks it on writing.
    pub fn set_extension(&mut self, name: &str, value: impl Into<Value>) {
        match value.into() {
            Value::Null => self.members.remove(Section::Extensions, name),
            value => self.members.set(Section::Extensions, name, Json::known(&value.to_string())),
        }
    }

    /// A value that only `format` has, by its JSON pointer in that format's document: CloudEvents'
    /// `/dataschema`, OEC's `/classification/severity`, CDEvents' `/context/schemaUri`, MEGA's
    /// `/object/current`, or any member that the standard does not know.
    pub fn member(&self, format: Format, pointer: &str) -> Option<Value> {
        self.members.at(format, pointer)?.to_value()
    }

    /// The names that the type may have in a contract, in the order to try them.
    pub(super) fn names(&self) -> impl Iterator<Item = (Format, Cow<'_, str>)> {
        (0..2).map_while(|attempt| {
            let origin = self.origin.as_ref()?;
            let name = origin.name();
            match (attempt, origin.format) {
                (0, format) => Some((format, name.into())),
                // On the wire, a CloudEvent and an OEP-41 event can look the same.
                (_, Format::CloudEvents) => Some((Format::Oep41, name.into())),
                (_, Format::Oep41) => Some((Format::CloudEvents, name.into())),
                (_, Format::Mega) => {
                    let domain = self.members.get(Section::MegaEvent, "domain")?.as_str()?;
                    Some((Format::Mega, format!("{domain}.{name}").into()))
                }
                _ => None,
            }
        })
    }

    /// Whether the message that was read has the contract's type, at any version.
    pub(super) fn is_of(&self, contract: &Descriptor<'_>) -> bool {
        self.names().any(|(format, name)| format.type_name(contract) == name)
    }
}

impl AsRef<Metadata> for Metadata {
    fn as_ref(&self) -> &Metadata {
        self
    }
}
