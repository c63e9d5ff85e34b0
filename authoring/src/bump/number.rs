//! Chooses version numbers.

use std::str::FromStr;

use evolvent_registry::{Error, Major};
use evolvent_schema::changes::Bump;
use semver::Version;

/// Which version comes next. It parses from `major`, `minor`, `patch` or a version.
///
/// Below 1.0.0, `Major` raises the second number, and both `Minor` and `Patch` raise the third.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NextVersion {
    /// For a breaking change.
    Major,
    /// For a compatible addition.
    Minor,
    /// For a change that leaves the schema's meaning as it is.
    Patch,
    /// An explicit version.
    To(Version),
}

impl FromStr for NextVersion {
    type Err = Error;

    fn from_str(word: &str) -> Result<NextVersion, Error> {
        match (word, Version::parse(word)) {
            ("major", _) => Ok(NextVersion::Major),
            ("minor", _) => Ok(NextVersion::Minor),
            ("patch", _) => Ok(NextVersion::Patch),
            (_, Ok(version)) if version.pre.is_empty() && version.build.is_empty() => Ok(NextVersion::To(version)),
            _ => Err(Error::new("expected `major`, `minor`, `patch`, or a version such as `2.0.0`")),
        }
    }
}

impl NextVersion {
    pub(super) fn after(&self, old: &Version) -> Version {
        match self {
            NextVersion::To(version) => version.clone(),
            NextVersion::Major => Major::of(old).next(),
            NextVersion::Minor if old.major > 0 => Version::new(old.major, old.minor.saturating_add(1), 0),
            NextVersion::Minor | NextVersion::Patch => Version::new(old.major, old.minor, old.patch.saturating_add(1)),
        }
    }
}

/// The lowest number with this bump from `old` that comes after those `taken`.
pub(super) fn next<'v>(old: &'v Version, bump: Bump, taken: impl Iterator<Item = &'v Version>) -> Version {
    let highest = taken.filter(|it| bump == Bump::Major || Major::of(it) == Major::of(old)).max().unwrap_or(old);
    let step = match bump {
        Bump::Major => NextVersion::Major,
        Bump::Minor => NextVersion::Minor,
        Bump::Patch => NextVersion::Patch,
    };
    step.after(highest)
}

/// Whether the number of a version that is not published leaves room for a change of this size.
pub(super) fn has_room<'v>(version: &Version, bump: Bump, all: impl Iterator<Item = &'v Version>) -> bool {
    all.filter(|it| *it < version).max().is_none_or(|previous| Major::bump_between(previous, version) >= bump)
}
