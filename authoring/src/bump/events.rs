//! Gives events their next versions.

use std::collections::HashMap;

use evolvent_registry::{Comparison, Contract, Error, Event, Finding, Level, Major, Registry, Status, parallel};
use evolvent_schema::changes::Bump;
use semver::Version;

use super::contract::{deprecate, next_status, renumber};
use super::files::{File, Files, Outcome, trial};
use super::number::{NextVersion, has_room, next};
use super::references::{Links, Moves, reason};
use super::{BumpOptions, Bumped};
use crate::edit::Editable;

/// Copies the newest version of an event, or the one that `id@version` names.
pub(super) fn copy(
    registry: &Registry,
    name: &str,
    step: &NextVersion,
    options: &BumpOptions,
) -> Result<Outcome, Error> {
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
    if options.notice.is_some() && !is_major {
        return Err(Error::new(format!("a notice is for a new major, and {version} belongs to {}", old.major())));
    }
    let status = next_status(old, is_major, options.draft);
    let mut file = Editable::new(&old.path, registry.text(old.file()))?;
    renumber(&mut file, old, (&version, status), None)?;
    let mut outcome = Outcome::default();
    add(registry, &mut outcome, old, &version, file.text, "it was asked for".to_owned())?;
    if is_major && (options.notice.is_some() || status != Status::Draft) {
        retire(registry, &mut outcome, &Files::new(), event, (old.major(), &version), options)?;
    }
    Ok(outcome)
}

/// The new versions of the events that were edited, or that refer to a type in `moves`. `settled` holds the published
/// files and the new types.
///
/// Each step starts as small as it can be, and grows while the check refuses it.
pub(super) fn advance(
    registry: &Registry,
    links: &Links,
    published: &Files,
    moves: &Moves,
    settled: &Files,
    options: &BumpOptions,
) -> Result<Outcome, Error> {
    let mut mover = Mover { registry, links, published, moves, options, verdicts: HashMap::new() };
    let is_edited = |event: &Event| event.versions().iter().any(|it| published.contains_key(&it.path));
    let mut pending: Vec<&Event> = registry.events().iter().filter(|it| !moves.is_empty() || is_edited(it)).collect();
    let mut done = Outcome::default();
    while !pending.is_empty() {
        let outcomes = parallel::map(&pending, &|event| mover.outcome(event));
        let outcomes = outcomes.into_iter().collect::<Result<Vec<_>, _>>()?;
        let (planned, idle): (Vec<_>, Vec<_>) =
            pending.into_iter().zip(outcomes).partition(|(_, outcome)| !outcome.files.is_empty());
        idle.into_iter().for_each(|(_, outcome)| done.join(outcome));
        let events: Vec<&Event> = planned.iter().map(|(event, _)| *event).collect();
        let layers: Vec<&Files> = [settled].into_iter().chain(planned.iter().map(|(_, it)| &it.files)).collect();
        let trial = trial(registry, &events, &layers)?;
        let (refused, problems) = (trial.refused_steps(), trial.problems().findings);
        pending = Vec::new();
        for (event, mut outcome) in planned {
            if mover.judge(&trial, &refused, event, &mut outcome) {
                let is_written =
                    |it: &&Finding| it.location.as_ref().is_some_and(|at| outcome.files.contains_key(&at.path));
                let unfit = problems.iter().filter(|it| it.level == Level::Error).filter(is_written).cloned();
                outcome.warnings = unfit.map(as_warning).collect();
                done.join(outcome);
            } else {
                pending.push(event);
            }
        }
    }
    done.versions.sort_by(|left, right| (&left.name, &left.to).cmp(&(&right.name, &right.to)));
    Ok(done)
}

/// Only a person can correct an example, and can do that in the new file.
fn as_warning(mut finding: Finding) -> Finding {
    finding.level = Level::Warning;
    finding.help("correct the example before you run `evolvent lock`")
}

