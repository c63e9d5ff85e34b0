//! Compares two files, which need not be in a registry.

use std::path::Path;

use evolvent_schema::Model;
use evolvent_schema::changes::{Differ, Side};

use super::comparison::Comparison;
use crate::load::{Standalone, standalone};
use crate::sources::Sources;
use crate::{Contract, OpenObjects, Report};

impl Comparison {
    /// Compares two files, each a contract or a bare JSON Schema, and follows their `$ref`s to other files.
    ///
    /// It uses the settings of the registry that contains `new`, if any. The error has the findings of both files.
    pub fn of_files(old: &Path, new: &Path) -> Result<Comparison, Report> {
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
        let mut comparison =
            Comparison::of_schemas(&mut Differ::new(&model), old.side(), new.side(), model[new.schema].place);
        let policy = new.contract.as_ref().and_then(|contract| contract.policy).unwrap_or(new.settings.policy);
        let contracts = old.contract.as_ref().zip(new.contract.as_ref());
        comparison.complete(contracts, &new.settings, policy, &sources);
        Ok(comparison)
    }
}

impl Standalone {
    fn side(&self) -> Side<'_> {
        self.contract.as_ref().map_or(Side { schema: self.schema, examples: &[] }, Contract::side)
    }
}
