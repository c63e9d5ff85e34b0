//! A contract file: `events/<id>/<version>.yaml`.

use evolvent_schema::Located;
pub use evolvent_standards::Status;
use semver::Version;
use serde_json::Value;

use super::channel::ChannelNames;
use super::reader::{Read, Reader};

record! {
    /// One version of an event.
    pub struct Declaration in "a contract" {
        required {
            /// The event's name in every version, such as `order.placed`. It is also the folder's name.
            pub id: String,
            /// Three numbers, such as `1.2.0`. It is also the file's name.
            #[cfg_attr(feature = "schemars", schemars(with = "String", pattern(r"^[0-9]+\.[0-9]+\.[0-9]+$")))]
            pub version: Version,
            /// The JSON Schema of the event's data: 2020-12, unless `$schema` says otherwise.
            #[cfg_attr(feature = "schemars", schemars(with = "schemars::Schema"))]
            payload: Lowered,
        }
        optional {
            /// The display name, such as `Order Placed`.
            pub name: Option<String>,
            /// The version's lifecycle status.
            pub status: Status,
            /// What happened, in Markdown.
            pub description: Option<String>,
            /// The team that owns the event.
            pub owner: Option<String>,
            /// The event's domain, category, severity and scope.
            pub classification: Classification,
            /// Why the version is deprecated, and what replaces it.
            pub deprecation: Option<Deprecation>,
            /// Why the version is withdrawn. It binds no later version, and is generated only if it is pinned.
            pub yanked: Option<String>,
            /// The compatibility policy from this version on. It overrides the registry's.
            pub policy: Option<Policy>,
            /// Whether `backward`, `forward` and `full` compare with all earlier versions of the major.
            pub transitive: Option<bool>,
            /// Describes a change of meaning that the schema does not show. Such a change needs a new major.
            pub meaning_changed: Option<String>,
            /// Findings that are accepted, each with its reason.
            pub waivers: Vec<Waiver>,
            /// A JSON pointer to the member that gives the subject.
            pub subject: Option<String>,
            /// A JSON pointer to the member that gives the partition key.
            pub partition_key: Option<String>,
            /// A JSON pointer to the member that gives the ordering key.
            pub ordering_key: Option<String>,
            /// The topics or subjects that carry the event. The first is the default.
            #[cfg_attr(feature = "schemars", schemars(schema_with = "super::channel::names_schema"))]
            pub channels: ChannelNames,
            /// Overrides the event's type name in each standard.
            pub wire: WireNames,
            /// The OTC type that the payload has, as `id@version`.
            pub payload_type: Option<String>,
            /// Overrides the name of the generated Rust type, which otherwise comes from the id.
            pub rust_name: Option<String>,
            /// Events that the payload's schema accepts.
            pub examples: Vec<Value>,
        }
    }
}

/// A placeholder for the payload, which `evolvent-schema` reads separately.
#[derive(Clone, Debug, PartialEq)]
struct Lowered;

impl Read for Lowered {
    fn read(_: &Located, _: &mut Reader<'_>) -> Option<Lowered> {
        Some(Lowered)
    }
}

impl Read for Status {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Status> {
        reader.word(value, &Status::ALL.map(Status::name)).map(|index| Status::ALL[index])
    }
}

words! {
    /// Which changes a version may make within its major.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Policy {
        /// The version number must match the size of the change, and programs built from different minors can read each
        /// other's events.
        #[default]
        Semver = "semver",
        /// The new schema accepts every event that an old producer can write.
        Backward = "backward",
        /// The old schema accepts every event that a new producer can write.
        Forward = "forward",
        /// Both backward and forward.
        Full = "full",
        /// Like `semver`, but accepting more values also needs a major.
        Cdevents = "cdevents",
        /// Any change.
        None = "none",
    }
}

record! {
    /// An event's classification, as OEC defines it.
    #[derive(Default)]
    pub struct Classification in "a classification" {
        required {}
        optional {
            /// The business area: the first part of the id.
            pub domain: Option<String>,
            /// The lifecycle stage of the event's subject.
            pub lifecycle: Option<String>,
            /// A free-form category.
            pub category: Option<String>,
            /// `debug`, `info`, `warn`, `error` or `critical`.
            pub severity: Option<String>,
            /// `public`, `internal` or `private`.
            pub scope: Option<String>,
        }
    }
}

record! {
    /// Why a version is deprecated.
    pub struct Deprecation in "a deprecation" {
        required {
            /// What its users need to know.
            pub notice: String,
        }
        optional {
            /// The replacement: a version of this event, another event's id, or `id@version`.
            pub successor: Option<String>,
            /// The day on which the version is to be removed, such as `2031-06-30`.
            pub sunset: Option<String>,
        }
    }
}

impl Deprecation {
    /// The notice, followed by the sunset if there is one.
    pub fn text(&self) -> String {
        let sunset = self.sunset.as_ref().map(|day| format!(" (sunset: {day})"));
        format!("{}{}", self.notice.trim(), sunset.unwrap_or_default())
    }
}

record! {
    /// Accepts one finding about this version.
    pub struct Waiver in "a waiver" {
        required {
            /// The finding's rule.
            pub rule: String,
            /// Why the finding is acceptable.
            pub reason: String,
        }
        optional {
            /// The finding's JSON pointer into the payload. The default is the payload's root.
            pub path: String,
            /// Limits the waiver to the comparison with this earlier version. By default it applies to all.
            #[cfg_attr(feature = "schemars", schemars(with = "Option<String>"))]
            pub against: Option<Version>,
        }
    }
}

record! {
    /// An event's type in each standard, without its version.
    #[derive(Default)]
    pub struct WireNames in "`wire`" {
        required {}
        optional {
            /// CloudEvents' `type`.
            pub cloudevents: Option<String>,
            /// OEP-41's `type`.
            pub oep41: Option<String>,
            /// OEC's `id`.
            pub oec: Option<String>,
            /// CDEvents' `context.type`.
            pub cdevents: Option<String>,
            /// MEGA's `event.name`.
            pub mega: Option<String>,
        }
    }
}
