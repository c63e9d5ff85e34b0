//! Gives shared types their next versions, each after the types that it refers to.

use std::collections::{BTreeMap, HashMap};

use evolvent_registry::{Error, Event, Major, Registry, SharedType};
use evolvent_schema::changes::Bump;
use semver::{Version, VersionReq};

use super::Bumped;
use super::events::{described, not_newest};
use super::files::{File, Files, Outcome, trial};
use super::number::{NextVersion, has_room, next};
use super::references::{Links, Move, Moves, numbered, reason, renumber_id};
use crate::edit::Editable;

/// A version of a type, and the step that was asked for from it.
pub(super) type Request<'r> = (&'r SharedType, &'r NextVersion);

/// The type that `name` or `name@version` names. An event of that name wins, unless `types/` goes before it.
pub(super) fn lookup<'r>(registry: &'r Registry, name: &str) -> Result<Option<&'r SharedType>, Error> {
    let (name, wanted) = evolvent_registry::stem(name).split_once('@').unwrap_or((evolvent_registry::stem(name), "*"));
    if registry.lookup_event(name).is_ok() {
        return Ok(None);
    }
    let bare = name.strip_prefix("types/").unwrap_or(name);
    let versions = registry.type_versions(bare);
    if versions.is_empty() {
        // Unless a type comes closest, the error about events is the better one.
        let known = registry.events().iter().map(Event::id).chain(registry.types().iter().map(SharedType::name));
        return match evolvent_schema::nearest(bare, known).filter(|near| registry.event(near).is_none()) {
            Some(near) => {
                Err(Error::new(format!("the registry has no event or type `{name}`; did you mean `{near}`?")))
            }
            None => Ok(None),
        };
    }
    let sign = if wanted.starts_with(|first: char| first.is_ascii_digit()) { "=" } else { "" };
    let range = VersionReq::parse(&format!("{sign}{wanted}")).ok();
    let found = versions.iter().rfind(|it| range.as_ref().is_some_and(|range| range.matches(&it.version)));
    found.map(|shared| Some(*shared)).ok_or_else(|| {
        let all: Vec<String> = versions.iter().map(|it| it.version.to_string()).collect();
        Error::new(format!("{name} has no version {wanted}; it has {}", all.join(", ")))
    })
}

/// The newest version of this one's major.
fn head<'r>(registry: &'r Registry, shared: &'r SharedType) -> &'r SharedType {
    let versions = registry.type_versions(shared.name());
    versions.into_iter().rfind(|it| it.major() == shared.major()).unwrap_or(shared)
}

/// Adds the new versions of types to `outcome`, and returns which files they replace.
pub(super) fn advance(
    registry: &Registry,
    links: &Links,
    published: &Files,
    request: Option<Request<'_>>,
    outcome: &mut Outcome,
) -> Result<Moves, Error> {
    let mut starts: Vec<&SharedType> = registry.types().iter().filter(|it| published.contains_key(&it.path)).collect();
    if let Some(old) = starts.iter().find(|it| head(registry, it).path != it.path) {
        return Err(not_newest(&old.path, &head(registry, old).path));
    }
    starts.extend(request.map(|(shared, _)| shared));
    let mut mover = Mover { registry, links, published, moves: Moves::new(), outcome };
    if !starts.is_empty() {
        for shared in mover.in_order(&starts)? {
            let step = request.filter(|(named, _)| named.path == shared.path).map(|(_, step)| step);
            mover.advance(shared, step)?;
        }
    }
    Ok(mover.moves)
}

struct Mover<'r, 'o> {
    registry: &'r Registry,
    links: &'r Links,
    published: &'r Files,
    moves: Moves,
    outcome: &'o mut Outcome,
}

