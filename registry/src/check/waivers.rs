//! Applies waivers to findings, and reports the waivers that match none.

use std::collections::HashSet;

use evolvent_schema::FileId;

use crate::findings::on_one_line;
use crate::rules;
use crate::{Contract, Event, Finding, Level, Registry, Waiver};

/// The rules that version 0.1.0 also applied to harmless steps. A stored waiver for one may have nothing left to accept.
const NARROWED_RULES: [&str; 6] =
    ["branch-changed", "constraint-removed", "member-removed", "member-renamed", "rust-name-changed", "type-split"];

pub(super) struct Waivers<'r> {
    registry: &'r Registry,
    /// The waivers that matched a finding, each as its file and its index in `waivers`.
    used: HashSet<(FileId, usize)>,
    /// Those of them that a finding about a change shows.
    shown: HashSet<(FileId, usize)>,
}

impl<'r> Waivers<'r> {
    pub fn new(registry: &'r Registry) -> Waivers<'r> {
        Waivers { registry, used: HashSet::new(), shown: HashSet::new() }
    }

    pub fn mark_used(&mut self, contract: &Contract, index: usize) {
        self.used.insert((contract.file(), index));
    }

    pub fn mark_shown(&mut self, waiver: (FileId, usize)) {
        self.shown.insert(waiver);
    }

    pub fn was_shown(&self, waiver: (FileId, usize)) -> bool {
        self.shown.contains(&waiver)
    }

    pub fn join(&mut self, other: Waivers<'_>) {
        self.used.extend(other.used);
    }

    /// Waives a lint finding if its contract has a matching waiver.
    pub fn apply(&mut self, event: &Event, finding: &mut Finding) {
        let Some((_, version)) = finding.contract.clone().filter(|_| finding.is_waivable()) else { return };
        // A missing deprecation is caused by the new major, so the waiver may also be in a later version. A draft
        // binds no other version.
        let takes_later = finding.rule == "missing-deprecation";
        let binds = |it: &Contract| takes_later && it.version > version && it.status != crate::Status::Draft;
        for contract in event.versions().iter().filter(|it| it.version == version || binds(it)) {
            if let Some(index) = contract.waivers.iter().position(|waiver| waiver.covers(finding.rule, "", None)) {
                self.mark_used(contract, index);
                if finding.level != Level::Waived {
                    waive(finding, &contract.waivers[index]);
                }
            }
        }
    }

    /// Whether the waiver may be for a finding that a yank has taken away.
    fn is_idle_after_yank(&self, contract: &Contract, waiver: &Waiver) -> bool {
        let was_binding = |yanked: &&semver::Version| !contract.skipped.contains(yanked);
        contract.is_yanked()
            || (!rules::is_lint(&waiver.rule) && self.registry.yanked_before(contract).iter().any(was_binding))
    }

    /// Reports invalid and unused waivers. `findings` is searched for near misses, to suggest a correction.
    pub fn report_unused(&self, events: &[Event], findings: &mut Vec<Finding>) {
        let mut faults = Vec::new();
        for event in events {
            let was_checked = !self.registry.contents.incomplete.contains(event.id())
                && event.versions().iter().all(|it| it.is_sound);
            for contract in event.versions() {
                for (index, waiver) in contract.waivers.iter().enumerate() {
                    // Lints skip removed versions, so a lint waiver there does not count as unused.
                    let is_idle = contract.status == crate::Status::Removed && rules::is_lint(&waiver.rule);
                    let is_idle = is_idle || self.is_idle_after_yank(contract, waiver);
                    let is_unused = was_checked && !is_idle && !self.used.contains(&(contract.file(), index));
                    if let Some((key, finding)) = fault(contract, waiver, is_unused, findings) {
                        let place = contract.place_of(&format!("/waivers/{index}/{key}"));
                        faults.push(finding.at(self.registry.locate(place)).about(contract));
                    }
                }
            }
        }
        findings.append(&mut faults);
    }
}

impl Finding {
    /// Whether a waiver in the finding's contract can accept it.
    pub fn is_waivable(&self) -> bool {
        let is_beyond_the_contract =
            ["channel-added", "deprecated-in-use", "no-producer", "status-skipped", "unused-waiver", "yanked-in-use"]
                .contains(&self.rule);
        let is_lint = rules::is_lint(self.rule) && !is_beyond_the_contract;
        self.contract.is_some() && (self.against.is_some() || is_lint)
    }
}

pub(super) fn waive(finding: &mut Finding, waiver: &Waiver) {
    finding.level = Level::Waived;
    finding.help = None;
    finding.notes.push(format!("waived: {}", on_one_line(&waiver.reason)));
}

/// The finding about an invalid or unused waiver, and the waiver's key to point at.
fn fault(
    contract: &Contract,
    waiver: &Waiver,
    is_unused: bool,
    findings: &[Finding],
) -> Option<(&'static str, Finding)> {
    let name = &waiver.rule;
    if rules::find(name).is_none() {
        let known: Vec<&str> = rules::all().iter().map(|rule| rule.name).collect();
        let finding = Finding::error("unknown-rule", format!("there is no rule `{name}`"));
        return Some(("rule", finding.suggest(name, &known, "`evolvent explain` lists them")));
    }
    if waiver.reason.trim().is_empty() {
        return Some((
            "reason",
            Finding::error("invalid-value", "a waiver needs a reason").help("say why the finding does no harm"),
        ));
    }
    if !is_unused {
        return None;
    }
    let is_here = |finding: &&Finding| {
        finding.contract.as_ref().is_some_and(|(id, version)| *id == contract.id && *version == contract.version)
    };
    let missed = findings.iter().filter(is_here).find(|finding| finding.rule == name && finding.level != Level::Waived);
    let help = match missed.map(|finding| (finding.pointer.as_deref().unwrap_or(""), &finding.against)) {
        Some(("", _)) if !waiver.path.is_empty() => "the finding of that rule has no `path`".to_owned(),
        Some((path, _)) if path != waiver.path => format!("the finding of that rule has `path: {path}`"),
        Some((_, Some(against))) => format!("the finding of that rule is against {against}"),
        Some(_) => format!("a finding of `{name}` cannot be waived here"),
        None => "remove it".to_owned(),
    };
    let message = format!("this waiver matches no finding about {contract}");
    let mut finding = Finding::error("unused-waiver", message).help(help).sparing_format_1();
    if NARROWED_RULES.contains(&name.as_str()) {
        finding.level = Level::Warning;
    }
    Some(("rule", finding))
}
