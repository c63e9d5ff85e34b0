//! What a move to another edition changes in the Rust of published versions.

use std::collections::{HashSet, VecDeque};

use evolvent_schema::Place;

use super::Baseline;
use crate::interface::{Body, Def, Interface, Ty, Use};
use crate::lock::{Format, Published};
use crate::{Contract, Edition, Finding, LOCK_FILE, Language, Location};

impl Baseline<'_, '_> {
    /// Warns once of each name that differs between the recorded edition and that of the settings.
    pub(super) fn edition_changes(&self, present: &[(&Contract, &Published)]) -> Vec<Finding> {
        let (registry, edition) = (self.registry, self.registry.settings().edition);
        let (mut findings, mut said) = (Vec::new(), HashSet::new());
        if !registry.settings().lists(Language::Rust) {
            return findings;
        }
        let has_moved =
            |it: &Published| it.edition != edition && (it.format() == Format::One || it.records(Language::Rust));
        for (contract, published) in present.iter().rev().filter(|(_, published)| has_moved(published)) {
            let [old, new] = [published.edition, edition].map(|it| registry.interface_in(it, contract));
            for (place, change) in changes(old, new) {
                // The minors of a major repeat each other, and so do the users of a shared type.
                let owner = match registry.type_in(place.file) {
                    Some(shared) => shared.major_name(),
                    None => format!("{}@{}", contract.id, contract.major().module()),
                };
                if said.insert((owner, change.clone())) {
                    findings.push(moved_to(edition, &change).at(registry.locate(place)).about(contract));
                }
            }
        }
        for (name, file) in self.shared_names_left_behind() {
            let change = format!("the module of shared types has no `{name}`");
            findings.push(moved_to(edition, &change).at(Some(Location::new(file, 0, 0))));
        }
        findings
    }
}

fn moved_to(edition: Edition, change: &str) -> Finding {
    Finding::warning("edition-changed", format!("in edition {edition}, {change}"))
        .help(format!("update the code that uses it, and run `evolvent lock` to record the move in {LOCK_FILE}"))
}

/// Walks one version's types in two editions, in step.
fn changes(old: &Interface, new: &Interface) -> Vec<(Place, String)> {
    let (mut found, mut seen, mut pending) = (Vec::new(), HashSet::from([(0, 0)]), VecDeque::from([(0, 0)]));
    while let Some((before, now)) = pending.pop_front() {
        let (before, now) = (&old.defs[before], &new.defs[now]);
        let lost = before.rust.names.iter().filter(|name| !now.rust.names.contains(name));
        found.extend(lost.map(|name| (now.place, format!("the type `{name}` is called `{}`", now.rust.name()))));
        let name = before.rust.name();
        if std::mem::discriminant(&before.body) != std::mem::discriminant(&now.body) {
            found.push((now.place, format!("`{name}` is {}, and not {}", kind(now), kind(before))));
            continue;
        }
        let slots = now.slots_by_key();
        let mut uses = Vec::new();
        for (before, now) in before.slots.iter().filter_map(|it| Some((it, *slots.get(it.key.as_str())?))) {
            let part =
                format!("`{name}::{}`", if before.rust.name.is_empty() { &before.key } else { &before.rust.name });
            if before.rust.name != now.rust.name {
                found.push((now.place, format!("{part} is called `{}`", now.rust.name)));
            }
            if before.rust.is_boxed != now.rust.is_boxed {
                found
                    .push((now.place, format!("{part} is {} `Box`", if now.rust.is_boxed { "in a" } else { "in no" })));
            }
            uses.push((part, now.place, &before.value, &now.value));
        }
        let rests = before.rest.as_ref().zip(now.rest.as_ref());
        uses.extend(rests.map(|(before, rest)| (format!("each extra value of `{name}`"), now.place, before, rest)));
        for (part, place, before, now) in uses {
            match (before.named(), now.named()) {
                (Some(before), Some(now)) => pending.extend(seen.insert((before, now)).then_some((before, now))),
                (None, None) => {}
                _ => found.push((place, format!("{part} holds {}, and not {}", held(new, now), held(old, before)))),
            }
        }
    }
    found
}

fn kind(def: &Def) -> &'static str {
    if matches!(def.body, Body::Record { .. } | Body::Tuple | Body::Newtype) { "a struct" } else { "an enum" }
}

fn held(interface: &Interface, value: &Use) -> String {
    match value.leaf() {
        Ty::Named(index) => format!("`{}`", interface.defs[*index].rust.name()),
        Ty::Any => "raw JSON".to_owned(),
        _ => "a plain value".to_owned(),
    }
}
