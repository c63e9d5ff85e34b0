//! Settles the level of each finding: by the lint levels in `evolvent.yaml`, and by the version that it is about.

use super::interfaces;
use crate::rules;
use crate::{Contract, Finding, Level, LintLevel, Registry, Status};

/// Sets each lint finding to its configured level. On a draft, an error is lowered to a warning.
pub(super) fn apply(registry: &Registry, findings: &mut Vec<Finding>) {
    findings.retain_mut(|finding| {
        spare_format_1(registry, finding);
        let is_lint = rules::is_lint(finding.rule);
        if !is_lint && !rules::is_about_interface(finding.rule) {
            return true;
        }
        match (registry.settings().lints.get(finding.rule).filter(|_| is_lint), finding.level) {
            (Some(LintLevel::Off), _) => return false,
            (None, _) | (_, Level::Waived) => {}
            (Some(LintLevel::Warning), _) => finding.level = Level::Warning,
            (Some(LintLevel::Error), _) => finding.level = Level::Error,
        }
        if finding.level == Level::Error && is_about_draft(registry, finding) {
            finding.level = Level::Warning;
        }
        true
    });
    interfaces::drop_repeats(findings);
    findings.extend(registry.settings().lints.keys().filter_map(|name| unknown_lint(registry, name)));
}

/// The first release checked what a format 1 lock published, so an error in a step between two such versions comes from
/// a later check. Nobody can edit them any more, so it is a warning.
fn spare_format_1(registry: &Registry, finding: &mut Finding) {
    let Some(contract) = contract_of(registry, finding).filter(|_| finding.level == Level::Error) else { return };
    let is_spared = match &finding.against {
        Some(version) => {
            let earlier = registry.event(&contract.id).and_then(|event| event.version(version));
            earlier.is_some_and(|earlier| registry.is_published_by_format_1(earlier))
        }
        None => finding.spares_format_1,
    };
    if is_spared && registry.is_published_by_format_1(contract) {
        finding.level = Level::Warning;
        finding.notes.push("this is only a warning, because a lock of format 1 published the version".to_owned());
        if finding.against.is_some() {
            // The usual help is to edit or renumber the version.
            finding.help = Some("if it does no harm, accept it with a waiver".to_owned());
        }
    }
}

fn contract_of<'r>(registry: &'r Registry, finding: &Finding) -> Option<&'r Contract> {
    finding.contract.as_ref().and_then(|(id, version)| registry.event(id)?.version(version))
}

pub(super) fn is_about_draft(registry: &Registry, finding: &Finding) -> bool {
    contract_of(registry, finding).is_some_and(|contract| contract.status == Status::Draft)
}

fn unknown_lint(registry: &Registry, name: &str) -> Option<Finding> {
    let finding = match rules::find(name) {
        Some(rule) if rule.is_lint() => return None,
        Some(_) => Finding::error("unknown-rule", format!("`{name}` is no lint, so its level is fixed"))
            .help("a finding about a change can be waived in its contract"),
        None => Finding::error("unknown-rule", format!("there is no lint `{name}`")).suggest(
            name,
            &rules::lint_names(),
            "`evolvent explain` lists them",
        ),
    };
    let entry = registry.contents.settings_outline.as_ref()?.get("lints")?.entry(name)?;
    Some(finding.at(registry.locate(entry.place)))
}
