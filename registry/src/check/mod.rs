//! Everything that `evolvent check` looks at.

mod compatibility;
pub(crate) mod impact;
mod levels;
mod lifecycle;
mod lints;
mod published;
mod waivers;

use std::collections::HashSet;

use self::impact::Reach;
use self::lints::schemas::SchemaLints;
use self::waivers::Waivers;
use crate::load::{Commit, Contents, Loader};
use crate::{Error, Event, Finding, Registry, Report, Status};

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
        let mut commit = Commit::open(self.root(), reference)?;
        let shown = |path: &str| format!("{reference}:{path}");
        let earlier = Loader::new(&mut commit, &mut self.sources, &shown).registry(&mut self.model);
        commit.close()?;
        Ok(self.run_checks(Some((reference, &earlier))))
    }

    fn run_checks(&self, commit: Option<(&str, &Contents)>) -> Report {
        let reach = Reach::new(self);
        let mut findings = self.contents.findings.clone();
        let mut history = self.history();
        let mut schemas = SchemaLints::new(self, &reach);
        let mut waivers = Waivers::new(self);
        for event in self.events() {
            compatibility::check(self, &mut history, &reach, event, &mut waivers, &mut findings);
            findings.extend(self.lint(event, &mut schemas, &mut waivers));
        }
        self.types().iter().for_each(|shared| schemas.shared_type(shared.schema, &mut findings));
        lints::standards::clashes(self, &mut findings);
        lifecycle::services(self, &mut findings);
        published::check(self, commit, &reach, &mut findings);
        waivers.report_unused(&mut findings);
        levels::apply(self, &mut findings);
        Report::new(findings)
    }

    /// What the lints and the lifecycle say about one event, with its waivers applied.
    fn lint(&self, event: &Event, schemas: &mut SchemaLints<'_>, waivers: &mut Waivers<'_>) -> Vec<Finding> {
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
