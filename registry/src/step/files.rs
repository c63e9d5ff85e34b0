//! Compares two files, which need not be in a registry.

use std::path::Path;

use evolvent_schema::Model;
use evolvent_schema::changes::Side;

use super::comparison::Comparison;
use super::strictness::Strictness;
use crate::interface::{Interface, Scope};
use crate::load::{Standalone, standalone};
use crate::sources::Sources;
use crate::{Contract, Finding, Level, LintLevel, OpenObjects, Registry, Report, Settings};

impl Comparison {
    /// Compares two files, each a contract or a bare JSON Schema, and follows their `$ref`s to other files.
    ///
    /// It uses the settings of the registry that contains `new`, if any. It also returns the warnings about both
    /// files, and the error has their errors.
    pub fn of_files(old: &Path, new: &Path) -> Result<(Comparison, Report), Report> {
        let (mut sources, mut model) = (Sources::default(), Model::default());
        let (old, new) = match [old, new].map(|file| standalone(file, &mut sources, &mut model)) {
            [Ok(old), Ok(new)] => (old, new),
            loaded => {
                return Err(Report::new(
                    loaded.into_iter().filter_map(Result::err).flat_map(|it| it.findings).collect(),
                ));
            }
        };
        model.open_objects_are_ordinary = new.settings.open_objects == OpenObjects::Ordinary;
        model.branches = new.settings.edition.branches();
        let mut comparison =
            Comparison::of_schemas(&mut new.settings.differ(&model), old.side(), new.side(), model[new.schema].place);
        // A newtype is known by its file.
        let types = old.types.as_deref().zip(new.types.as_deref()).map_or(Vec::new(), |(old, new)| [old, new].concat());
        let type_files = types.iter().map(|shared| shared.file).zip(0..).collect();
        for edition in new.settings.editions() {
            let scope = Scope { types: &types, type_files: &type_files, ..Scope::bare(edition, &model, &sources) };
            let before = Interface::of_schema(None, scope, old.schema);
            let after = Interface::of_schema(Some(&before), scope, new.schema);
            comparison.compare_types(&before, &after, &new.settings);
        }
        let contracts = old.contract.as_ref().zip(new.contract.as_ref());
        let earlier =
            contracts.filter(|(old, new)| old.id == new.id && old.version < new.version && old.binds(new.status));
        let policy = Strictness::of(&new.settings, new.contract.iter().chain(earlier.map(|(old, _)| old))).policy;
        comparison.complete(contracts, &new.settings, policy, &sources);
        let warnings = [&old, &new].map(|it| as_warnings(&it.warnings, &it.settings, it.contract.as_ref()));
        Ok((comparison, Report::new(warnings.concat())))
    }
}

impl Registry {
    /// The warnings from loading these contracts and the shared types that they use.
    pub fn warnings_about(&self, contracts: &[&Contract]) -> Report {
        let of_one = |contract: &&Contract| {
            let types = self.types_used_by(contract.payload);
            let is_read = |path: &str| path == contract.path || types.iter().any(|shared| shared.path == path);
            let mut findings = self.contents.findings.clone();
            findings.retain(|finding| finding.location.as_ref().is_some_and(|at| is_read(&at.path)));
            as_warnings(&findings, self.settings(), Some(contract))
        };
        Report::new(contracts.iter().flat_map(of_one).collect())
    }
}

/// The findings that are neither turned off nor waived, as warnings.
fn as_warnings(findings: &[Finding], settings: &Settings, contract: Option<&Contract>) -> Vec<Finding> {
    let is_accepted = |finding: &Finding| {
        let waivers = contract.filter(|_| finding.is_waivable()).map_or(&[][..], |contract| &contract.waivers);
        settings.lints.get(finding.rule) == Some(&LintLevel::Off)
            || waivers.iter().any(|waiver| waiver.covers(finding.rule, "", None))
    };
    findings.iter().filter(|it| !is_accepted(it)).map(|it| Finding { level: Level::Warning, ..it.clone() }).collect()
}

impl Standalone {
    fn side(&self) -> Side<'_> {
        self.contract.as_ref().map_or(Side::of(self.schema), Contract::side)
    }
}
