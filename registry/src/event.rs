//! Events, their versions, and the schemas that they share.

use std::fmt;
use std::ops::Deref;
use std::sync::OnceLock;

use evolvent_schema::{FileId, Located, NodeId, Place};
use semver::Version;

use crate::{Declaration, Finding, Status};

/// One version of an event. It dereferences to what its file declares, and displays as `order.placed 1.1.0`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contract {
    /// The payload's schema, in the registry's model.
    pub payload: NodeId,
    /// The file, relative to the registry.
    pub path: String,
    pub(crate) declaration: Declaration,
    /// The file's keys, for their places. The payload and the examples are emptied.
    pub(crate) outline: Located,
    /// Whether the file and every schema that it reaches loaded without an error.
    pub(crate) is_sound: bool,
    /// The digest of the payload's meaning, once something has asked for it.
    pub(crate) digest: OnceLock<String>,
}

impl Contract {
    /// The major that the version belongs to.
    pub fn major(&self) -> Major {
        Major::of(&self.version)
    }

    /// The file, as places name it.
    pub fn file(&self) -> FileId {
        self.outline.place.file
    }

    /// Where the value at a pointer such as `/wire/mega` stands in the file, or else where the version does.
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

/// The versions that must be compatible with each other. It displays as `1.x` or `0.2.x`.
///
/// Below 1.0.0 the second number acts as the major.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Major {
    first: u64,
    /// 0 from 1.0.0 on.
    second: u64,
}

impl Major {
    /// The major of a version.
    pub fn of(version: &Version) -> Major {
        Major { first: version.major, second: if version.major == 0 { version.minor } else { 0 } }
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

    /// That very version.
    pub fn version(&self, version: &Version) -> Option<&Contract> {
        let index = self.versions.binary_search_by(|contract| contract.version.cmp(version));
        index.ok().map(|index| &self.versions[index])
    }

    /// The versions of each major, oldest first.
    pub fn majors(&self) -> impl Iterator<Item = &[Contract]> {
        self.versions.chunk_by(|left, right| left.major() == right.major())
    }

    /// The version to use today: the newest that is neither a draft nor removed, or else the newest draft,
    /// or else the newest.
    pub fn latest(&self) -> &Contract {
        preferred(self.versions.iter()).unwrap_or(&self.versions[0])
    }
}

/// The one of `versions`, given oldest first, that [`Event::latest`] would choose.
pub(crate) fn preferred<'r>(versions: impl Iterator<Item = &'r Contract>) -> Option<&'r Contract> {
    versions.max_by_key(|contract| match contract.status {
        Status::Removed => 0,
        Status::Draft => 1,
        Status::Stable | Status::Deprecated => 2,
    })
}

/// A schema in a file of its own, such as `types/money.yaml`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SharedType {
    /// The file, relative to the registry.
    pub path: String,
    /// The file, as places name it.
    pub file: FileId,
    /// The file's root schema, in the registry's model.
    pub schema: NodeId,
}

impl SharedType {
    /// The path without `types/` and the extension: `money`, or `geo/address`.
    pub fn name(&self) -> &str {
        crate::load::stem(self.path.strip_prefix("types/").unwrap_or(&self.path))
    }
}

impl Finding {
    /// Sets the contract that it is about.
    pub fn about(self, contract: &Contract) -> Finding {
        Finding { contract: Some((contract.id.clone(), contract.version.clone())), ..self }
    }
}
