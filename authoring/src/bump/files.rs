//! The files that a bump means to write, and the registry as it would be with them.

use std::collections::BTreeMap;

use evolvent_registry::{Error, Event, Finding, Registry, SETTINGS_FILE, stem};

use super::{Bumped, stops_loading};
use crate::edit::Editable;
use crate::encoding::Encoding;
use crate::plan::{Plan, inside};

#[derive(Clone)]
pub(super) struct File {
    /// Decoded, and with `\n` line ends.
    pub text: String,
    pub bytes: Vec<u8>,
}

/// Files by their path in the registry.
pub(super) type Files = BTreeMap<String, File>;

impl File {
    /// A file with this text, encoded as the registry's file `model` is.
    pub fn like(registry: &Registry, model: &str, text: String) -> Result<File, Error> {
        Ok(File { bytes: Encoding::of_file(&registry.root().join(model))?.encode(&text), text })
    }

    /// This file after `edit`. If that changes nothing, it keeps every byte.
    pub fn edited(&self, path: &str, edit: impl FnOnce(&mut Editable) -> Result<(), Error>) -> Result<File, Error> {
        let mut file = Editable::new(path, &self.text)?;
        edit(&mut file)?;
        Ok(match file.text == self.text {
            true => self.clone(),
            false => File { bytes: Encoding::of(&self.bytes).encode(&file.text), text: file.text },
        })
    }
}

/// What a bump, or a part of it, comes to.
#[derive(Default)]
pub(super) struct Outcome {
    pub files: Files,
    pub versions: Vec<Bumped>,
    pub hints: Vec<String>,
    pub warnings: Vec<Finding>,
}

impl Outcome {
    pub fn join(&mut self, other: Outcome) {
        self.files.extend(other.files);
        self.versions.extend(other.versions);
        self.hints.extend(other.hints);
        self.warnings.extend(other.warnings);
    }
}

/// The settings, the shared types and these events, with `layers` laid over them in order.
pub(super) fn excerpt(registry: &Registry, events: &[&Event], layers: &[&Files]) -> Registry {
    let load = |events: &mut dyn Iterator<Item = &Event>| {
        let settings =
            registry.texts().filter(|(path, _)| stem(path) == stem(SETTINGS_FILE) && !path.ends_with("json"));
        let types = registry.types().iter().map(|it| (it.path.as_str(), registry.text(it.file)));
        let mut texts: BTreeMap<&str, &str> = settings.chain(types).collect();
        for contract in events.flat_map(Event::versions) {
            texts.insert(&contract.path, registry.text(contract.file()));
        }
        texts.extend(layers.iter().copied().flatten().map(|(path, file)| (path.as_str(), file.text.as_str())));
        Registry::from_files(texts)
    };
    let part = load(&mut events.iter().copied());
    // A schema may refer into the contract of an event that was left out.
    let is_short = events.len() < registry.events().len() && part.problems().findings.iter().any(is_fault);
    if is_short { load(&mut registry.events().iter()) } else { part }
}

/// An [`excerpt`] with new versions in it, which must load.
pub(super) fn trial(registry: &Registry, events: &[&Event], layers: &[&Files]) -> Result<Registry, Error> {
    let trial = excerpt(registry, events, layers);
    match trial.problems().findings.into_iter().find(is_fault) {
        Some(fault) => Err(Error::new(format!("no file was changed, because the result would not load:\n{fault}"))),
        None => Ok(trial),
    }
}

/// An excerpt has no lock, which is what allows some older names of types.
fn is_fault(finding: &Finding) -> bool {
    stops_loading(finding) && finding.rule != "invalid-version"
}

/// New files come first, so that an edit is in its new version before the published file is put back.
pub(super) fn plan(registry: &Registry, files: Files) -> Result<Plan, Error> {
    let known: std::collections::HashSet<&str> = registry.files().collect();
    let (old, new): (Vec<_>, Vec<_>) = files.into_iter().partition(|(path, _)| known.contains(path.as_str()));
    let mut plan = Plan::default();
    for (path, file) in new {
        let path = inside(registry.root(), &path)?;
        if path.symlink_metadata().is_ok() {
            return Err(Error::new(format!("{} exists already", path.display())));
        }
        plan.replace(path, file.bytes);
    }
    old.into_iter().for_each(|(path, file)| plan.replace(registry.root().join(path), file.bytes));
    Ok(plan)
}
