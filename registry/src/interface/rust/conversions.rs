//! Chooses the variants of a union that `From` leads to.
//!
//! A type converts to its variant if no other variant holds it. Once it does, it keeps that variant through every
//! later minor, even one that gives a second variant the same type.

use std::collections::{HashMap, HashSet};

use crate::interface::model::{Body, Def, Ty, Use};

/// Marks the variants of the type at `index`. Those that are marked in `old` come first, then those marked already.
pub(super) fn choose(def: &mut Def, index: usize, old: Option<&Def>) {
    if !matches!(def.body, Body::Tagged { .. } | Body::Union) {
        return;
    }
    let mut holders: HashMap<String, Vec<usize>> = HashMap::new();
    for (position, slot) in def.slots.iter().enumerate().filter(|(_, slot)| can_convert(&slot.value, index)) {
        holders.entry(spelling(&slot.value)).or_default().push(position);
    }
    let before = old.iter().flat_map(|old| &old.slots).filter(|slot| slot.rust.has_from);
    let before: HashSet<&str> = before.map(|slot| slot.key.as_str()).collect();
    let chosen = holders.values().filter_map(|positions| {
        let kept = positions.iter().find(|&&at| before.contains(def.slots[at].key.as_str()));
        let marked = || positions.iter().find(|&&at| def.slots[at].rust.has_from);
        kept.or_else(marked).or(positions.first().filter(|_| positions.len() == 1)).copied()
    });
    let chosen: HashSet<usize> = chosen.collect();
    def.slots.iter_mut().enumerate().for_each(|(position, slot)| slot.rust.has_from = chosen.contains(&position));
}

/// Two types of an earlier minor may have become one shared type. If a union converts from both, the second stays a
/// type of the event's own, since one type cannot lead to two variants.
pub(super) fn keep_apart(defs: &mut [Def]) {
    let mut twins = Vec::new();
    for def in &*defs {
        let mut first = HashMap::new();
        let held = def.slots.iter().filter(|slot| slot.rust.has_from).filter_map(|slot| slot.value.named());
        twins.extend(held.filter(|&held| *first.entry(&defs[held].identity).or_insert(held) != held));
    }
    twins.into_iter().for_each(|twin| defs[twin].rust.is_adapted = true);
}

/// Raw JSON may belong in any variant, a user's own type may be another variant's, and every type has `From<Self>`.
fn can_convert(value: &Use, union: usize) -> bool {
    let is_apt = match value.ty {
        Ty::Any | Ty::Never | Ty::Null => false,
        Ty::Named(index) => index != union,
        _ => true,
    };
    is_apt && !matches!(value.leaf(), Ty::Foreign(_))
}

/// A text that is equal for two uses if their Rust types are.
fn spelling(value: &Use) -> String {
    match &value.ty {
        Ty::Nullable(inner) => format!("Option<{}>", spelling(inner)),
        Ty::List(inner) => format!("Vec<{}>", spelling(inner)),
        Ty::Map(inner) => format!("Map<{}>", spelling(inner)),
        leaf => format!("{leaf:?}"),
    }
}
