//! `evolvent import`: converts schemas from other systems into contracts and shared types.
//!
//! An importer for each format splits the source files into [pieces](batch::Piece), one for each file to write. Then
//! [`link`] rewrites their references, [`verify`] drops the pieces that are invalid, and [`history`] adds the
//! deprecations and waivers that the versions need. Files are written only after all of that.

mod asyncapi;
mod batch;
mod cdevents;
mod detect;
mod history;
mod iglu;
mod json_schema;
mod link;
mod metadata;
mod options;
mod otc;
mod resolve;
mod sources;
mod verify;

use std::path::Path;

use evolvent_registry::{Edition, Error, Finding, Level, Registry, Report, SETTINGS_FILE, counted, is_registry};

use crate::constants::NOT_CARRIED;
use crate::journal::Run;
use crate::plan::{Action, Plan, Summary, inside};
use crate::render::to_yaml;
use crate::{editor, init, names};
use batch::{Batch, Fate};
use sources::SourceDocuments;

pub use options::{ImportKind, ImportOptions, Progress, Role};

/// Imports the file or folder `source` into the registry in `root`, creating the registry if needed.
///
/// Existing files are never changed. A schema that cannot be imported with the same meaning is left out, with an error
/// in the summary, and the others are still imported.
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
    let run = Run::start(root, options.dry_run)?;
    // A script that imports and then generates must keep getting the same code.
    let suggestion = format!("# edition: {}               # gives better Rust types and names\n", Edition::LATEST);
    let settings = (!is_registry(root)).then(|| init::settings(None, &(suggestion + kind.settings())));
    let is_new = settings.is_some();
    let present = match &settings {
        Some(settings) => Registry::from_files([(SETTINGS_FILE, settings)]),
        None => Registry::load(root)?,
    };
    let mut batch = Batch::new(SourceDocuments::read(source, root, progress)?, options.prefix.clone());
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
    let mut written = run.apply(plan, "import")?;
    let hints = match written.files.is_empty() {
        true => vec!["nothing was imported".to_owned()],
        false => [batch.tally()].into_iter().chain(batch.hints).chain(hints).collect(),
    };
    written.hints.extend::<Vec<String>>(hints);
    if is_new && !written.files.is_empty() {
        written
            .hints
            .push(format!("`edition: {}` in {SETTINGS_FILE} gives better Rust types and names", Edition::LATEST));
    }
    Ok(Summary { report: Report::new(batch.findings), ..written })
}

fn nothing_found(kind: ImportKind, source: &Path, batch: &Batch) -> Error {
    let files = counted(batch.sources.listed().len(), "YAML or JSON document");
    let other = batch.sources.listed().find_map(|index| detect::kind_of(&batch.sources[index].root));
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
