//! A contract file: `events/<id>/<version>.yaml`.

use evolvent_schema::Located;
use semver::Version;
use serde_json::Value;

use super::{Read, Reader};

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
            /// The title for people, such as `Order Placed`.
            pub name: Option<String>,
            /// Where the version stands in its life.
            pub status: Status,
            /// What happened, in Markdown.
            pub description: Option<String>,
            /// The team that answers for the event.
            pub owner: Option<String>,
            /// How the event is filed.
            pub classification: Classification,
            /// Why the version is going away, and what to use in its place.
            pub deprecation: Option<Deprecation>,
            /// The compatibility policy for the step to this version, in place of the registry's.
            pub policy: Option<Policy>,
            /// Whether `backward`, `forward` and `full` compare with all earlier versions of the major.
            pub transitive: Option<bool>,
            /// What means something else than in the version before. That needs a new major.
            pub meaning_changed: Option<String>,
            /// Findings that are accepted, each with its reason.
            pub waivers: Vec<Waiver>,
            /// A JSON pointer to the member that gives the subject.
            pub subject: Option<String>,
            /// A JSON pointer to the member that gives the partition key.
            pub partition_key: Option<String>,
            /// A JSON pointer to the member that gives the ordering key.
            pub ordering_key: Option<String>,
            /// The event's type in each standard, where the default will not do.
            pub wire: WireNames,
            /// The OTC type that the payload has, as `id@version`.
            pub payload_type: Option<String>,
            /// The name of the generated Rust type, where the id's will not do.
            pub rust_name: Option<String>,
            /// Events that the payload's schema accepts.
            pub examples: Vec<Value>,
        }
    }
}

/// Stands for the payload, which the schema crate reads.
#[derive(Clone, Debug, PartialEq)]
struct Lowered;

impl Read for Lowered {
    fn read(_: &Located, _: &mut Reader<'_>) -> Option<Lowered> {
        Some(Lowered)
    }
}

words! {
    /// Where a version stands in its life. It only moves forward.
    #[derive(Default)]
    pub enum Status {
        /// May still change freely.
        Draft = "draft",
        /// Compatibility is promised.
        #[default]
        Stable = "stable",
        /// Superseded.
        Deprecated = "deprecated",
        /// Can be read, but no longer written.
        Removed = "removed",
    }
}

words! {
    /// Which changes a version may make within its major.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Policy {
        /// The version number says what changed, and programs built from different minors read each other.
        #[default]
        Semver = "semver",
        /// The new schema accepts all that an old writer may write.
        Backward = "backward",
        /// The old schema accepts all that a new writer may write.
        Forward = "forward",
        /// Both backward and forward.
        Full = "full",
        /// As `semver`, and accepting more values needs a major too.
        Cdevents = "cdevents",
        /// Any change.
        None = "none",
    }
}

record! {
    /// How an event is filed, in OEC's terms.
    #[derive(Default)]
    pub struct Classification in "a classification" {
        required {}
        optional {
            /// The business area: the first part of the id.
            pub domain: Option<String>,
            /// The stage of the subject's life.
            pub lifecycle: Option<String>,
            /// A free grouping.
            pub category: Option<String>,
            /// `debug`, `info`, `warn`, `error` or `critical`.
            pub severity: Option<String>,
            /// `public`, `internal` or `private`.
            pub scope: Option<String>,
        }
    }
}

record! {
    /// Why a version is going away.
    pub struct Deprecation in "a deprecation" {
        required {
            /// What its users need to know.
            pub notice: String,
        }
        optional {
            /// What to use in its place: a version of this event, another event's id, or `id@version`.
            pub successor: Option<String>,
        }
    }
}

record! {
    /// Accepts one finding about this version.
    pub struct Waiver in "a waiver" {
        required {
            /// The finding's rule.
            pub rule: String,
            /// Why it does no harm.
            pub reason: String,
        }
        optional {
            /// The finding's JSON pointer into the payload. Without it, the payload as a whole.
            pub path: String,
            /// The one earlier version against which it holds. Without it, all of them.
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
