//! Bringing schemas from other systems into a registry.
//!
//! A reader for each kind cuts the source files into [pieces](batch::Piece). Their references are then
//! [pointed at the new files](link), what does not hold is [left out](verify), and the history gets
//! the [notices and waivers](history) that it needs. Only then is anything written.

mod asyncapi;
mod batch;
mod cdevents;
mod history;
mod iglu;
mod json_schema;
mod link;
mod otc;
mod resolve;
mod sources;
mod verify;

use std::path::Path;

use super::plan::{Plan, inside};
use super::{Action, NOT_CARRIED, Summary, editor, init, names, to_yaml};
use batch::{Batch, Fate};
use evolvent_registry::counted;
use evolvent_registry::is_registry;
use evolvent_registry::{Error, Finding, Level, Registry, Report, SETTINGS_FILE};
use sources::Sources;

/// What the imported files are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImportKind {
    /// JSON Schemas of any draft.
    JsonSchema,
    /// Snowplow's self-describing schemas.
    Iglu,
    /// The schemas of a CDEvents release.
    CdEvents,
    /// OTC type documents.
    Otc,
    /// AsyncAPI 2 and 3 documents.
    AsyncApi,
}

/// What a JSON Schema file becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A contract.
    Event,
    /// A shared type.
    Type,
}

/// How [`import`] works.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ImportOptions {
    /// What goes before each event's id, such as `legacy`.
    pub prefix: Option<String>,
    /// What every JSON Schema file becomes. Without it, one that another refers to is a type.
    pub role: Option<Role>,
    /// Whether to say what would happen, and write nothing.
    pub dry_run: bool,
}

/// How far an import has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// `reading`, `checking` or `writing`.
    pub stage: &'static str,
    /// How many of the stage's files are done.
    pub done: usize,
    /// How many files the stage has.
    pub total: usize,
}

/// Imports the file or folder `source` into the registry in `root`, which is made if there is none.
///
/// No file that is there changes. A schema that cannot keep its meaning is left out with an error in the
/// summary, and the others are imported.
pub fn import(
    kind: ImportKind,
    source: &Path,
    root: &Path,
    options: &ImportOptions,
    progress: &mut dyn FnMut(Progress),
) -> Result<Summary, Error> {
    if let Some(prefix) = options.prefix.as_deref().filter(|prefix| !names::is_id(&format!("{prefix}.x"))) {
        return Err(Error::new(format!("`{prefix}` cannot start an id: write lower-case words with dots")));
    }
    if options.role.is_some() && kind != ImportKind::JsonSchema {
        return Err(Error::new("only JSON Schema files can be imported as events or as types at will"));
    }
    let settings = (!is_registry(root)).then(|| init::settings(None, kind.settings()));
    let present = match &settings {
        Some(settings) => Registry::from_files([(SETTINGS_FILE, settings)]),
        None => Registry::load(root)?,
    };
    let mut batch = Batch::new(Sources::read(source, root, progress)?, options.prefix.clone());
    match kind {
        ImportKind::JsonSchema => json_schema::read(&mut batch, options.role),
        ImportKind::Iglu => iglu::read(&mut batch),
        ImportKind::CdEvents => cdevents::read(&mut batch, &present),
        ImportKind::Otc => otc::read(&mut batch, &present),
        ImportKind::AsyncApi => asyncapi::read(&mut batch),
    }
    if batch.pieces.is_empty() && !batch.findings.iter().any(|finding| finding.level == Level::Error) {
        return Err(nothing_found(kind, source, &batch));
    }
    link::link(&mut batch, kind == ImportKind::AsyncApi);
    progress(Progress { stage: "checking", done: 0, total: batch.pieces.len() });
    verify::verify(&mut batch, &present, root);
    let hints = history::reconcile(&mut batch, &present);
    let plan = plan(&mut batch, root, settings)?;
    progress(Progress { stage: "writing", done: 0, total: batch.new_pieces().count() });
    let written = if options.dry_run { plan.preview() } else { plan.apply()? };
    let hints = match written.files.is_empty() {
        true => vec!["nothing was imported".to_owned()],
        false => [batch.tally()].into_iter().chain(batch.hints).chain(hints).collect(),
    };
    Ok(Summary { report: Report::new(batch.findings), hints, ..written })
}

impl ImportKind {
    /// The settings of a registry that starts with such an import.
    fn settings(self) -> &'static str {
        match self {
            // The vocabulary has `change.updated`, which nobody who imports it can rename.
            ImportKind::CdEvents => "lints:\n  vague-name: 'off'\n",
            // Most Iglu schemas describe the context of an event, and are named with nouns.
            ImportKind::Iglu => "lints:\n  past-tense: 'off'\n",
            _ => "",
        }
    }

    fn title(self) -> &'static str {
        match self {
            ImportKind::JsonSchema => "JSON Schema",
            ImportKind::Iglu => "self-describing schema",
            ImportKind::CdEvents => "CDEvents event schema",
            ImportKind::Otc => "OTC type",
            ImportKind::AsyncApi => "AsyncAPI message",
        }
    }
}

fn nothing_found(kind: ImportKind, source: &Path, batch: &Batch) -> Error {
    let files = counted(batch.sources.listed().len(), "YAML or JSON document");
    let other = batch.sources.listed().find_map(|index| sources::kind_of(&batch.sources[index].root));
    let help = other.map(|other| format!("; try `evolvent import {other}`")).unwrap_or_default();
    Error::new(format!("found no {} in {}, which holds {files}{help}", kind.title(), source.display()))
}

fn plan(batch: &mut Batch, root: &Path, settings: Option<String>) -> Result<Plan, Error> {
    let mut plan = Plan::default();
    for piece in &batch.pieces {
        match &piece.fate {
            Fate::New => drop(plan.create(inside(root, &piece.path)?, piece.text())),
            Fate::Present { path, is_same } => plan.leave(root.join(path), *is_same),
            Fate::LeftOut | Fate::Needless => {}
        }
    }
    for (path, service) in batch.service_files() {
        let twins = ["yml", "json"].map(|extension| root.join(&path).with_extension(extension));
        let is_kept = match twins.into_iter().find(|twin| twin.exists()) {
            Some(twin) => {
                plan.leave(twin, false);
                true
            }
            None => {
                plan.create(inside(root, &path)?, editor::line("service", &path) + &to_yaml(&service)) == Action::Kept
            }
        };
        if is_kept {
            let finding = Finding::warning(NOT_CARRIED, format!("{path} is there already and differs, so it was kept"));
            batch.findings.push(finding.help("delete it and import again to get the source's list of events"));
        }
    }
    if batch.new_pieces().next().is_some() {
        if let Some(settings) = settings {
            plan.create(root.join(SETTINGS_FILE), settings);
        }
        editor::add_schemas(&mut plan, root, false);
    }
    Ok(plan)
}
