//! The check against a git commit, and that of one event.

use std::collections::HashSet;

use super::impact::Reach;
use super::{levels, published};
use crate::load::{Commit, Loader};
use crate::{Error, Event, Registry, Report};

impl Registry {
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
}
