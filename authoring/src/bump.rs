//! `evolvent bump`: creates the next version of an event.

use std::str::FromStr;

use evolvent_registry::{Contract, Error, Major, Registry, Status};
use semver::Version;

use crate::edit::Editable;
use crate::encoding::Encoding;
use crate::plan::{Plan, Summary, inside};
use crate::tree::{object, text};

/// The keys that apply to one version only, and are not copied to the next.
const NOT_INHERITED: [&str; 4] = ["waivers", "meaning_changed", "deprecation", "yanked"];
/// A new `status` or `deprecation` key is inserted after these.
const LEADING: [&str; 3] = ["version", "name", "status"];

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
    fn after(&self, old: &Version) -> Version {
        match self {
            NextVersion::To(version) => version.clone(),
            NextVersion::Major => Major::of(old).next(),
            NextVersion::Minor if old.major > 0 => Version::new(old.major, old.minor.saturating_add(1), 0),
            NextVersion::Minor | NextVersion::Patch => Version::new(old.major, old.minor, old.patch.saturating_add(1)),
        }
    }
}

/// How [`bump`] writes the new version.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BumpOptions {
    /// Whether the new version is a draft. A draft does not deprecate the old major.
    pub draft: bool,
    /// The deprecation notice for the old major. The default only names the new version.
    pub notice: Option<String>,
}

/// Copies the newest version of an event, or the one that `id@version` names, with its comments.
///
/// The copy has no waivers and no declared change of meaning. A new major deprecates the old one's versions.
pub fn bump(registry: &Registry, name: &str, step: &NextVersion, options: &BumpOptions) -> Result<Summary, Error> {
    let named = registry.lookup(name)?;
    let event = registry.lookup_event(&named.id)?;
    let old = event.versions().iter().rfind(|it| !it.is_yanked()).filter(|_| !name.contains('@')).unwrap_or(named);
    let mut version = step.after(&old.version);
    // A yanked version keeps its number.
    while event.version(&version).is_some_and(Contract::is_yanked) && step.after(&version) > version {
        version = step.after(&version);
    }
    if version <= old.version {
        return Err(Error::new(format!("{version} does not come after {old}")));
    }
    if let Some(taken) = event.version(&version) {
        return Err(Error::new(format!("{taken} exists already, in {}", taken.path)));
    }
    let is_major = Major::of(&version) != old.major();
    let mut plan = Plan::default();
    let extension = old.path.rsplit('.').next().unwrap_or("yaml");
    let path = inside(registry.root(), &format!("events/{}/{version}.{extension}", old.id))?;
    if path.symlink_metadata().is_ok() {
        return Err(Error::new(format!("{} exists already", path.display())));
    }
    let copy = successor(registry, old, &version, is_major, options.draft)?;
    plan.replace(path, Encoding::of_file(&registry.root().join(&old.path))?.encode(&copy));
    if is_major && (options.notice.is_some() || !(options.draft || old.status == Status::Draft)) {
        let notice = options.notice.clone().unwrap_or_else(|| format!("{} is superseded by {version}.", old.major()));
        for contract in event.versions().iter().filter(|contract| contract.major() == old.major()) {
            deprecate(&mut plan, registry, contract, &notice, &version)?;
        }
    } else if options.notice.is_some() {
        return Err(Error::new(format!("a notice is for a new major, and {version} belongs to {}", old.major())));
    }
    let hints = vec![format!("make your changes, then run `evolvent diff {0}@{1} {0}@{version}`", old.id, old.version)];
    Ok(Summary { hints, ..plan.apply()? })
}

fn successor(
    registry: &Registry,
    old: &Contract,
    version: &Version,
    is_major: bool,
    draft: bool,
) -> Result<String, Error> {
    let mut file = Editable::new(&old.path, registry.text(old.file()))?;
    file.set("version", text(version.to_string()), &[])?;
    // A new version within a deprecated major is deprecated too.
    let stays_deprecated = old.status == Status::Deprecated && !is_major && !draft;
    for key in NOT_INHERITED.into_iter().filter(|key| !(stays_deprecated && *key == "deprecation")) {
        file.remove(key)?;
    }
    let status = match old.status {
        _ if draft => Status::Draft,
        Status::Deprecated | Status::Removed if !stays_deprecated => Status::Stable,
        unchanged => unchanged,
    };
    if status != old.status {
        file.set("status", text(status.name()), &LEADING)?;
    }
    Ok(file.text)
}

fn deprecate(
    plan: &mut Plan,
    registry: &Registry,
    old: &Contract,
    notice: &str,
    successor: &Version,
) -> Result<(), Error> {
    if matches!(old.status, Status::Draft | Status::Removed)
        || (old.status == Status::Deprecated && old.deprecation.is_some())
    {
        return Ok(());
    }
    let mut file = Editable::new(&old.path, registry.text(old.file()))?;
    file.set("status", text(Status::Deprecated.name()), &LEADING)?;
    if old.deprecation.is_none() {
        file.set(
            "deprecation",
            object([("notice", text(notice)), ("successor", text(successor.to_string()))]),
            &LEADING,
        )?;
    }
    let path = registry.root().join(&old.path);
    plan.replace(path.clone(), Encoding::of_file(&path)?.encode(&file.text));
    Ok(())
}
