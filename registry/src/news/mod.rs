//! What is new since a commit, for the reviewer of a pull request.

mod gather;
mod output;

use semver::Version;

use crate::Rollout;

/// The events, versions, statuses and shared types that differ from those at a commit.
#[derive(Clone, Debug, PartialEq)]
pub struct News {
    /// The commit, as it was named.
    pub(crate) since: String,
    pub(crate) items: Vec<Item>,
}

/// The news about one version of an event or of a shared type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Item {
    kind: Kind,
    is_type: bool,
    /// The event's id, or the type's name.
    name: String,
    version: Version,
    pub file: String,
    /// The status, or `yanked`. A type has none.
    status: Option<&'static str>,
    /// Why it is yanked or deprecated.
    reason: Option<String>,
    changes: Vec<Difference>,
    /// The versions that use a type.
    used_by: Vec<String>,
    producers: Vec<String>,
    consumers: Vec<String>,
    /// Who deploys first, if the order matters, and the advice in words.
    rollout: Option<(Option<Rollout>, String)>,
}

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    /// The first version of an event or a type.
    First,
    /// A new version, after this one.
    After(Version),
    /// A version that had this other status.
    Status(&'static str),
    /// A version whose schema, channels or sunset were edited in place.
    Edited,
    Deleted,
}

/// One change to a schema or a contract.
#[derive(Clone, Debug, PartialEq)]
struct Difference {
    rule: &'static str,
    path: String,
    bump: String,
    message: String,
}
