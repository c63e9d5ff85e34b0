//! Reports what would keep code from being generated as the contracts ask.

use std::collections::HashSet;

use crate::interface::{portable, rust};
use crate::{Edition, Event, Finding, Language, Level, Registry, Status};

/// The faults of these events' interfaces.
pub(super) fn check(registry: &Registry, events: &[Event]) -> Vec<Finding> {
    let contracts = events.iter().flat_map(|event| event.versions().iter().rev());
    let lists_rust = registry.settings().lists(Language::Rust);
    let mut findings = Vec::new();
    for contract in contracts.filter(|contract| contract.is_sound && contract.status != Status::Removed) {
        let interface = registry.interface(contract);
        findings.extend(interface.findings.iter().filter(|_| lists_rust).chain(&interface.obstacles).cloned());
        if registry.settings().portable_languages().next().is_some() {
            findings.extend(registry.interface_in(Edition::Portable, contract).obstacles.iter().cloned());
        }
    }
    findings
}

/// Reports the events that cannot be generated side by side. A published event keeps its name.
pub(super) fn clashes(registry: &Registry) -> Vec<Finding> {
    let latest = registry.events().iter().map(Event::latest);
    let mut contracts: Vec<_> = latest.filter(|contract| contract.status != Status::Removed).collect();
    contracts.sort_by_key(|contract| (!registry.is_published(contract), contract.status == Status::Draft));
    // The same ids clash in every language.
    match Language::ALL.into_iter().find(|language| registry.settings().lists(*language)) {
        Some(Language::Rust) => rust::module_clashes(registry, contracts),
        Some(_) => portable::module_clashes(registry, contracts),
        None => Vec::new(),
    }
}

/// Drops repeats of a fault in a file that several versions use, keeping the gravest.
pub(super) fn drop_repeats(findings: &mut Vec<Finding>) {
    let place = |finding: &Finding| finding.location.as_ref().map(ToString::to_string);
    // Where the step itself is refused, the note that the old name stays adds nothing.
    let refused = findings.iter().filter(|it| it.rule == "rust-name-changed" && it.level == Level::Error);
    let refused: HashSet<_> = refused.map(place).collect();
    findings.retain(|finding| finding.rule != "rust-name-kept" || !refused.contains(&place(finding)));
    let is_ours = |finding: &Finding| crate::rules::is_about_interface(finding.rule);
    let errors = findings.iter().filter(|finding| is_ours(finding) && finding.level == Level::Error);
    let errors: HashSet<_> = errors.map(|finding| (finding.rule, place(finding))).collect();
    let mut seen = HashSet::new();
    findings.retain(|finding| {
        let key = || (finding.rule, place(finding));
        !is_ours(finding) || ((finding.level == Level::Error || !errors.contains(&key())) && seen.insert(key()))
    });
}