struct Mover<'r> {
    registry: &'r Registry,
    links: &'r Links,
    published: &'r Files,
    moves: &'r Moves,
    options: &'r BumpOptions,
    /// The bump that the check asked of the step from a contract's file, and the change that needs it.
    verdicts: HashMap<&'r str, (Bump, String)>,
}

impl<'r> Mover<'r> {
    fn outcome(&self, event: &Event) -> Result<Outcome, Error> {
        let mut heads = Vec::new();
        for major in event.majors() {
            let head = major.iter().rfind(|it| !it.is_yanked() && it.status != Status::Removed);
            // A version that is yanked and corrected in one edit has no newer one either.
            let last = major.last().filter(|it| it.status != Status::Removed && self.published.contains_key(&it.path));
            let head = last.or(head);
            let is_behind = |it: &&Contract| head.is_none_or(|head| head.path != it.path);
            if let Some(old) = major.iter().filter(is_behind).find(|it| self.published.contains_key(&it.path)) {
                return Err(match head {
                    Some(head) => not_newest(&old.path, &head.path),
                    None => Error::new(format!("{} was edited, but its major is retired: undo the edit", old.path)),
                });
            }
            heads.extend(head);
        }
        let mut outcome = Outcome::default();
        let mut retired = Vec::new();
        for (index, old) in heads.iter().enumerate() {
            if let Some(version) = self.advance(event, old, index + 1 == heads.len(), &mut outcome)? {
                retired.extend(heads[index..].iter().map(|head| (head.major(), version.clone())));
            }
        }
        // A major that is made later retires one that was made before it.
        let made: Vec<Version> = retired.iter().map(|(_, version)| version.clone()).collect();
        retired.extend(made.windows(2).filter(|it| it[0] < it[1]).map(|it| (Major::of(&it[0]), it[1].clone())));
        for (major, version) in retired {
            retire(self.registry, &mut outcome, self.published, event, (major, &version), self.options)?;
        }
        Ok(outcome)
    }

    /// Advances the newest version of one major. Returns the new version if it retires that major.
    fn advance(
        &self,
        event: &Event,
        old: &Contract,
        is_newest: bool,
        outcome: &mut Outcome,
    ) -> Result<Option<Version>, Error> {
        let (registry, verdict) = (self.registry, self.verdicts.get(old.path.as_str()));
        let mut file = Editable::new(&old.path, registry.text(old.file()))?;
        let moved = |path: &str| self.moves.get(path).filter(|to| is_newest || to.bump < Bump::Major);
        let followed = self.links.retarget(&old.path, &mut file, true, moved)?;
        let published = self.published.get(&old.path).map(|it| Editable::new(&old.path, &it.text)).transpose()?;
        let least = followed.first().map(|to| to.bump);
        let own = verdict.map(|(bump, _)| *bump).or(published.as_ref().map(|_| Bump::Minor));
        let Some(bump) = least.max(own) else { return Ok(None) };
        let why = match verdict {
            Some((needed, change)) if Some(*needed) >= least => change.clone(),
            _ => reason(&followed),
        };
        if published.is_none() && bump == Bump::Major && !is_newest {
            outcome.hints.push(format!("{old} is left as it is, because it would need a major: {why}"));
            return Ok(None);
        }
        let numbers = || event.versions().iter().map(|it| &it.version);
        if !registry.is_published(old) && (old.status == Status::Draft || has_room(&old.version, bump, numbers())) {
            return add(registry, outcome, old, &old.version, file.text, why).map(|()| None);
        }
        let version = next(&old.version, bump, numbers().chain(outcome.versions.iter().map(|it| &it.to)));
        // Following a type does not bring a deprecated event back.
        let status = next_status(old, bump == Bump::Major && published.is_some(), self.options.draft);
        renumber(&mut file, old, (&version, status), published.as_ref())?;
        add(registry, outcome, old, &version, file.text, why)?;
        Ok((bump == Bump::Major && status != Status::Draft).then_some(version))
    }

