//! Keeps what source code for the previous minor version relies on: names, the constructor's parameters, and boxes.

use std::collections::{HashMap, HashSet};

use super::{boxes, conversions, names};
use crate::interface::history::Origin;
use crate::interface::model::{Body, Def, Interface};
use crate::interface::python;
use crate::interface::scope::Scope;

/// Names the fields and variants, orders the constructors' parameters and places the boxes, as for a first version.
/// A shared type keeps what it has in its own earlier minors.
pub(in crate::interface) fn name_members(scope: Scope<'_>, interface: &mut Interface) {
    let mut boxed = HashSet::new();
    for (index, def) in interface.defs.iter_mut().enumerate() {
        let kept = scope.lineage.heir(def).map(|heir| &heir.def);
        names::name_slots(scope, def, kept, &mut interface.findings);
        if scope.edition.has_conveniences() {
            conversions::choose(def, index, kept);
        }
        if matches!(def.body, Body::Record { .. }) {
            def.rust.arguments = (0..def.slots.len()).filter(|&position| def.slots[position].is_required).collect();
        }
        if let Some(kept) = kept {
            keep_arguments(def, kept);
            python::keep_default_tag(scope.edition, def, kept);
            let positions = keep_boxes(def, kept).into_iter().filter(|&position| def.slots[position].rust.is_boxed);
            boxed.extend(positions.map(|position| (index, position)));
        }
    }
    boxes::place(&mut interface.defs, &|index, position| !boxed.contains(&(index, position)));
}

/// Gives each type what it takes over from the type in `prior` that it matches.
pub(in crate::interface) fn inherit(
    scope: Scope<'_>,
    interface: &mut Interface,
    origins: &[Origin],
    prior: &[Def],
    alone: &[Def],
) {
    let mut settled = HashSet::new();
    for (index, (def, origin)) in interface.defs.iter_mut().zip(origins).enumerate() {
        def.slots.iter_mut().for_each(|slot| slot.rust.is_boxed = false);
        let Some(old) = origin.old.map(|old| &prior[old]) else { continue };
        if origin.is_heir {
            def.rust.names.clone_from(&old.rust.names);
        }
        if def.is_same_kind(old) {
            names::name_slots(scope, def, Some(old), &mut interface.findings);
            keep_arguments(def, old);
            python::keep_default_tag(scope.edition, def, old);
            if scope.edition.has_conveniences() {
                conversions::choose(def, index, Some(old));
            }
            settled.extend(keep_boxes(def, old).into_iter().map(|position| (index, position)));
        }
    }
    boxes::place(&mut interface.defs, &|index, position| !settled.contains(&(index, position)));
    let differs = if scope.edition.is_for_rust() { differs } else { python::differs };
    for (def, origin) in interface.defs.iter_mut().zip(origins) {
        def.rust.is_adapted = origin.is_relinked || differs(def, &alone[origin.alone]);
    }
    conversions::keep_apart(&mut interface.defs);
}

fn keep_arguments(def: &mut Def, old: &Def) {
    let keys = old.rust.arguments.iter().map(|&position| old.slots[position].key.as_str());
    let ranks: HashMap<&str, usize> = keys.zip(0..).collect();
    def.rust.arguments.sort_by_key(|&position| ranks.get(def.slots[position].key.as_str()).unwrap_or(&usize::MAX));
}

/// Returns the positions of the slots whose boxing is then fixed.
fn keep_boxes(def: &mut Def, old: &Def) -> Vec<usize> {
    let held = old.slots.iter().filter(|slot| slot.value.inline().is_some());
    let boxes: HashMap<&str, bool> = held.map(|slot| (slot.key.as_str(), slot.rust.is_boxed)).collect();
    let mut settled = Vec::new();
    for (position, slot) in def.slots.iter_mut().enumerate().filter(|(_, slot)| slot.value.inline().is_some()) {
        if let Some(&is_boxed) = boxes.get(slot.key.as_str()) {
            slot.rust.is_boxed = is_boxed;
            settled.push(position);
        }
    }
    settled
}

fn differs(def: &Def, alone: &Def) -> bool {
    let mut slots = def.slots.iter().zip(&alone.slots).map(|(slot, alone)| (&slot.rust, &alone.rust));
    def.rust.arguments != alone.rust.arguments
        || slots.any(|(slot, alone)| {
            (&slot.name, slot.is_boxed, slot.has_from) != (&alone.name, alone.is_boxed, alone.has_from)
        })
}
