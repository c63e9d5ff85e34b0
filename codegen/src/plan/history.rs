//! Adapts a version's types so that source code written for the previous minor version still compiles.
//!
//! The types of both versions are walked in step, and matched by where they are used. The first new type that matches
//! an old one takes over its names. Every match keeps the old names of fields and variants, the order of the
//! constructor's parameters, and the boxes.

use std::collections::{HashMap, HashSet};
use std::mem::discriminant;

use evolvent_registry::Registry;

use super::model::{Def, Plan};
use super::{boxes, names};

struct Walk<'p, 'r> {
    registry: &'r Registry,
    old: &'p [Def<'r>],
    new: &'p [Def<'r>],
    /// For each resulting type, the old type that it matches, if any, and the new type that it is copied from.
    sources: Vec<(Option<usize>, usize)>,
    /// For each old type, the resulting types that match it. Only the first takes over its names.
    matches: HashMap<usize, Vec<usize>>,
    made_from: HashMap<usize, usize>,
}

pub(super) fn inherit<'r>(registry: &'r Registry, plan: &mut Plan<'r>, prior: &Plan<'r>) {
    let new = std::mem::take(&mut plan.defs);
    let (sources, matches, made_from) = Default::default();
    let mut walk = Walk { registry, old: &prior.defs, new: &new, sources, matches, made_from };
    walk.add(Some(0), 0);
    // Match the uses that both versions have first, so that a use added by this version shares an existing type.
    let mut links: HashMap<(usize, usize), usize> = HashMap::new();
    let mut index = 0;
    while let Some(&(Some(old), new)) = walk.sources.get(index) {
        for (position, old, new) in walk.common_places(old, new) {
            links.insert((index, position), walk.follow(old, new));
        }
        index += 1;
    }
    let mut settled = HashSet::new();
    while let Some(&(old, source)) = walk.sources.get(plan.defs.len()) {
        let (index, mut def) = (plan.defs.len(), new[source].clone());
        let mut is_adapted = false;
        for (position, target) in def.uses_mut().enumerate().filter_map(|(at, value)| Some((at, value.named_mut()?))) {
            let made = links.get(&(index, position)).or(walk.made_from.get(target)).copied();
            let made = made.unwrap_or_else(|| walk.add(None, *target));
            is_adapted |= walk.sources[made].1 != *target;
            *target = made;
        }
        def.is_adapted = is_adapted;
        def.slots.iter_mut().for_each(|slot| slot.is_boxed = false);
        if let Some(old) = old {
            if walk.matches[&old][0] == index {
                def.names.clone_from(&prior.defs[old].names);
            }
            if is_same_kind(&def, &prior.defs[old]) {
                names::name_slots(registry, &mut def, Some(&prior.defs[old]), &mut plan.findings);
                settled.extend(keep(&mut def, &prior.defs[old]).into_iter().map(|position| (index, position)));
            }
        }
        plan.defs.push(def);
    }
    boxes::place(&mut plan.defs, &|index, position| !settled.contains(&(index, position)));
    let parents = first_holders(&plan.defs);
    for ((def, &(_, source)), parent) in plan.defs.iter_mut().zip(&walk.sources).zip(parents) {
        def.hint.parent = parent;
        def.is_adapted |= differs(def, &new[source]);
    }
}

impl Walk<'_, '_> {
    fn add(&mut self, old: Option<usize>, new: usize) -> usize {
        let index = self.sources.len();
        self.sources.push((old, new));
        self.made_from.entry(new).or_insert(index);
        if let Some(old) = old {
            self.matches.entry(old).or_default().push(index);
        }
        index
    }

    /// Each slot that has a struct or enum in both versions: its position in `new`, the old type and the new type.
    fn common_places(&self, old: usize, new: usize) -> Vec<(usize, usize, usize)> {
        let (old, new) = (&self.old[old], &self.new[new]);
        let before = new.slots.iter().map(|slot| Some(&old.slot(&slot.key)?.value)).chain([old.rest.as_ref()]);
        let pairs = before.zip(new.uses()).enumerate();
        let places = pairs.filter_map(|(position, (before, now))| Some((position, before?.named()?, now.named()?)));
        places.filter(|_| is_same_kind(old, new)).collect()
    }

    /// The resulting type for a match. Uses that shared a type still share one, if their schemas are equivalent.
    fn follow(&mut self, old: usize, new: usize) -> usize {
        let matches = self.matches.get(&old).map_or(&[][..], Vec::as_slice);
        let source = |index: &usize| self.sources[*index].1;
        let same = matches.iter().find(|index| source(index) == new);
        let alike = || matches.iter().find(|index| self.meaning(source(index)) == self.meaning(new));
        same.or_else(alike).copied().unwrap_or_else(|| self.add(Some(old), new))
    }

    fn meaning(&self, new: usize) -> impl PartialEq {
        let def = &self.new[new];
        let mut parts: Vec<String> =
            def.identity.nodes().iter().map(|&node| self.registry.model().canonical(node)).collect();
        parts.sort();
        let mut keys: Vec<&String> = def.slots.iter().map(|slot| &slot.key).collect();
        keys.sort();
        (parts, keys, def.rules.types)
    }
}

fn is_same_kind(left: &Def<'_>, right: &Def<'_>) -> bool {
    discriminant(&left.body) == discriminant(&right.body)
}

/// Copies the constructor's parameter order and the boxes from `old`. Returns the slots whose boxing is then fixed.
fn keep<'r>(def: &mut Def<'r>, old: &Def<'r>) -> Vec<usize> {
    def.arguments.sort_by_cached_key(|key| old.arguments.iter().position(|old| old == key).unwrap_or(usize::MAX));
    let mut settled = Vec::new();
    for (position, slot) in def.slots.iter_mut().enumerate() {
        let Some(before) = old.slot(&slot.key) else { continue };

        if before.value.inline().is_some() && slot.value.inline().is_some() {
            slot.is_boxed = before.is_boxed;
            settled.push(position);
        }
    }
    settled
}

fn differs(def: &Def<'_>, fresh: &Def<'_>) -> bool {
    let mut slots = def.slots.iter().zip(&fresh.slots);
    def.arguments != fresh.arguments
        || slots.any(|(it, fresh)| (&it.name, it.is_boxed) != (&fresh.name, fresh.is_boxed))
}

/// For each type, the index of the first type that uses it. That one always comes earlier in `defs`.
fn first_holders(defs: &[Def<'_>]) -> Vec<usize> {
    let mut holders = vec![0; defs.len()];
    for (index, def) in defs.iter().enumerate().rev() {
        def.uses().filter_map(|value| value.named()).for_each(|held| holders[held] = index);
    }
    holders
}
