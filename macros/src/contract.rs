//! Finds the contract that `#[event(…)]` names.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::Arc;

use evolvent_registry::text::{self, Syntax};
use evolvent_registry::{Contract, LOCK_FILE, Level, Registry, Report, SETTINGS_FILE};
use evolvent_schema::Place;
use syn::{Error, Result};

use crate::attributes::{Attributes, Mode};
use crate::cache;

/// A contract, with the registry that it is in.
pub struct Found {
    pub registry: Arc<Registry>,
    pub contract: Contract,
    /// The files and folders that the expansion depends on.
    pub sources: Vec<PathBuf>,
    /// Whether this is a placeholder for a code-first contract that has not been written yet.
    pub is_stand_in: bool,
    folder: String,
}

impl Found {
    pub fn new(attributes: &Attributes) -> Result<Found> {
        let crate_root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
        let root = crate_root.join(attributes.folder());
        if attributes.mode == Mode::Standalone {
            return Ok(Found { sources: Vec::new(), is_stand_in: false, ..stand_in(attributes, &root, None)? });
        }
        let look = |loaded: &std::result::Result<Arc<Registry>, evolvent_registry::Error>| match loaded {
            Ok(registry) if attributes.mode == Mode::CodeFirst => {
                written(attributes, registry).or_else(|_| stand_in(attributes, &root, Some(registry)))
            }
            Ok(registry) => checked(attributes, registry),
            Err(_) if attributes.mode == Mode::CodeFirst => stand_in(attributes, &root, None),
            Err(cause) => {
                let cause = cause.to_string().replace(&format!("{}{MAIN_SEPARATOR}", crate_root.display()), "");
                let help = "`registry = \"…\"` names its folder, from the crate's root\n\
                    for an event with no contract, whose payload is not checked, add `standalone` to `#[event(…)]`";
                Err(Error::new(
                    attributes.registry.as_ref().unwrap_or(&attributes.id).span(),
                    format!("{cause}\n{help}"),
                ))
            }
        };
        cache::look_up(&root, look, |found| found.as_ref().ok().filter(|it| !it.is_stand_in).map(|it| &*it.sources))
    }

    /// The payload's schema as JSON, spelt as the file has it.
    pub fn written_payload(&self) -> Option<String> {
        let (file, source) = (self.contract.file(), self.registry.text(self.contract.file()));
        let document = text::parse(source, Syntax::detect(&self.contract.path, source), file).ok()?;
        Some(document.get("payload")?.to_value().to_string())
    }

    /// Formats a place for an error message, such as `contracts/types/money.yaml:7`.
    pub fn cite(&self, place: Place) -> String {
        match self.registry.locate(place) {
            Some(location) => format!("{}:{}", shown(&self.folder, &location.path), location.line),
            None => shown(&self.folder, &self.contract.path),
        }
    }
}

fn shown(folder: &str, path: &str) -> String {
    format!("{}/{path}", folder.trim_end_matches('/'))
}

/// Finds the contract, and fails if `evolvent check` reports an error in its event.
fn checked(attributes: &Attributes, registry: &Arc<Registry>) -> Result<Found> {
    let id = attributes.id.value();
    let id = registry.lookup_event(&id).map_or(&*id, |event| event.id());
    let mut findings = registry.check_event(id).findings;
    findings.retain(|finding| finding.level == Level::Error);
    if findings.is_empty() {
        return written(attributes, registry);
    }
    for location in findings.iter_mut().filter_map(|finding| finding.location.as_mut()) {
        location.path = shown(&attributes.folder(), &location.path);
    }
    let report = Report::new(findings);
    let message = format!("`evolvent check` finds {} in {id}\n{}", report.summary(), report.to_string().trim_end());
    Err(Error::new(attributes.id.span(), message))
}

fn written(attributes: &Attributes, registry: &Arc<Registry>) -> Result<Found> {
    let folder = attributes.folder();
    let event = registry
        .lookup_event(&attributes.id.value())
        .map_err(|cause| Error::new(attributes.id.span(), format!("{cause} ({})", shown(&folder, "events"))))?;
    let event_folder = format!("events/{}", event.id());
    let contract = registry
        .lookup(&format!("{}@{}", event.id(), attributes.version))
        .map_err(|cause| Error::new(attributes.version_span, format!("{cause} ({})", shown(&folder, &event_folder))))?;

    // The event's other versions are dependencies too, because this one is checked against them.
    let mut paths = BTreeSet::from([SETTINGS_FILE, "evolvent.yml", LOCK_FILE, &event_folder].map(str::to_owned));
    let model = registry.model();
    let places =
        event.versions().iter().flat_map(|version| model.reachable(version.payload)).map(|node| model[node].place);
    let files: BTreeMap<_, _> = places.map(|place| (place.file, place)).collect();
    paths.extend(files.into_values().filter_map(|place| Some(registry.locate(place)?.path)));
    let sources = paths.iter().map(|path| registry.root().join(path)).collect();
    Ok(Found { registry: Arc::clone(registry), contract: contract.clone(), sources, is_stand_in: false, folder })
}

/// Makes a placeholder contract with only an id and a version, using the registry's settings.
fn stand_in(attributes: &Attributes, root: &Path, registry: Option<&Arc<Registry>>) -> Result<Found> {
    let (id, version) = (attributes.id.value(), &attributes.version);
    let settings = root.join(SETTINGS_FILE);
    let settings_text = registry.and_then(|_| text::read(&settings).ok());
    let alone = Registry::from_files([
        (SETTINGS_FILE.to_owned(), settings_text.unwrap_or_else(|| "format: 1".to_owned())),
        (format!("events/{id}/{version}.yaml"), format!("{{id: {id:?}, version: {version}, payload: {{}}}}")),
    ]);
    let Some(contract) = alone.contracts().next().cloned() else {
        let cause = alone.problems().findings.into_iter().next().map_or("it is no id".to_owned(), |it| it.message);
        return Err(Error::new(attributes.id.span(), format!("no contract can be written for this event: {cause}")));
    };
    let folder = attributes.folder();
    Ok(Found { registry: Arc::new(alone), contract, sources: vec![settings], is_stand_in: true, folder })
}
