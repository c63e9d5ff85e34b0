//! The ways to check a registry: as a whole, against a git commit, or for one event.

use std::collections::HashSet;

use super::impact::Reach;
use super::{levels, published};
use crate::load::{Commit, Loader};
use crate::{Error, Event, News, Registry, Report};

impl Registry {
    /// Runs every check: the files themselves, the policies, the lifecycle, the lints and the lock.
    pub fn check(&self) -> Report {
        self.run_checks(None)
    }

    /// Like [`check`](Self::check), but every version that was not a draft at the git commit `reference` also counts as
    /// published. If that commit has no registry in this folder, it adds no published versions. The report also says
    /// what is new since that commit.
    ///
    /// This takes `&mut self` because it adds the commit's schemas to the model.
    pub fn check_against(&mut self, reference: &str) -> Result<Report, Error> {
        let commit = Commit::open(self.root(), reference)?;
        let shown = |path: &str| format!("{reference}:{path}");
        let earlier = Loader::new(&commit, &mut self.sources, &shown).lenient().registry(&mut self.model);
        commit.close()?;
        Ok(Report {
            news: Some(News::gather(self, reference, &earlier)),
            ..self.run_checks(Some((reference, &earlier)))
        })
    }

    /// The findings of [`check`](Self::check) that concern one event: its files, the shared types that they use, the
    /// settings and the lock. The versions of other events are not compared.
    pub fn check_event(&self, id: &str) -> Report {
        let event = self.event(id);
        let versions = event.map_or(&[][..], Event::versions);
        let types: HashSet<&str> =
            versions.iter().flat_map(|it| self.types_used_by(it.payload)).map(|it| it.path.as_str()).collect();
        // A shared type with a syntax error has no known users, but it may be why a version failed to load.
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
