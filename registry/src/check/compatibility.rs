//! Checks each version of an event against its earlier versions, under the event's compatibility policy.

use std::collections::HashMap;

use evolvent_schema::changes::Bump;
use semver::Version;

use super::impact::{Reach, name_services};
use super::waivers::{Waivers, waive};
use crate::step::{declared, declared_bump, keeps_source};
use crate::{Change, Contract, Event, Finding, Level, Policy, Registry, Status, Step};

/// Returns the findings, and which waivers were used.
pub(super) fn check<'r>(registry: &'r Registry, reach: &Reach<'r>, events: &'r [Event]) -> (Vec<Finding>, Waivers<'r>) {
    let (mut history, mut findings, mut waivers) = (registry.history(), Vec::new(), Waivers::new(registry));
    for event in events {
        let versions = event.versions();
        let lineage = history.differ().lineage(&versions.iter().map(|it| it.payload).collect::<Vec<_>>());
        let keeps_types_since = keeps_types_since(registry, versions);
        for (index, new) in versions.iter().enumerate().filter(|(_, new)| registry.policy(new) != Policy::None) {
            let mut earlier = history.earlier(new);
            earlier.retain(|old| {
                let old_index = versions.partition_point(|it| it.version < old.version);
                if !new.inherits(old) || old_index < keeps_types_since[index] {
                    return true;
                }
                let bump = lineage.sufficient_bump(old_index, index);
                let bump = bump.or_else(|| history.differ().sufficient_bump(old.payload, new.payload));
                !bump.is_some_and(|bump| is_certainly_allowed(registry, old, new, bump))
            });
            let steps: Vec<Step<'r>> = earlier.into_iter().map(|old| history.step(old, new)).collect();
            findings.extend(refused(registry, reach, event, &steps, &mut waivers));
        }
    }
    (findings, waivers)
}

/// For each version, the index of the earliest one from which no step has changed a generated type or name.
///
/// What each step keeps, a run of steps keeps too, so only neighbours need comparing.
fn keeps_types_since(registry: &Registry, versions: &[Contract]) -> Vec<usize> {
    let mut since: Vec<usize> = Vec::new();
    for (index, new) in versions.iter().enumerate() {
        let prior = versions[..index].iter().rposition(|old| new.is_sound && new.inherits(old));
        let keeps = |prior: &usize| {
            registry.settings().editions().all(|edition| {
                let [old, new] = [&versions[*prior], new].map(|it| registry.interface_in(edition, it));
                keeps_source(old, new, registry.settings())
            })
        };
        since.push(prior.filter(keeps).map_or(index, |prior| since[prior]));
    }
    since
}

/// Whether the policy allows a backward compatible step whose payload needs at most `bump`, so that its changes need
/// not be listed.
fn is_certainly_allowed(registry: &Registry, old: &Contract, new: &Contract, bump: Bump) -> bool {
    let allowed = match registry.policy(new) {
        Policy::Semver => declared_bump(old, new),
        Policy::Backward => Bump::Minor,
        _ => Bump::Patch,
    };
    bump <= allowed && declared::changes(registry.settings(), old, new).is_empty()
}

/// Reports the changes that the policy rejects in the steps to one version. A change often breaks several earlier
/// versions. It is reported once, against the nearest version for which it is most severe.
fn refused<'r>(
    registry: &'r Registry,
    reach: &Reach<'r>,
    event: &Event,
    steps: &[Step<'r>],
    waivers: &mut Waivers<'r>,
) -> Vec<Finding> {
    let mut findings: Vec<Finding> = Vec::new();
    let mut reported = HashMap::new();
    // The check of an earlier version has shown these waivers with their findings.
    let changes = steps.iter().flat_map(|step| &step.comparison.changes);
    let shown: Vec<_> = changes.filter_map(|change| change.waived_in).filter(|it| waivers.was_shown(*it)).collect();
    for step in steps {
        if let Some(failure) = &step.comparison.failure {
            findings.push(failure.clone().at(registry.locate(step.new.place_of("/payload"))).about(step.new));
            continue;
        }
        for change in step.comparison.changes.iter().filter(|change| !change.is_allowed) {
            let covering = registry.waivers(step.old, step.new, change);
            covering.iter().for_each(|(contract, index)| waivers.mark_used(contract, *index));
            if change.waived_in.is_some_and(|waiver| shown.contains(&waiver)) {
                continue;
            }
            let mut finding = finding(registry, reach, event, step, change);
            match change.waived_in {
                Some(waiver) => waivers.mark_shown(waiver),
                None if covering.is_empty() => {}
                None => finding.notes.push("a waiver accepts one change, and this one needs its own".to_owned()),
            }
            let index = *reported.entry((change.rule, &change.path, change.place)).or_insert(findings.len());
            match findings.get_mut(index) {
                Some(earlier) if earlier.against == finding.against => findings.push(finding),
                Some(earlier) if finding.level < earlier.level => *earlier = finding,
                Some(_) => {}
                None => findings.push(finding),
            }
        }
    }
    findings
}

fn finding(registry: &Registry, reach: &Reach<'_>, event: &Event, step: &Step<'_>, change: &Change) -> Finding {
    let Step { old, new, policy, declared_bump, comparison } = step;
    let mut shown = change.clone();
    let (message, needed) = match policy {
        Policy::Semver | Policy::Cdevents => {
            (format!("{new} is a {declared_bump} version, but this change needs a {} one", change.bump), change.bump)
        }
        _ => {
            shown.backward.take_if(|_| *policy == Policy::Forward);
            shown.forward.take_if(|_| *policy == Policy::Backward);
            (format!("{new} breaks the `{policy}` policy"), Bump::Major)
        }
    };
    let mut finding = shown.to_finding(message, &old.version.to_string(), &new.version.to_string()).about(new);
    finding.against = Some(old.version.clone());
    if finding.counterexample.is_none() {
        finding.notes.push(format!("compared with {}", old.version));
    }
    finding.notes.extend(reach.note(change.place.file));
    let mut finding = name_services(registry, new, finding);
    finding.notes.extend(comparison.advice().filter(|_| finding.counterexample.is_some() && needed == Bump::Major));
    let publish = format!("publish this as {}", next_version(event, &new.version, needed));
    finding.help = Some(match finding.help.take() {
        Some(fix) if needed == Bump::Major && change.bump == Bump::Major => format!("{fix}, or {publish}"),
        _ => publish,
    });
    if let Some(waiver) = &change.waiver {
        waive(&mut finding, waiver);
    } else if old.status == Status::Draft || new.status == Status::Draft {
        finding.level = Level::Warning;
    }
    finding
}

/// The lowest unused version number with the needed bump.
fn next_version(event: &Event, version: &Version, needed: Bump) -> Version {
    let taken = event.versions().iter();
    match needed {
        Bump::Major => taken.map(|contract| contract.major().next()).max(),
        _ => (taken.filter(|it| it.version.major == version.major))
            .map(|it| Version::new(version.major, it.version.minor.saturating_add(1), 0))
            .max(),
    }
    .unwrap_or_else(|| version.clone())
}
