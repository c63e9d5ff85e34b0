//! Compares the versions of a registry's events.

use evolvent_schema::Place;
use evolvent_schema::changes::{Bump, Differ, Side};
use evolvent_schema::inclusion::Checker;

use super::comparison::Comparison;
use super::policy;
use super::waiving::KnownChanges;
use crate::{Contract, Event, Major, Policy, Registry, Settings, Status, Version};

/// Compares versions within a registry. It caches its work on shared types, so reuse one for many comparisons.
pub struct History<'r> {
    pub(super) registry: &'r Registry,
    pub(super) known_changes: KnownChanges,
    differ: Differ<'r>,
}

/// The comparison of two versions of an event, with the policy applied.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step<'r> {
    /// The earlier version.
    pub old: &'r Contract,
    /// The later version.
    pub new: &'r Contract,
    /// The policy in force for `new`.
    pub policy: Policy,
    /// The bump that the version numbers declare. From 0.1.0 to 0.1.1 is a minor, and to 0.2.0 a major.
    pub declared_bump: Bump,
    /// What changed.
    pub comparison: Comparison,
}

impl Registry {
    /// Creates a [`History`], to compare this registry's versions.
    pub fn history(&self) -> History<'_> {
        History { registry: self, known_changes: KnownChanges::new(), differ: self.settings().differ(&self.model) }
    }

    /// The event's versions from this one back to the first.
    pub(crate) fn up_to(&self, contract: &Contract) -> impl Iterator<Item = &Contract> + use<'_> {
        let versions = self.event(&contract.id).map_or(&[][..], Event::versions);
        versions[..versions.partition_point(|it| it.version <= contract.version)].iter().rev()
    }
}

impl<'r> History<'r> {
    /// The comparisons that `check` makes: each version with each earlier one of its major, nearest first.
    ///
    /// A non-transitive policy stops at the nearest version that is not a draft. Versions that are yanked or
    /// failed to load are skipped.
    pub fn steps(&mut self, event: &'r Event) -> Vec<Step<'r>> {
        let pairs: Vec<_> =
            event.versions().iter().flat_map(|new| self.earlier(new).into_iter().map(move |old| (old, new))).collect();
        pairs.into_iter().map(|(old, new)| self.step(old, new)).collect()
    }

    /// The solver, with its cache of the schemas compared so far.
    pub fn checker(&mut self) -> &mut Checker<'r> {
        self.differ.checker()
    }

    pub(crate) fn differ(&mut self) -> &mut Differ<'r> {
        &mut self.differ
    }

    /// Compares two schemas in the editions of `settings`, which may be fewer than the registry's.
    pub(super) fn compare_schemas(
        &mut self,
        settings: &Settings,
        old: Side<'_>,
        new: Side<'_>,
        whole: Place,
    ) -> Comparison {
        match settings.editions().eq(self.registry.settings().editions()) {
            true => Comparison::of_schemas(&mut self.differ, old, new, whole),
            false => Comparison::of_schemas(&mut settings.differ(&self.registry.model), old, new, whole),
        }
    }

    /// The versions that `new` is compared with, nearest first.
    pub(crate) fn earlier(&self, new: &Contract) -> Vec<&'r Contract> {
        let mut earlier: Vec<&Contract> =
            self.registry.up_to(new).skip(1).take_while(|old| old.major() == new.major()).collect();
        if !self.registry.strictness(new).is_transitive
            && let Some(nearest) = earlier.iter().position(|old| old.status != Status::Draft && !new.skips(old))
        {
            earlier.truncate(nearest + 1);
        }
        earlier.retain(|old| [*old, new].iter().all(|it| it.is_sound && !it.is_yanked()));
        earlier
    }

    /// The step between any two of the registry's contracts.
    pub fn step(&mut self, old: &'r Contract, new: &'r Contract) -> Step<'r> {
        let mut step = self.judged(old, new);
        self.waive(old, new, &mut step.comparison.changes);
        step
    }

    /// The step, before any waiver is applied.
    pub(super) fn judged(&mut self, old: &'r Contract, new: &'r Contract) -> Step<'r> {
        let registry = self.registry;
        let (policy, declared_bump) = (registry.policy(new), declared_bump(old, new));
        let whole = new.place_of("/payload");
        let settings = registry.settings_between(old, new);
        let has_inherited_order = settings.editions().any(|it| registry.interface_in(it, old).has_inherited_order);
        let before = Side { has_inherited_order, ..old.side() };
        let mut comparison = self.compare_schemas(&settings, before, new.side(), whole);
        for edition in settings.editions() {
            let after = registry.interface_after(edition, old, new);
            comparison.compare_types(registry.interface_in(edition, old), &after, &settings);
        }
        comparison.complete(Some((old, new)), registry.settings(), policy, &registry.sources);
        policy::judge(policy, declared_bump, &mut comparison, whole);
        for change in comparison.changes.iter_mut().filter(|change| !change.is_allowed) {
            change.location = registry.locate(change.place);
        }
        Step { old, new, policy, declared_bump, comparison }
    }
}

pub(crate) fn declared_bump(old: &Contract, new: &Contract) -> Bump {
    if old.id == new.id { bump_between(&old.version, &new.version) } else { Bump::Major }
}

pub(crate) fn bump_between(old: &Version, new: &Version) -> Bump {
    if Major::of(old) != Major::of(new) {
        Bump::Major
    } else if old.minor != new.minor || (new.major == 0 && old != new) {
        Bump::Minor
    } else {
        Bump::Patch
    }
}
