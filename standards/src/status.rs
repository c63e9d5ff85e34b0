//! A version's lifecycle status.

use std::fmt;

/// A version's lifecycle status. Once published, it can only move forward.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema), schemars(rename_all = "lowercase"))]
pub enum Status {
    /// May still change freely.
    Draft,
    /// Compatibility is promised.
    #[default]
    Stable,
    /// Still works, but its users should move to a later version.
    Deprecated,
    /// Can be read, but no longer written.
    Removed,
}

impl Status {
    #[doc(hidden)]
    pub const ALL: [Status; 4] = [Status::Draft, Status::Stable, Status::Deprecated, Status::Removed];

    /// The word in a contract and in an OEC event.
    #[doc(hidden)]
    pub const fn name(self) -> &'static str {
        match self {
            Status::Draft => "draft",
            Status::Stable => "stable",
            Status::Deprecated => "deprecated",
            Status::Removed => "removed",
        }
    }
}

/// Shows the word that a contract uses, such as `stable`.
impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
