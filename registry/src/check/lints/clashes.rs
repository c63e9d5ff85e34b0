//! Finds two events, or two majors of one, that a reader could not tell apart on the wire.

use std::collections::HashMap;

use super::standards::{applies, place_of_name};
use crate::check::impact::users_of_majors;
use crate::{Contract, Finding, Level, Registry, Standard, Status};

/// A contract's messages in one standard.
#[derive(Clone, Copy)]
struct Sender<'r> {
    contract: &'r Contract,
    standard: Standard,
    is_newest_of_major: bool,
}

pub(crate) fn check(registry: &Registry, findings: &mut Vec<Finding>) {
    let settings = registry.settings();
    let has_own_names = |contract: &Contract| contract.wire != Default::default();
    if settings.namespace.is_none() && settings.standards.is_empty() && !registry.contracts().any(has_own_names) {
        return;
    }
    let mut senders: HashMap<_, Vec<Sender<'_>>> = HashMap::new();
    for major in registry.events().iter().flat_map(|event| event.majors()) {
        let (mut finding, mut own) = (None, Vec::new());
        for (age, contract) in major.iter().rev().enumerate() {
            for standard in Standard::ALL {
                let sender = Sender { contract, standard, is_newest_of_major: age == 0 };
                let key = sender.key(registry);
                if finding.is_none() {
                    finding = senders.get(&key).into_iter().flatten().find_map(|first| clash(registry, *first, sender));
                }
                let stands_for_it = |(other_key, other): &(_, Sender<'_>)| {
                    *other_key == key && other.standard == standard && other.contract.status == contract.status
                };
                if !own.iter().any(stands_for_it) {
                    own.push((key, sender));
                }
            }
        }
        own.into_iter().for_each(|(key, sender)| senders.entry(key).or_default().push(sender));
        findings.extend(finding);
    }
}

impl Sender<'_> {
    /// All that a reader chooses a major by.
    fn key(self, registry: &Registry) -> (Standard, String, [Option<u64>; 2]) {
        let Sender { contract, standard, .. } = self;
        let version = standard.carried(contract.plain_version());
        (
            standard.lookalike().map_or(standard, |other| other.min(standard)),
            registry.settings().wire_name(contract, standard),
            [version.major, version.minor.filter(|_| version.major == Some(0))],
        )
    }
}

fn clash(registry: &Registry, first: Sender<'_>, second: Sender<'_>) -> Option<Finding> {
    let both = [first, second];
    let (contract, standard, other) = (second.contract, second.standard, first.contract);
    let has_status = |status| both.iter().any(|it| it.contract.status == status);
    // Any event may be sent in any standard, so the same type and major is an error everywhere.
    let is_plain =
        first.standard == standard && other.major() == contract.major() && both.iter().all(|it| it.is_newest_of_major);
    let is_followed = both.iter().any(|it| applies(registry, it.contract, it.standard));
    if !is_plain && (!is_followed || has_status(Status::Removed)) {
        return None;
    }
    let (name, title) = (registry.settings().wire_name(contract, standard), standard.title());
    let mut finding =
        Finding::error("wire-name-clash", format!("{other} and {contract} have the same {title} type, `{name}`"))
            .help("give one of them another name under `wire`");
    if first.standard != standard {
        let first_title = first.standard.title();
        finding.message = format!("the {first_title} type of {other} is the {title} type of {contract}, `{name}`");
        finding = finding.note("the messages of these two standards can look the same, so a reader tries both names");
    } else if other.major() != contract.major() {
        finding = finding.note(format!("{title} carries only the first number of a version, which is 0 for both"));
    }
    if !is_plain {
        finding.level = if has_status(Status::Draft) { Level::Warning } else { Level::Error };
        finding = finding.sparing_format_1();
    }
    finding.services = users_of_majors(registry, &[other, contract]);
    Some(finding.at(registry.locate(place_of_name(contract, standard))).about(contract))
}
