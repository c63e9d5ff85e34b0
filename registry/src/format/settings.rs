//! The settings file: `evolvent.yaml`.

use std::collections::BTreeMap;

use evolvent_schema::Located;

use super::{Read, Reader};
use crate::{Finding, Policy};

record! {
    /// The settings of a registry.
    #[derive(Default)]
    pub struct Settings in "the settings file" {
        required {
            /// The version of the registry's file formats: 1.
            #[cfg_attr(feature = "schemars", schemars(with = "u8", extend("const" = 1)))]
            format: FormatOne,
        }
        optional {
            /// The registry's title, for its pages.
            pub name: Option<String>,
            /// What the registry holds, in Markdown.
            pub description: Option<String>,
            /// A prefix such as `com.example`, which Rust names leave out and CloudEvents types have.
            pub namespace: Option<String>,
            /// The compatibility policy of every event that names none.
            pub policy: Policy,
            /// Whether `backward`, `forward` and `full` compare with all earlier versions of the major (the default).
            pub transitive: Option<bool>,
            /// What `additionalProperties: true` means beside `properties`.
            pub open_objects: OpenObjects,
            /// The standards whose naming rules the events must follow.
            pub standards: Vec<Standard>,
            /// The level of each lint that is not to have its default.
            pub lints: BTreeMap<String, LintLevel>,
        }
    }
}

/// The only format that this release reads.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FormatOne;

impl Read for FormatOne {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<FormatOne> {
        match String::read(value, reader)?.as_str() {
            "1" | "1.0" => Some(FormatOne),
            other => {
                let message = format!("this file has format {other}, and this release of Evolvent reads format 1");
                reader.refuse(value.place, Finding::error("unknown-format", message).help("use a newer Evolvent"))
            }
        }
    }
}

words! {
    /// A standard for events.
    #[non_exhaustive]
    pub enum Standard {
        /// CloudEvents 1.0.
        CloudEvents = "cloudevents",
        /// Open edX's OEP-41.
        Oep41 = "oep41",
        /// The Open Event Contract.
        Oec = "oec",
        /// CDEvents.
        CdEvents = "cdevents",
        /// MEGA v1.
        Mega = "mega",
    }
}

impl Standard {
    /// Every standard.
    pub(crate) const ALL: [Standard; 5] =
        [Standard::CloudEvents, Standard::Oep41, Standard::Oec, Standard::CdEvents, Standard::Mega];

    /// The name for people.
    pub fn title(self) -> &'static str {
        match self {
            Standard::CloudEvents => "CloudEvents",
            Standard::Oep41 => "OEP-41",
            Standard::Oec => "OEC",
            Standard::CdEvents => "CDEvents",
            Standard::Mega => "MEGA",
        }
    }
}

words! {
    /// What `additionalProperties: true` means beside `properties`.
    #[derive(Default)]
    pub enum OpenObjects {
        /// Writers may add any member, so declaring a new one later is breaking.
        #[default]
        Literal = "literal",
        /// Readers are to be tolerant, and writers keep to the declared members.
        Ordinary = "ordinary",
    }
}

words! {
    /// What a lint does when it finds something.
    pub enum LintLevel {
        /// Nothing.
        Off = "off",
        /// It gives a warning.
        Warning = "warning",
        /// It fails the check.
        Error = "error",
    }
}
