//! Matches a version's types with those of the previous minor version.
//!
//! The types of both versions are walked in step, and matched by where they are used. Places that had one type keep
//! one, as long as their schemas mean the same, and places that had two keep two.

use std::collections::HashMap;

use evolvent_schema::{Model, Types};

use super::model::Def;
use super::variants::Pairing;

/// Where a type of the result comes from.
pub(super) struct Origin {
    /// The type of the previous version that it matches.
    pub old: Option<usize>,
    /// Whether it is the first to match that type, and so takes over its names.
    pub is_heir: bool,
    /// The type that it is a copy of, among those that the schema alone gives.
    pub alone: usize,
    /// Whether it uses another type than the one it is a copy of does, or has its variants in another order.
    pub is_relinked: bool,
    /// Whether its variants stand in the order of the old type, which is not their sorted one.
    pub is_reordered: bool,
}

/// What two types must have in common to stand for each other: their schemas, their keys, their JSON types, and for
/// named scalars their name and file.
type Meaning<'d> = (Vec<String>, Vec<&'d str>, Types, [Option<&'d str>; 2]);

struct Walk<'d> {
    model: &'d Model,
    old: &'d [Def],
    alone: &'d [Def],
    pairing: Pairing<'d>,
    /// The resulting types. They refer to those of `alone` until all are matched.
    defs: Vec<Def>,
    origins: Vec<Origin>,
    /// For each old type, the resulting types that match it.
    matches: HashMap<usize, Vec<usize>>,
    /// For each of `alone`, its first copy.
    copies: HashMap<usize, usize>,
}

/// The types of a version that follows `old`, given the types that its schema gives `alone`, each with its origin.
pub(super) fn follow(model: &Model, old: &[Def], alone: &[Def], pairing: Pairing<'_>) -> (Vec<Def>, Vec<Origin>) {
    let (defs, origins, matches, copies) = Default::default();
    let mut walk = Walk { model, old, alone, pairing, defs, origins, matches, copies };
    walk.add(Some(0), 0);
    // Match the uses that both versions have first, so that a use added by this version shares an existing type.
    let mut links: HashMap<(usize, usize), usize> = HashMap::new();
    let mut index = 0;
    while let Some(&Origin { old: Some(old), .. }) = walk.origins.get(index) {
        for (position, old, alone) in walk.common_places(old, index) {
            links.insert((index, position), walk.match_up(old, alone));
        }
        index += 1;
    }
    let mut index = 0;
    while let Some(def) = walk.defs.get(index) {
        let targets: Vec<_> = def.uses().map(|value| value.named()).collect();
        let mut linked = Vec::new();
        for (position, target) in targets.into_iter().enumerate().filter_map(|(at, target)| Some((at, target?))) {
            let made = links.get(&(index, position)).or(walk.copies.get(&target)).copied();
            let made = made.unwrap_or_else(|| walk.add(None, target));
            walk.origins[index].is_relinked |= walk.origins[made].alone != target;
            linked.push(made);
        }
        let targets = walk.defs[index].uses_mut().filter_map(|value| value.named_mut());
        targets.zip(linked).for_each(|(target, made)| *target = made);
        index += 1;
    }
    let mut defs = walk.defs;
    let parents = first_holders(&defs);
    defs.iter_mut().zip(parents).for_each(|(def, parent)| def.hint.parent = parent);
    (defs, walk.origins)
}

impl<'d> Walk<'d> {
    fn add(&mut self, old: Option<usize>, alone: usize) -> usize {
        let index = self.origins.len();
        let is_heir = old.is_some_and(|old| !self.matches.contains_key(&old));
        let mut def = Def { continues: old, ..self.alone[alone].clone() };
        let is_reordered = old.is_some_and(|old| self.pairing.keep_variants(self.model, self.old, old, &mut def));
        self.defs.push(def);
        self.origins.push(Origin { old, is_heir, alone, is_relinked: is_reordered, is_reordered });
        self.copies.entry(alone).or_insert(index);
        if let Some(old) = old {
            self.matches.entry(old).or_default().push(index);
        }
        index
    }

    /// Each slot that has a named type in both versions: its position in the new one, and the two types.
    fn common_places(&self, old: usize, new: usize) -> Vec<(usize, usize, usize)> {
        let (old, new) = (&self.old[old], &self.defs[new]);
        if !old.is_same_kind(new) || new.uses().all(|value| value.named().is_none()) {
            return Vec::new();
        }
        let slots = old.slots_by_key();
        let before = new.slots.iter().map(|slot| Some(&slots.get(slot.key.as_str())?.value)).chain([old.rest.as_ref()]);
        let pairs = before.zip(new.uses()).enumerate();
        pairs.filter_map(|(position, (before, now))| Some((position, before?.named()?, now.named()?))).collect()
    }

    /// The resulting type for a place that had the type `old`.
    fn match_up(&mut self, old: usize, alone: usize) -> usize {
        let matches = self.matches.get(&old).map_or(&[][..], Vec::as_slice);
        let source = |index: &usize| self.origins[*index].alone;
        let same = matches.iter().find(|index| source(index) == alone);
        let alike = || matches.iter().find(|index| self.meaning(source(index)) == self.meaning(alone));
        same.or_else(alike).copied().unwrap_or_else(|| self.add(Some(old), alone))
    }

    fn meaning(&self, alone: usize) -> Meaning<'d> {
        let def = &self.alone[alone];
        let mut parts: Vec<String> = def.identity.nodes().iter().map(|&node| self.model.canonical(node)).collect();
        parts.sort();
        let mut keys: Vec<&str> = def.slots.iter().map(|slot| slot.key.as_str()).collect();
        keys.sort();
        let name = def.hint.own.as_deref().filter(|_| def.is_named_scalar);
        (parts, keys, def.rules.types, [name, def.scalar_file.as_deref()])
    }
}

/// For each type, the index of the first type that uses it. That one always comes earlier in `defs`.
fn first_holders(defs: &[Def]) -> Vec<usize> {
    let mut holders = vec![0; defs.len()];
    for (index, def) in defs.iter().enumerate().rev() {
        def.uses().filter_map(|value| value.named()).for_each(|held| holders[held] = index);
    }
    holders
}