    /// Whether the numbers in `outcome` are those that the check asks for. If not, notes which it asks for.
    fn judge(&mut self, trial: &Registry, refused: &[Finding], event: &'r Event, outcome: &mut Outcome) -> bool {
        let mut is_right = true;
        for Bumped { name, from, to, reason, .. } in outcome.versions.iter_mut().filter(|it| it.from != it.to) {
            let Some(old) = event.version(from) else { continue };
            let (bump, is_first) = (Major::bump_between(from, to), !self.verdicts.contains_key(old.path.as_str()));
            let there = |version| trial.event(name)?.version(version);
            let verdict = match (refusal(refused, name, to).filter(|_| bump < Bump::Major), there(from).zip(there(to)))
            {
                (Some(change), _) => (if bump == Bump::Patch { Bump::Minor } else { Bump::Major }, change),
                (None, Some((before, after))) if is_first && self.published.contains_key(&old.path) => {
                    let (needed, change) = described(&trial.history().step(before, after).comparison);
                    if needed > Bump::Patch {
                        *reason = change;
                        continue;
                    }
                    (needed, change)
                }
                _ => continue,
            };
            is_right = false;
            self.verdicts.insert(&old.path, verdict);
        }
        is_right
    }
}

/// Adds the file of `version`, which is made from `old`.
fn add(
    registry: &Registry,
    outcome: &mut Outcome,
    old: &Contract,
    version: &Version,
    text: String,
    reason: String,
) -> Result<(), Error> {
    outcome.files.insert(path_of(old, version), File::like(registry, &old.path, text)?);
    let (name, from, to) = (old.id.clone(), old.version.clone(), version.clone());
    outcome.versions.push(Bumped { kind: "event", name, from, to, reason });
    Ok(())
}

fn path_of(old: &Contract, version: &Version) -> String {
    format!("events/{}/{version}.{}", old.id, old.path.rsplit('.').next().unwrap_or("yaml"))
}

/// Deprecates the versions of a major, old and new, in favour of `successor`.
fn retire(
    registry: &Registry,
    outcome: &mut Outcome,
    published: &Files,
    event: &Event,
    (major, successor): (Major, &Version),
    options: &BumpOptions,
) -> Result<(), Error> {
    let notice = options.notice.clone().unwrap_or_else(|| format!("{major} is superseded by {successor}."));
    let made = outcome.versions.iter().filter_map(|it| Some((event.version(&it.from)?, &it.to)));
    let versions = event.versions().iter().map(|it| (it, &it.version)).chain(made);
    for (source, version) in versions.filter(|(_, version)| Major::of(version) == major) {
        let path = path_of(source, version);
        let before = match outcome.files.get(&path).or(published.get(&path)) {
            Some(file) => file.clone(),
            None => File::like(registry, &path, registry.text(source.file()).to_owned())?,
        };
        let after = before.edited(&path, |file| deprecate(file, &notice, successor))?;
        if after.text != before.text {
            outcome.files.insert(path, after);
        }
    }
    Ok(())
}

/// The change for which the check refuses a step to this version.
fn refusal(refused: &[Finding], id: &str, version: &Version) -> Option<String> {
    let finding = refused.iter().find(|it| it.contract.as_ref().is_some_and(|it| it.0 == id && it.1 == *version))?;
    Some(finding.label.clone().unwrap_or_else(|| finding.message.clone()))
}

/// The bump that a step needs, and its largest change.
pub(super) fn described(comparison: &Comparison) -> (Bump, String) {
    let changes = comparison.changes.iter().filter(|change| change.bump == comparison.required_bump);
    let change = match changes.map(|change| change.message.as_str()).collect::<Vec<_>>().as_slice() {
        [] => "it accepts the same values".to_owned(),
        [only] => (*only).to_owned(),
        [first, others @ ..] => format!("{first}, and {} more", others.len()),
    };
    (comparison.required_bump, change)
}

pub(super) fn not_newest(edited: &str, newest: &str) -> Error {
    Error::new(format!(
        "{edited} is published and was edited, but its major goes on in {newest}; undo the edit, and make it there"
    ))
}
