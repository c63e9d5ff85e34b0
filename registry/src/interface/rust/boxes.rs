//! Adds a `Box` to each cycle of types that contain one another by value, which would otherwise have infinite size.

use crate::interface::model::{Body, Def};

/// Boxes as few slots as it can, preferring optional fields and avoiding variants. It changes only the slots for
/// which `is_free(type index, position)` is true.
pub(super) fn place(defs: &mut [Def], is_free: &dyn Fn(usize, usize) -> bool) {
    let suspects = on_or_before_a_cycle(defs);
    let mut edges = Vec::new();
    for (from, def) in defs.iter().enumerate().filter(|(from, _)| suspects[*from]) {
        for (position, slot) in def.slots.iter().enumerate().filter(|(position, _)| is_free(from, *position)) {
            let Some(to) = slot.value.inline().filter(|&to| suspects[to]) else { continue };
            let is_variant = matches!(def.body, Body::Tagged { .. } | Body::Union);
            edges.push(((is_variant, slot.is_required, slot.key.clone(), def.identity.clone()), from, position, to));
        }
    }
    edges.sort();
    for (_, from, position, to) in edges {
        defs[from].slots[position].rust.is_boxed = holds(defs, to, from);
    }
}

pub(in crate::interface) fn has_unboxed_cycle(defs: &[Def]) -> bool {
    on_or_before_a_cycle(defs).contains(&true)
}

fn held(def: &Def) -> impl Iterator<Item = usize> {
    def.slots.iter().filter(|slot| !slot.rust.is_boxed).filter_map(|slot| slot.value.inline())
}

/// Marks the types that are part of a cycle or lead to one, by repeatedly ruling out those whose size is known.
fn on_or_before_a_cycle(defs: &[Def]) -> Vec<bool> {
    let mut suspects = vec![true; defs.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (index, def) in defs.iter().enumerate().rev() {
            if suspects[index] && held(def).all(|inner| !suspects[inner]) {
                (suspects[index], has_changed) = (false, true);
            }
        }
    }
    suspects
}

/// Whether `outer` is `inner`, or contains it by value at any depth.
fn holds(defs: &[Def], outer: usize, inner: usize) -> bool {
    let (mut seen, mut pending) = (vec![false; defs.len()], vec![outer]);
    while let Some(index) = pending.pop().filter(|_| !seen[inner]) {
        if !std::mem::replace(&mut seen[index], true) {
            pending.extend(held(&defs[index]));
        }
    }
    seen[inner]
}
