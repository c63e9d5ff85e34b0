//! Applies the lint levels that `evolvent.yaml` sets.

use crate::rules;
use crate::{Finding, Level, LintLevel, Registry, Status};

/// Sets each lint finding to its configured level. On a draft, an error is lowered to a warning.
pub(super) fn apply(registry: &Registry, findings: &mut Vec<Finding>) {
    findings.retain_mut(|finding| {
        if !rules::is_lint(finding.rule) {
            return true;
        }
        match (registry.settings().lints.get(finding.rule), finding.level) {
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
    findings.extend(registry.settings().lints.keys().filter_map(|name| unknown_lint(registry, name)));
}

pub(super) fn is_about_draft(registry: &Registry, finding: &Finding) -> bool {
    let contract = finding.contract.as_ref().and_then(|(id, version)| registry.event(id)?.version(version));
    contract.is_some_and(|contract| contract.status == Status::Draft)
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
