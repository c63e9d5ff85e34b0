//! Shows whatever makes the check ask less: a version's own policy, and edits to the settings or the lock.

use crate::contents::Contents;
use crate::step::Strictness;
use crate::{
    Contract, Event, Finding, LOCK_FILE, Language, Level, LintLevel, Location, OpenObjects, Registry, Settings, Status,
    counted, rules,
};

/// The most versions that a finding about the lock names.
const MAX_NAMED: usize = 10;

/// Loosening is the user's choice, so like a waiver it is shown and fails nothing.
fn shown(rule: &'static str, message: String) -> Finding {
    Finding { level: Level::Waived, ..Finding::error(rule, message) }
}

/// Reports each version that asks less of itself than it would inherit.
pub(super) fn policies(registry: &Registry, event: &Event, findings: &mut Vec<Finding>) {
    for contract in event.versions().iter().filter(|it| it.policy.is_some() || it.transitive.is_some()) {
        let (inherited, own) = (inherited(registry, contract), registry.strictness(contract));
        if let Some(key) = own.loosens(inherited) {
            let finding = shown("policy-loosened", format!("{contract} loosens its policy from {inherited} to {own}"));
            let finding = finding.note("it applies to later versions too, until one sets another");
            findings.push(finding.at(registry.locate(contract.place_of(&format!("/{key}")))).about(contract));
        }
    }
}

fn inherited(registry: &Registry, contract: &Contract) -> Strictness {
    Strictness::of(registry.settings(), registry.binding(contract).skip(1))
}

/// Reports each published version that asked more of itself at the commit, unless [`policies`] reports it.
fn edited_policies(registry: &Registry, reference: &str, event: &Event, findings: &mut Vec<Finding>) {
    let published: Vec<&Contract> = event.versions().iter().filter(|it| it.status != Status::Draft).collect();
    for (index, old) in published.iter().enumerate() {
        let now = registry.event(&old.id).and_then(|event| event.version(&old.version));
        let Some(now) = now.filter(|now| (now.policy, now.transitive) != (old.policy, old.transitive)) else {
            continue;
        };
        let was = Strictness::of(registry.settings(), published[..=index].iter().rev().copied());
        let is = registry.strictness(now);
        if let Some(key) = is.loosens(was).filter(|_| is.loosens(inherited(registry, now)).is_none()) {
            let message = format!("the policy of {now} was {was} at {reference}, and is now {is}");
            let at = registry.locate(now.place_of(&format!("/{key}")));
            findings.push(shown("policy-loosened", message).at(at).about(now));
        }
    }
}

/// Reports what the commit `reference` cannot be held to, and what was loosened since.
pub(super) fn since(registry: &Registry, reference: &str, earlier: &Contents, findings: &mut Vec<Finding>) {
    let faults = earlier.findings.iter().filter(|it| it.stops_comparing());
    findings.extend(faults.map(|fault| {
        let place = fault.location.as_ref().map(|at| format!("{at}: ")).unwrap_or_default();
        Finding::warning("baseline-incomplete", format!("part of the registry at {reference} does not load"))
            .note(format!("{place}{}", fault.message))
            .help("the rest was compared; review the edits to that file yourself")
    }));
    if let Some(outline) = earlier.settings_outline.as_ref().and(registry.contents.settings_outline.as_ref()) {
        for (pointer, label) in loosened_settings(&earlier.settings, registry.settings()) {
            let at = registry.locate(outline.pointer(&pointer).unwrap_or(outline).place);
            let message = format!("the settings ask less than at {reference}");
            findings.push(shown("settings-loosened", message).at(at).label(label));
        }
    }
    earlier.events.iter().for_each(|event| edited_policies(registry, reference, event, findings));
    findings.extend(unlocked(registry, reference, earlier));
}

/// The pointer and a description of each setting that asks less than before.
fn loosened_settings(before: &Settings, now: &Settings) -> Vec<(String, String)> {
    let mut loosened = Vec::new();
    let [was, is] = [before, now].map(|settings| Strictness::of(settings, std::iter::empty()));
    if let Some(key) = is.loosens(was) {
        loosened.push((format!("/{key}"), format!("the policy was {was}, and is now {is}")));
    } else if before.transitive != Some(false) && now.transitive == Some(false) {
        // It has no effect under the registry's policy, but it has under an event's own.
        loosened.push(("/transitive".to_owned(), "`transitive` was true".to_owned()));
    }
    if (before.open_objects, now.open_objects) == (OpenObjects::Literal, OpenObjects::Ordinary) {
        loosened.push(("/open_objects".to_owned(), "`open_objects` was `literal`".to_owned()));
    }
    if before.edition != now.edition {
        let label = format!("`edition` was {}, and published Rust names may change with it", before.edition);
        loosened.push(("/edition".to_owned(), label));
    }
    for standard in before.standards.iter().filter(|standard| !now.standards.contains(standard)) {
        loosened.push(("/standards".to_owned(), format!("`standards` listed `{standard}`")));
    }
    for language in Language::ALL.into_iter().filter(|language| before.lists(*language) && !now.lists(*language)) {
        loosened.push(("/languages".to_owned(), format!("the names in `{language}` were checked")));
    }
    for rule in rules::all().iter().filter(|rule| rule.is_lint()) {
        let usual = if rule.weight == "error" { LintLevel::Error } else { LintLevel::Warning };
        let [was, is] = [before, now].map(|settings| settings.lints.get(rule.name).copied().unwrap_or(usual));
        if is < was {
            loosened.push((format!("/lints/{}", rule.name), format!("`{}` was `{was}`, and is now `{is}`", rule.name)));
        }
    }
    loosened
}

fn unlocked(registry: &Registry, reference: &str, earlier: &Contents) -> Option<Finding> {
    let is_in_lock = |finding: &Finding| finding.location.as_ref().is_some_and(|at| at.path == LOCK_FILE);
    if registry.contents.findings.iter().any(is_in_lock) {
        return None;
    }
    let gone = earlier.lock.versions.keys().filter(|name| !registry.contents.lock.versions.contains_key(*name));
    let gone: Vec<String> = gone.map(|(id, version)| format!("{id} {version}")).collect();
    let named = gone.chunks(MAX_NAMED).next()?.join(", ") + if gone.len() > MAX_NAMED { ", …" } else { "" };
    let message = format!("{LOCK_FILE} has lost {} that it had at {reference}", counted(gone.len(), "version"));
    Some(shown("lock-loosened", message).at(Some(Location::new(LOCK_FILE, 0, 0))).note(named))
}
