//! Everything that `evolvent check` looks at.

mod compatibility;
pub(crate) mod impact;
mod levels;
mod lifecycle;
mod lints;
mod plain;
mod published;
mod waivers;

use std::collections::HashSet;

use self::impact::Reach;
use self::lints::schemas::SchemaLints;
use self::waivers::Waivers;
use crate::load::{Commit, Contents, Loader};
use crate::parallel::in_batches;
use crate::{Error, Event, Finding, Registry, Report, SharedType, Status};

impl Registry {
    /// Runs every check: the files themselves, the policies, the lifecycle, the lints and the lock.
    pub fn check(&self) -> Report {
        self.run_checks(None)
    }

    /// As [`check`](Self::check), and every version that was no draft at the git commit `reference` counts
    /// as published. A commit that has no registry in this folder publishes nothing.
    ///
    /// That commit's schemas join the model, hence `&mut`.
    pub fn check_against(&mut self, reference: &str) -> Result<Report, Error> {
        let commit = Commit::open(self.root(), reference)?;
        let shown = |path: &str| format!("{reference}:{path}");
        let earlier = Loader::new(&commit, &mut self.sources, &shown).registry(&mut self.model);
        commit.close()?;
        Ok(self.run_checks(Some((reference, &earlier))))
    }

    /// What [`check`](Self::check) finds about one event: in its files, the shared types that they reach, the
    /// settings and the lock. No other event's versions are compared.
    pub fn check_event(&self, id: &str) -> Report {
        let event = self.event(id);
        let versions = event.map_or(&[][..], Event::versions);
        let types: HashSet<&str> =
            versions.iter().flat_map(|it| self.types_used_by(it.payload)).map(|it| it.path.as_str()).collect();
        // A shared type that did not parse is reached by nothing, yet it may be why a version is unsound.
        let is_unsound = versions.iter().any(|contract| !contract.is_sound);
        let concerns = |path: &str| match path.split_once('/') {
            None => true,
            Some(("events", rest)) if rest.split('/').next() == Some(id) => true,
            Some((folder, _)) => types.contains(path) || (is_unsound && folder != "events" && folder != "services"),
        };
        let mut findings = self.contents.findings.clone();
        findings.retain(|finding| finding.location.as_ref().is_none_or(|location| concerns(&location.path)));
        let reach = Reach::new(self);
        self.check_events(event.map_or(&[], std::slice::from_ref), &[], &reach, &mut findings);
        published::check(self, None, Some(id), &reach, &mut findings);
        levels::apply(self, &mut findings);
        Report::new(findings)
    }

    fn run_checks(&self, commit: Option<(&str, &Contents)>) -> Report {
        let reach = Reach::new(self);
        let mut findings = self.contents.findings.clone();
        lints::standards::clashes(self, &mut findings);
        lifecycle::services(self, &mut findings);
        published::check(self, commit, None, &reach, &mut findings);
        self.check_events(self.events(), self.types(), &reach, &mut findings);
        levels::apply(self, &mut findings);
        Report::new(findings)
    }

    fn check_events<'r>(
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
        for event in events {
            findings.extend(self.lint(event, &mut schemas, &mut waivers));
        }
        types.iter().for_each(|shared| schemas.shared_type(shared.schema, findings));
        waivers.report_unused(events, findings);
    }

    /// What the lints and the lifecycle say about one event, with its waivers applied.
    fn lint(&self, event: &Event, schemas: &mut SchemaLints<'_, '_>, waivers: &mut Waivers<'_>) -> Vec<Finding> {
        let mut findings = Vec::new();
        if !self.contents.incomplete.contains(event.id()) {
            lifecycle::notices(self, event, &mut findings);
        }
        let mut of_names = Vec::new();
        for contract in event.versions().iter().rev().filter(|contract| contract.status != Status::Removed) {
            lints::names::check(self, contract, &mut of_names);
            lints::standards::check(self, contract, &mut of_names);
            if contract.is_sound {
                lints::keys::check(self, contract, &mut findings);
                schemas.contract(contract, &mut findings);
            }
        }
        findings.iter_mut().chain(&mut of_names).for_each(|finding| waivers.apply(event, finding));
        // A name is the same in many versions. Saying so once, at the newest, is enough.
        let mut said = HashSet::new();
        let is_draft = |finding: &Finding| levels::is_about_draft(self, finding);
        of_names.sort_by_key(is_draft);
        findings.extend(of_names.into_iter().filter(|finding| said.insert(finding.message.clone())));
        findings
    }
}
