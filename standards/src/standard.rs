//! The five standards, and what each carries of a contract.

use std::fmt;

use crate::{Descriptor, Version, WireVersion};

/// A standard for events.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema), schemars(rename_all = "lowercase"))]
pub enum Standard {
    /// CloudEvents 1.0.
    CloudEvents,
    /// Open edX's OEP-41.
    Oep41,
    /// The Open Event Contract.
    Oec,
    /// CDEvents.
    CdEvents,
    /// MEGA v1.
    Mega,
}

impl Standard {
    /// Every standard.
    pub const ALL: [Standard; 5] =
        [Standard::CloudEvents, Standard::Oep41, Standard::Oec, Standard::CdEvents, Standard::Mega];

    /// The name in files and on the command line, such as `oep41`.
    pub const fn name(self) -> &'static str {
        match self {
            Standard::CloudEvents => "cloudevents",
            Standard::Oep41 => "oep41",
            Standard::Oec => "oec",
            Standard::CdEvents => "cdevents",
            Standard::Mega => "mega",
        }
    }

    /// The display name, such as `OEP-41`.
    pub const fn title(self) -> &'static str {
        match self {
            Standard::CloudEvents => "CloudEvents",
            Standard::Oep41 => "OEP-41",
            Standard::Oec => "OEC",
            Standard::CdEvents => "CDEvents",
            Standard::Mega => "MEGA",
        }
    }

    /// The contract's type in this standard, without its version.
    #[inline]
    pub fn type_name<'a>(self, contract: &Descriptor<'a>) -> &'a str {
        let wire = &contract.wire;
        let name = match self {
            Standard::CloudEvents => wire.cloudevents,
            Standard::Oep41 => wire.oep41,
            Standard::Oec => wire.oec,
            Standard::CdEvents => wire.cdevents,
            Standard::Mega => wire.mega,
        };
        name.unwrap_or(contract.id)
    }

    /// The standard whose messages can look the same, so that a reader tries a contract's name in both.
    #[inline]
    pub const fn lookalike(self) -> Option<Standard> {
        match self {
            Standard::CloudEvents => Some(Standard::Oep41),
            Standard::Oep41 => Some(Standard::CloudEvents),
            Standard::Oec | Standard::CdEvents | Standard::Mega => None,
        }
    }

    /// Whether a payload must be a JSON object.
    pub const fn needs_object(self) -> bool {
        matches!(self, Standard::Oec | Standard::CdEvents | Standard::Mega)
    }

    /// As much of a version as a message carries.
    pub fn carried(self, version: Version) -> WireVersion {
        match self {
            Standard::CloudEvents | Standard::Oec | Standard::CdEvents => version.into(),
            Standard::Oep41 => WireVersion { patch: None, ..version.into() },
            Standard::Mega => WireVersion { major: Some(version.major), minor: None, patch: None },
        }
    }
}

impl fmt::Display for Standard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
