//! The types of the registry's shared files, which are emitted once for all events.

use std::collections::HashMap;

use evolvent_registry::{Registry, SharedType};
use evolvent_schema::shape::Identity;

use super::model::{Body, Def, Plan};
use super::names;
use crate::ident::Case;

/// The shared types that some event uses, numbered and named as a module of their own.
pub struct Shared<'r> {
    pub defs: Vec<Def<'r>>,
    index: HashMap<Identity, usize>,
}

impl<'r> Shared<'r> {
    /// Marks the types of `plans` that can be shared, and gathers them.
    pub fn gather(registry: &'r Registry, plans: &mut [Plan<'r>]) -> Shared<'r> {
        plans.iter_mut().for_each(|plan| mark(registry, plan));
        let mut found = Vec::new();
        for plan in plans.iter() {
            for def in plan.defs.iter().filter(|def| def.is_shared) {
                found.push((plan, def));
            }
        }
        found.sort_by(|left, right| left.1.identity.cmp(&right.1.identity));
        found.dedup_by(|later, first| later.1.identity == first.1.identity);
        let index: HashMap<Identity, usize> =
            found.iter().enumerate().map(|(at, (_, def))| (def.identity.clone(), at)).collect();
        let renumbered = found.into_iter().map(|(plan, def)| {
            let mut def = Def { is_shared: false, names: Vec::new(), ..def.clone() };
            def.uses_mut().filter_map(|value| value.named_mut()).for_each(|to| *to = index[&plan.defs[*to].identity]);
            def
        });
        let mut defs: Vec<Def<'r>> = renumbered.collect();
        name(registry, &mut defs);
        Shared { defs, index }
    }

    /// The name, in the module of shared types, of a type that an event's plan marks as shared.
    pub fn name_of(&self, def: &Def<'_>) -> &str {
        &self.defs[self.index[&def.identity]].names[0]
    }
}

/// The shared file that defines a type. `None` if a schema outside the shared files also constrains it.
fn file<'r>(registry: &'r Registry, def: &Def<'_>) -> Option<&'r SharedType> {
    let files = def.identity.nodes().iter().map(|&node| registry.type_in(registry.model()[node].place.file));
    files.collect::<Option<Vec<_>>>()?.first().copied()
}

/// Marks the types that can be shared. That excludes the event's own type, any type that was adapted to an earlier
/// minor version, and any type that contains an unshared one.
fn mark(registry: &Registry, plan: &mut Plan<'_>) {
    for def in &mut plan.defs[1..] {
        def.is_shared = !def.is_adapted && file(registry, def).is_some();
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for index in (1..plan.defs.len()).rev() {
            let def = &plan.defs[index];
            if def.is_shared && def.uses().filter_map(|value| value.named()).any(|held| !plan.defs[held].is_shared) {
                (plan.defs[index].is_shared, has_changed) = (false, true);
            }
        }
    }
}

/// Names the shared types. A file's root type has first choice of name, then its `$defs`. The others get the file's
/// name as a prefix.
fn name(registry: &Registry, defs: &mut [Def<'_>]) {
    let mut taken = names::avoided();
    let mut order: Vec<_> = defs.iter_mut().filter_map(|def| Some((file(registry, def)?, def))).collect();
    order.sort_by_cached_key(|(file, def)| {
        let is_part = !def.identity.nodes().contains(&file.schema) || def.hint.needs_parent;
        let is_variant = matches!(def.body, Body::Record { tag: Some(_), .. });
        (def.hint.pin.is_none(), def.hint.own.is_none(), is_variant, is_part, file.path.len(), file.path.clone())
    });
    for (file, def) in order {
        let own = def.hint.pin.map(|(pin, _)| pin).or(def.hint.own.as_ref());
        let path = Case::Pascal.natural(file.name());
        let qualified = match own {
            Some(own) if path.ends_with(own) && path != *own => path,
            Some(own) if !def.hint.needs_parent && path != *own => names::compound(&path, own),
            _ => names::compound(&path, &def.hint.role),
        };
        let candidates: Vec<String> = own.cloned().into_iter().chain([qualified]).collect();
        def.names = vec![Case::Pascal.claim(&mut taken, &candidates)];
    }
}