impl<'r> Mover<'r, '_> {
    /// The `starts` and the newest version of each major that reaches one, each after those that it refers to.
    fn in_order(&self, starts: &[&'r SharedType]) -> Result<Vec<&'r SharedType>, Error> {
        let registry = self.registry;
        let heads: HashMap<&str, &SharedType> =
            registry.types().iter().map(|it| (it.path.as_str(), head(registry, it))).collect();
        let mut users: BTreeMap<&str, Vec<&SharedType>> = BTreeMap::new();
        for shared in registry.types().iter().filter(|it| heads[it.path.as_str()].path == it.path) {
            for target in
                self.links.targets(&shared.path, &mut Editable::new(&shared.path, registry.text(shared.file))?)
            {
                let used = heads.get(target.as_str()).filter(|used| used.path != shared.path);
                used.into_iter().for_each(|used| users.entry(&used.path).or_default().push(shared));
            }
        }
        let mut order = Vec::new();
        for start in starts.iter().rev() {
            visit(start, &|shared| users.get(heads[shared.path.as_str()].path.as_str()), &mut Vec::new(), &mut order)?;
        }
        order.reverse();
        Ok(order)
    }

    fn advance(&mut self, old: &'r SharedType, step: Option<&NextVersion>) -> Result<(), Error> {
        let (registry, name) = (self.registry, old.name());
        let versions = registry.type_versions(name);
        let made = self.moves.values().filter(|to| to.name == name).map(|to| to.version.clone());
        let taken: Vec<Version> = versions.iter().map(|it| it.version.clone()).chain(made).collect();
        let is_newest = versions.last().is_some_and(|last| last.path == old.path);
        let mut file = Editable::new(&old.path, registry.text(old.file))?;
        let moved = |path: &str| self.moves.get(path).filter(|to| is_newest || to.bump < Bump::Major);
        let followed = self.links.retarget(&old.path, &mut file, false, moved)?;
        let (is_edited, least) = (self.published.contains_key(&old.path), followed.first().map(|to| to.bump));
        let mut why = reason(&followed);
        let version = match (step, least) {
            (Some(step), _) => {
                why = "it was asked for".to_owned();
                requested(old, step.after(&old.version), &taken)?
            }
            (None, None) if !is_edited => return Ok(()),
            (None, Some(bump))
                if registry.is_published_as(old, "").is_none() && has_room(&old.version, bump, taken.iter()) =>
            {
                self.outcome.files.insert(old.path.clone(), File::like(registry, &old.path, file.text)?);
                self.record(old, old.version.clone(), why);
                return Ok(());
            }
            (None, _) => {
                let (needed, change) = self.needed(old, &file.text, next(&old.version, Bump::Minor, taken.iter()))?;
                if needed == Bump::Major && !is_edited && !is_newest {
                    self.outcome.hints.push(format!("{name} {} is left as it is: {change}", old.version));
                    return Ok(());
                }
                why = if is_edited { change } else { why };
                next(&old.version, needed.max(least.unwrap_or(needed)), taken.iter())
            }
        };
        let (to, new) = self.successor(old, &file.text, version)?;
        self.outcome.files.insert(to.path.clone(), new);
        let replaced = versions.iter().filter(|it| it.major() == old.major());
        self.moves.extend(replaced.filter(|it| it.version < to.version).map(|it| (it.path.clone(), to.clone())));
        self.record(old, to.version, why);
        Ok(())
    }

    fn record(&mut self, old: &SharedType, to: Version, reason: String) {
        let (name, from) = (old.name().to_owned(), old.version.clone());
        self.outcome.versions.push(Bumped { kind: "type", name, from, to, reason });
    }

    /// The file for `version`. Where `text` refers to its own file, it refers to the new one.
    fn successor(&self, old: &SharedType, text: &str, version: Version) -> Result<(Move, File), Error> {
        let (path, bump) = (numbered(&old.path, &version, &old.path), Major::bump_between(&old.version, &version));
        let mut file = Editable::new(&old.path, text)?;
        let to = Move { name: old.name().to_owned(), id: renumber_id(&mut file, &version)?, bump, version, path };
        self.links.retarget(&old.path, &mut file, false, |path| Some(&to).filter(|_| path == old.path))?;
        Ok((to, File::like(self.registry, &old.path, file.text)?))
    }

    /// The bump that the step from `old` to `text` needs, and its largest change.
    fn needed(&self, old: &SharedType, text: &str, minor: Version) -> Result<(Bump, String), Error> {
        let (to, new) = self.successor(old, text, minor)?;
        let trial = trial(self.registry, &[], &[&self.outcome.files, &Files::from([(to.path.clone(), new)])])?;
        let [before, after] = [&old.path, &to.path].map(|path| trial.types().iter().find(|it| it.path == *path));
        let (before, after) = before.zip(after).ok_or_else(|| Error::new(format!("{} would not load", to.path)))?;
        let step = trial.history().type_step(before, after);
        let (bump, change) = described(&step);
        Ok(match step.changes.into_iter().find(|change| !change.is_allowed) {
            Some(refused) => (Bump::Major, refused.message),
            None => (bump.min(Bump::Minor), change),
        })
    }
}

fn requested(old: &SharedType, version: Version, taken: &[Version]) -> Result<Version, Error> {
    if version <= old.version {
        return Err(Error::new(format!("{version} does not come after {} {}", old.name(), old.version)));
    }
    if taken.contains(&version) {
        return Err(Error::new(format!("{} {version} exists already", old.name())));
    }
    Ok(version)
}

/// Adds `shared` to `order` after all that reach it. `trail` holds the types on the way here.
fn visit<'r, 'u>(
    shared: &'r SharedType,
    users: &dyn Fn(&SharedType) -> Option<&'u Vec<&'r SharedType>>,
    trail: &mut Vec<&'r str>,
    order: &mut Vec<&'r SharedType>,
) -> Result<(), Error> {
    if let Some(start) = trail.iter().position(|path| *path == shared.path) {
        let cycle: Vec<&str> = [shared.path.as_str()].into_iter().chain(trail[start..].iter().rev().copied()).collect();
        return Err(Error::new(format!(
            "these types refer to each other in a cycle, so none can get its version first: {}; undo any edit, and \
             write their next versions by hand, each referring to the others' new files",
            cycle.join(" -> ")
        )));
    }
    if !order.iter().any(|done| done.path == shared.path) {
        trail.push(&shared.path);
        users(shared).into_iter().flatten().try_for_each(|user| visit(user, users, trail, order))?;
        trail.pop();
        order.push(shared);
    }
    Ok(())
}
