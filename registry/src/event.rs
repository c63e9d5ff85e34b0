//! Events and their versions.

use std::fmt;
use std::ops::Deref;
use std::sync::OnceLock;

use evolvent_schema::changes::Bump;
use evolvent_schema::{FileId, Located, NodeId, Place};
use semver::Version;

use crate::edition::PerEdition;
use crate::interface::Interface;
use crate::{Declaration, Finding, Status, Usage};

/// One version of an event. It dereferences to what its file declares, and displays as `order.placed 1.1.0`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contract {
    /// The payload's schema, in the registry's model.
    pub payload: NodeId,
    /// The file, relative to the registry.
    pub path: String,
    pub(crate) declaration: Declaration,
    /// The parsed file, kept for source positions. Its payload and examples are replaced by `null`.
    pub(crate) outline: Located,
    /// Whether the file and all schemas that it refers to loaded without errors.
    pub(crate) is_sound: bool,
    /// The earlier versions that do not bind this one, because they were yanked before it was published.
    pub(crate) skipped: Vec<Version>,
    /// Caches what [`Registry::interface`](crate::Registry::interface) gives.
    pub(crate) interface: PerEdition<OnceLock<Box<Interface>>>,
}

impl Contract {
    /// The major that the version belongs to.
    pub fn major(&self) -> Major {
        Major::of(&self.version)
    }

    /// The id of the contract's file.
    pub fn file(&self) -> FileId {
        self.outline.place.file
    }

    /// The position of the value at a JSON pointer such as `/wire/mega`. If there is none, the position of `version`.
    pub fn place_of(&self, pointer: &str) -> Place {
        self.outline.pointer(pointer).or_else(|| self.outline.get("version")).unwrap_or(&self.outline).place
    }
}

impl Deref for Contract {
    type Target = Declaration;

    fn deref(&self) -> &Declaration {
        &self.declaration
    }
}

impl fmt::Display for Contract {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.id, self.version)
    }
}

/// A series of versions that must be compatible with each other. It displays as `1.x` or `0.2.x`.
///
/// Below 1.0.0 the second number acts as the major.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Major {
    first: u64,
    /// The minor number below 1.0.0, and otherwise 0.
    second: u64,
}

impl Major {
    /// The major of a version.
    pub fn of(version: &Version) -> Major {
        Major { first: version.major, second: if version.major == 0 { version.minor } else { 0 } }
    }

    /// The bump that two version numbers declare. From 0.1.0 to 0.1.1 is a minor, and to 0.2.0 a major.
    pub fn bump_between(old: &Version, new: &Version) -> Bump {
        crate::step::bump_between(old, new)
    }

    /// The name of its Rust module: `v1`, or `v0_2`.
    pub fn module(self) -> String {
        match self.first {
            0 => format!("v0_{}", self.second),
            first => format!("v{first}"),
        }
    }

    /// The first version of the major after this one.
    pub fn next(self) -> Version {
        match self.first {
            0 => Version::new(0, self.second.saturating_add(1), 0),
            first => Version::new(first.saturating_add(1), 0, 0),
        }
    }
}

impl fmt::Display for Major {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.first {
            0 => write!(f, "0.{}.x", self.second),
            first => write!(f, "{first}.x"),
        }
    }
}

/// An event with all of its versions.
#[derive(Clone, Debug)]
pub struct Event {
    /// Oldest first, and never empty.
    pub(crate) versions: Vec<Contract>,
}

impl Event {
    /// The id, such as `order.placed`.
    pub fn id(&self) -> &str {
        &self.versions[0].id
    }

    /// Every version, oldest first. There is at least one.
    pub fn versions(&self) -> &[Contract] {
        &self.versions
    }

    /// The contract with exactly this version.
    pub fn version(&self, version: &Version) -> Option<&Contract> {
        let index = self.versions.binary_search_by(|contract| contract.version.cmp(version));
        index.ok().map(|index| &self.versions[index])
    }

    /// The versions of each major, oldest first.
    pub fn majors(&self) -> impl Iterator<Item = &[Contract]> {
        self.versions.chunk_by(|left, right| left.major() == right.major())
    }

    /// The default version: the newest stable or deprecated one. Failing that the newest draft, then the newest
    /// removed one, and last the newest yanked one.
    pub fn latest(&self) -> &Contract {
        preferred(self.versions.iter()).unwrap_or(&self.versions[0])
    }
}

/// Chooses among `versions`, which are oldest first, by the rule of [`Event::latest`].
pub(crate) fn preferred<'r>(versions: impl Iterator<Item = &'r Contract>) -> Option<&'r Contract> {
    versions.max_by_key(|contract| match contract.status {
        _ if contract.is_yanked() => 0,
        Status::Removed => 1,
        Status::Draft => 2,
        Status::Stable | Status::Deprecated => 3,
    })
}

impl Finding {
    /// Sets the contract that it is about.
    pub fn about(self, contract: &Contract) -> Finding {
        let channels = contract.channels.to_vec();
        Finding { contract: Some((contract.id.clone(), contract.version.clone())), channels, ..self }
    }
}

impl Usage {
    /// Whether the contract is a version of this event within the range.
    pub fn matches(&self, contract: &Contract) -> bool {
        self.event == contract.id && self.range.matches(&contract.version)
    }
}
