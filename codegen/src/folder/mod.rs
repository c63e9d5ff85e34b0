//! Code that is generated as a folder of files: TypeScript and Python.

mod disk;

use std::collections::BTreeMap;

use evolvent_registry::interface::portable::{self, Shared};
use evolvent_registry::{Language, Registry, Report, parallel};

pub use self::disk::{Changes, Folder};
use crate::builder::Builder;
use crate::error::Error;
use crate::options::Options;
use crate::selected::Selected;

/// What a printer prints.
pub struct Input<'r> {
    pub registry: &'r Registry,
    pub options: &'r Options,
    /// One version for each major, ordered by id and version, with its portable interface.
    pub versions: Vec<Selected<'r>>,
    /// The shared types that those versions use.
    pub shared: Shared,
}

/// The text of each file, by its path in the folder with `/` between the parts.
pub type Files = BTreeMap<String, String>;

fn printer(language: Language) -> Option<fn(&Input<'_>) -> Files> {
    match language {
        #[cfg(feature = "typescript")]
        Language::TypeScript => Some(crate::typescript::files),
        #[cfg(feature = "python")]
        Language::Python => Some(crate::python::files),
        _ => None,
    }
}

impl Builder {
    /// Sets whether every integer is a `bigint` in TypeScript.
    #[doc(hidden)]
    pub fn bigint(&mut self, enabled: bool) -> &mut Builder {
        self.options.bigint = enabled;
        self
    }

    /// Returns the TypeScript or Python for a registry that has passed its check.
    #[doc(hidden)]
    pub fn render_folder(&self, registry: &Registry, language: Language) -> Result<Folder, Error> {
        let print = printer(language)
            .ok_or_else(|| Error::other(format!("this build cannot write a folder of {}", language.title())))?;
        let contracts = self.options.select(registry)?;
        let versions = parallel::map(&contracts, &|&contract| Selected {
            contract,
            interface: registry.portable_interface(contract),
        });
        // The check reports these too, but only warns for a draft, and is silent on a language that is not listed.
        let mut obstacles = portable::module_clashes(registry, contracts.iter().copied());
        obstacles.extend(versions.iter().flat_map(|version| version.interface.obstacles.iter().cloned()));
        Error::if_errors(Report::new(obstacles))?;
        let shared = Shared::gather(registry, versions.iter().map(|version| &*version.interface));
        Ok(Folder::new(language, print(&Input { registry, options: &self.options, versions, shared })))
    }
}
