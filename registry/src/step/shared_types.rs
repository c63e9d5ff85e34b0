//! Compares the versions of a shared type.

use evolvent_schema::changes::{Bump, Side};

use super::comparison::Comparison;
use super::history::{History, bump_between};
use super::policy;
use crate::SharedType;
use crate::interface::Interface;

impl History<'_> {
    /// The step between two shared types, under the registry's policy.
    ///
    /// It also covers the `$defs` that both files have and that a root does not use, since contracts can refer to them.
    pub fn type_step(&mut self, old: &SharedType, new: &SharedType) -> Comparison {
        let registry = self.registry;
        let (settings, model) = (&*registry.settings_between_types(old, new), registry.model());
        let declared = if old.name() == new.name() { bump_between(&old.version, &new.version) } else { Bump::Major };
        let mut compare = |old, new| {
            let whole = model[new].place;
            let pairs = Vec::from_iter(settings.editions().map(|edition| {
                let before = Interface::of_schema(None, registry.scope_in(edition), old);
                let after = Interface::of_schema(Some(&before), registry.scope_in(edition), new);
                (before, after)
            }));
            let has_inherited_order = pairs.iter().any(|(before, _)| before.has_inherited_order);
            let side = Side { has_inherited_order, ..Side::of(old) };
            let mut comparison = self.compare_schemas(settings, side, Side::of(new), whole);
            for (before, after) in &pairs {
                comparison.compare_types(before, after, settings);
                comparison.compare_own_names(before, after, settings);
            }
            comparison.complete(None, settings, settings.policy, &registry.sources);
            policy::judge(settings.policy, declared, &mut comparison, whole);
            comparison.changes.iter_mut().for_each(|change| change.location = registry.locate(change.place));
            comparison
        };
        let mut step = compare(old.schema, new.schema);
        let used = [old, new].map(|shared| model.reachable(shared.schema));
        for (name, after) in &new.definitions {
            let Some((_, before)) = old.definitions.iter().find(|(known, _)| known == name) else { continue };
            if used[0].contains(before) && used[1].contains(after) {
                continue;
            }
            let part = compare(*before, *after);
            step.required_bump = step.required_bump.max(part.required_bump);
            step.failure = step.failure.or(part.failure);
            for change in part.changes {
                if !step.changes.iter().any(|known| (known.rule, known.place) == (change.rule, change.place)) {
                    step.changes.push(change);
                }
            }
        }
        step
    }
}
