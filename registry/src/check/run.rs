//! Running the checks in order, and collecting their findings.

use std::collections::HashSet;

use super::impact::Reach;
use super::lints::schemas::SchemaLints;
use super::waivers::Waivers;
use super::{compatibility, interfaces, levels, lifecycle, lints, loosening, published, services, shared_types};
use crate::contents::Contents;
use crate::parallel::in_batches;
use crate::{Event, Finding, Registry, Report, SharedType, Status};

impl Registry {
    pub(super) fn run_checks(&self, commit: Option<(&str, &Contents)>) -> Report {
        let reach = Reach::new(self);
        let mut findings = self.contents.findings.clone();
        lints::clashes::check(self, &mut findings);
        findings.extend(interfaces::clashes(self));
        lifecycle::services(self, &mut findings);
        services::missing_producers(self, &mut findings);
        published::check(self, commit, None, &reach, &mut findings);
        if let Some((reference, earlier)) = commit {
            loosening::since(self, reference, earlier, &mut findings);
        }
        shared_types::steps(self, &reach, &mut findings);
        self.check_events(self.events(), self.types(), &reach, &mut findings);
        levels::apply(self, &mut findings);
        Report::new(findings)
    }

    pub(super) fn check_events<'r>(
        &'r self,
        events: &'r [Event],
        types: &[SharedType],
        reach: &Reach<'r>,
        findings: &mut Vec<Finding>,
    ) {
        let mut schemas = SchemaLints::new(self, reach);
        let mut waivers = Waivers::new(self);
        for finding in findings.iter_mut() {
            if let Some(event) = finding.contract.as_ref().and_then(|(id, _)| self.event(id)) {
                waivers.apply(event, finding);
            }
        }
        for (found, used) in in_batches(events, &|batch| vec![compatibility::check(self, reach, batch)]) {
            findings.extend(found);
            waivers.join(used);
        }
        findings.extend(in_batches(events, &|batch| interfaces::check(self, batch)));
        for event in events {
            loosening::policies(self, event, findings);
            findings.extend(self.lint(event, &mut schemas, &mut waivers));
        }
        types.iter().for_each(|shared| schemas.shared_type(shared.schema, findings));
        waivers.report_unused(events, findings);
    }

    /// Runs the lints and the lifecycle checks on one event, and applies its waivers.
    fn lint(&self, event: &Event, schemas: &mut SchemaLints<'_, '_>, waivers: &mut Waivers<'_>) -> Vec<Finding> {
        let mut findings = Vec::new();
        if !self.contents.incomplete.contains(event.id()) {
            lifecycle::notices(self, event, &mut findings);
        }
        services::strict_readers(self, event, &mut findings);
        shared_types::left_behind(self, event, &mut findings);
        let mut of_names = Vec::new();
        for contract in event.versions().iter().rev().filter(|it| it.status != Status::Removed && !it.is_yanked()) {
            lints::names::check(self, contract, &mut of_names);
            lints::standards::check(self, contract, &mut of_names);
            if contract.is_sound {
                lints::keys::check(self, contract, &mut findings);
                schemas.contract(contract, &mut findings);
            }
        }
        findings.iter_mut().chain(&mut of_names).for_each(|finding| waivers.apply(event, finding));
        // Versions usually share their names, so each naming finding is reported once, on the newest version.
        let mut said = HashSet::new();
        of_names.sort_by_cached_key(|finding| levels::is_about_draft(self, finding));
        findings.extend(of_names.into_iter().filter(|finding| said.insert(finding.message.clone())));
        findings
    }
}
