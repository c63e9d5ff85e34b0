//! Checks the steps between a shared type's versions, and that events keep up with them.

use std::collections::HashSet;

use evolvent_schema::changes::Bump;
use semver::Version;

use super::impact::{Reach, at_key};
use crate::step::{Strictness, bump_between};
use crate::{Change, Event, Finding, Policy, Registry, SharedType, Status};

/// Reports the changes that the registry's policy rejects, each against the nearest version that it breaks.
pub(super) fn steps(registry: &Registry, reach: &Reach<'_>, findings: &mut Vec<Finding>) {
    let Strictness { policy, is_transitive } = Strictness::of(registry.settings(), [].into_iter());
    let mut history = registry.history();
    for minors in registry.contents.type_majors().into_iter().filter(|_| policy != Policy::None) {
        for (index, new) in minors.iter().enumerate() {
            let mut reported = HashSet::new();
            for old in minors[..index].iter().rev().take(if is_transitive { index } else { 1 }) {
                let step = history.type_step(old, new);
                if let Some(failure) = step.failure {
                    findings.push(failure.at(registry.locate(registry.model[new.schema].place)));
                    continue;
                }
                let keys = |change: &Change| (change.rule, change.path.clone(), change.place);
                let refused: Vec<_> =
                    step.changes.iter().filter(|it| !it.is_allowed && !reported.contains(&keys(it))).collect();
                reported.extend(refused.iter().map(|change| keys(change)));
                findings.extend(refused.into_iter().map(|change| finding(registry, reach, old, new, change)));
            }
        }
    }
}

fn finding(registry: &Registry, reach: &Reach<'_>, old: &SharedType, new: &SharedType, change: &Change) -> Finding {
    let (policy, name, mut shown) = (registry.settings().policy, new.name(), change.clone());
    let (fault, needed) = match policy {
        Policy::Semver | Policy::Cdevents => {
            let declared = bump_between(&old.version, &new.version);
            (format!("is a {declared} version, but this change needs a {} one", change.bump), change.bump)
        }
        _ => {
            shown.backward.take_if(|_| policy == Policy::Forward);
            shown.forward.take_if(|_| policy == Policy::Backward);
            (format!("breaks the `{policy}` policy"), Bump::Major)
        }
    };
    let message = format!("the type {name} {} {fault}", new.version);
    let mut finding = shown.to_finding(message, &old.version.to_string(), &new.version.to_string());
    if finding.counterexample.is_none() {
        finding.notes.push(format!("compared with {}", old.version));
    }
    finding.notes.extend([old, new].into_iter().filter_map(|shared| reach.note(shared.file)));
    let versions = registry.type_versions(name).into_iter();
    let next = match needed {
        Bump::Major => versions.map(|shared| shared.major().next()).max(),
        _ => (versions.filter(|shared| shared.version.major == new.version.major))
            .map(|shared| Version::new(new.version.major, shared.version.minor.saturating_add(1), 0))
            .max(),
    };
    let rename = format!("make this {name}@{}", next.as_ref().unwrap_or(&new.version));
    finding.help = Some(match finding.help.take() {
        Some(fix) if change.bump == Bump::Major => format!("{fix}, or {rename}"),
        _ => rename,
    });
    finding
}

/// Reports each type of which the newest version of a live major reaches a minor that is not the newest.
pub(super) fn left_behind(registry: &Registry, event: &Event, findings: &mut Vec<Finding>) {
    if registry.contents.type_names.len() == registry.types().len() {
        return;
    }
    let newest = event.majors().filter_map(|major| major.iter().rfind(|it| !it.is_yanked()));
    for contract in newest.filter(|it| it.is_sound && it.status != Status::Removed) {
        let used = registry.types_used_by(contract.payload);
        for shared in &used {
            let Some(newest) =
                registry.type_versions(shared.name()).into_iter().rfind(|it| it.major() == shared.major())
            else {
                continue;
            };
            // A minor may be written as an extension of the one before it.
            let is_extended = || {
                used.iter().any(|it| it.file == newest.file)
                    && registry.types_used_by(newest.schema).iter().any(|it| it.file == shared.file)
            };
            if bump_between(&shared.version, &newest.version) == Bump::Patch || is_extended() {
                continue;
            }
            let (name, version) = (shared.name(), &shared.version);
            let message =
                format!("{contract} reaches the type {name} {version}, but its newest minor is {}", newest.version);
            let finding = Finding::warning("older-type", message)
                .note("the generated type has the newer members and values, and this event refuses to write them")
                .help(format!("add a minor version that reaches {}", newest.path));
            findings.push(at_key(registry, contract, "/version", finding));
        }
    }
}
