//! Keeps each variant of an untagged union under its key and in its place from one minor version to the next.
//!
//! A schema alone gives its variants in a sorted order, which an edit to one branch can upset.

use evolvent_schema::{Model, NodeId, pointer};

use super::model::Def;
use crate::{Contract, Policy, Waiver};

/// What decides whether a version's variants follow their branches.
///
/// Version 0.1.0 paired variants by their sorted positions. Where that crossed two branches, its check failed, unless a
/// policy or a waiver let the step pass. Programs may be written against the names from such a step, so it keeps them.
#[derive(Clone, Copy, Default)]
pub(super) struct Pairing<'c> {
    allows_crossing: bool,
    waivers: &'c [Waiver],
}

impl<'c> Pairing<'c> {
    pub fn of(contract: &'c Contract, policy: Policy) -> Pairing<'c> {
        Pairing { allows_crossing: !matches!(policy, Policy::Semver | Policy::Cdevents), waivers: &contract.waivers }
    }

    /// Gives the variants of `new` the keys and the order of those that they continue in `prior[old]`. Returns whether
    /// that changed anything.
    pub fn keep_variants(self, model: &Model, prior: &[Def], old: usize, new: &mut Def) -> bool {
        let branches = |def: &Def| def.slots.iter().map(|slot| slot.branch).collect::<Option<Vec<NodeId>>>();
        let matched = branches(&prior[old]).zip(branches(new)).and_then(|(old, new)| model.match_branches(&old, &new));
        let Some(successors) = matched.filter(|_| !self.allows_crossing) else { return false };
        let pairs = || prior[old].slots.iter().zip(&successors);
        let crossed = pairs().filter(|(before, now)| before.key != new.slots[**now].key);
        let mut members = crossed.filter_map(|(before, _)| before.value.named()).flat_map(|def| &prior[def].slots);
        let is_in_place = pairs().zip(0..).all(|((before, now), at)| *now == at && before.key == new.slots[at].key);
        if is_in_place || members.any(|member| self.has_waiver_about(&member.key)) {
            return false;
        }
        let mut slots: Vec<_> = successors.iter().map(|&now| new.slots[now].clone()).collect();
        slots.iter_mut().zip(&prior[old].slots).for_each(|(slot, before)| slot.key.clone_from(&before.key));
        new.slots = slots;
        true
    }

    fn has_waiver_about(self, member: &str) -> bool {
        self.waivers.iter().any(|waiver| pointer::steps(&waiver.path).any(|step| step == member))
    }
}
