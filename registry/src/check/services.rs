//! Checks that what a service consumes is sent, and that it can read it.

use std::collections::{BTreeMap, BTreeSet};

use evolvent_schema::Reading;
use evolvent_schema::inclusion::{Checker, Verdict};

use crate::{Contract, Event, Finding, Major, Reads, Registry, Service, Status, Usage};

/// Warns of each consumer whose range has no major that a service produces.
///
/// One produced major is enough, because a consumer gets ready for the next before its producer does.
pub(super) fn missing_producers(registry: &Registry, findings: &mut Vec<Finding>) {
    // Such a registry does not list its producers at all.
    if registry.services().iter().all(|service| service.produces.is_empty()) {
        return;
    }
    for service in registry.services() {
        let usages = service.consumes.iter().filter(|usage| !registry.contents.incomplete.contains(&usage.event));
        findings.extend(usages.filter_map(|usage| missing_producer(registry, service, usage)));
    }
}

fn missing_producer(registry: &Registry, service: &Service, usage: &Usage) -> Option<Finding> {
    let live = || registry.event(&usage.event).into_iter().flat_map(Event::versions).filter(|it| is_sent(it));
    let majors = |usage: &Usage| live().filter(|it| usage.matches(it)).map(Contract::major).collect::<BTreeSet<_>>();
    let (newest, consumed) = (live().rfind(|it| usage.matches(it))?, majors(usage));
    let mut notes = Vec::new();
    for (producer, usage) in registry.producers(&usage.event) {
        let produced = majors(usage);
        if !produced.is_disjoint(&consumed) {
            return None;
        }
        notes.extend((!produced.is_empty()).then(|| format!("{} produces only {}", producer.id, listed(&produced))));
    }
    let message = format!("{} consumes {} {}, which no service produces", service.id, usage.event, listed(&consumed));
    let finding = Finding::warning("no-producer", message)
        .at(registry.locate(usage.place))
        .help("list it under `produces` in the file of the service that sends it, or correct this range");
    Some(Finding { notes, services: vec![service.id.clone()], ..finding.about(newest) })
}

fn listed(majors: &BTreeSet<Major>) -> String {
    majors.iter().map(Major::to_string).collect::<Vec<_>>().join(", ")
}

fn is_sent(contract: &Contract) -> bool {
    contract.status != Status::Removed
}

/// Warns of each minor that a service with `reads: strict` would refuse.
pub(super) fn strict_readers(registry: &Registry, event: &Event, findings: &mut Vec<Finding>) {
    let mut strict = registry.consumers(event.id());
    strict.retain(|(service, _)| service.reads == Reads::Strict);
    if strict.is_empty() {
        return;
    }
    let mut checker = Checker::new(registry.model());
    for major in event.majors() {
        // A service may validate with any version in its range, and the oldest accepts the least.
        let mut readers: BTreeMap<usize, BTreeSet<&str>> = BTreeMap::new();
        for (service, usage) in &strict {
            if let Some(oldest) = major.iter().position(|it| usage.matches(it) && !it.is_yanked()) {
                readers.entry(oldest).or_default().insert(&service.id);
            }
        }
        for (oldest, services) in readers.iter().filter(|(oldest, _)| major[**oldest].is_sound) {
            let (old, later) = (&major[*oldest], &major[oldest + 1..]);
            // Below 1.0.0 the third number is the minor.
            for minor in later.chunk_by(|a, b| a.version.major > 0 && a.version.minor == b.version.minor) {
                let mut sent = minor.iter().filter(|new| new.is_sound && is_sent(new) && !new.is_yanked());
                findings.extend(sent.find_map(|new| refusal(registry, &mut checker, services, old, new)));
            }
        }
    }
}

fn refusal(
    registry: &Registry,
    checker: &mut Checker<'_>,
    services: &BTreeSet<&str>,
    old: &Contract,
    new: &Contract,
) -> Option<Finding> {
    let (verb, note, counterexample) = match checker.includes(new.payload, old.payload, Reading::Strict, &new.examples)
    {
        Verdict::Compatible => return None,
        Verdict::Breaking(event) => ("would", format!("{} refuses: {event}", old.version), Some(event)),
        Verdict::Undecided(why) => ("may", why, None),
    };
    let services: Vec<String> = services.iter().map(|id| (*id).to_owned()).collect();
    let names = services.join(", ");
    let finding = Finding::warning("strict-reader", format!("{names} {verb} refuse events of {new}"))
        .at(registry.locate(new.place_of("/version")))
        .label(format!("`reads: strict` validates them against {}", old.version))
        .note(note)
        .help(format!("give {names} this schema before any producer, and start the range at {}", new.version));
    Some(Finding { counterexample, services, ..finding.about(new) })
}
