//! `import` and `export`.

use std::io::IsTerminal;
use std::path::PathBuf;

use evolvent_authoring::{self as authoring, ExportKind, ExportOptions, ImportKind, ImportOptions, Progress, Role};
use evolvent_registry::counted;

use super::summary;
use crate::context::{Context, Format, Outcome};

pub const IMPORT_EXAMPLES: &str = "\
Examples:
  evolvent import json-schema schemas/
  evolvent import iglu ../iglu-central/schemas
  evolvent import cdevents ../spec/schemas --prefix cdevents
  evolvent import asyncapi asyncapi.yaml --dry-run

With no registry yet, one is made in ./contracts. No file that is there changes.
Exit code 1 says that something was left out; the rest was imported.";

pub const EXPORT_EXAMPLES: &str = "\
Examples:
  evolvent export json-schema --out schemas
  evolvent export json-schema --event order.placed@2 --out order-placed.json
  evolvent export asyncapi --service billing --out asyncapi.yaml
  evolvent export otc --out otc --keep-names";

#[derive(clap::Args)]
pub struct Import {
    /// What the files are
    kind: ImportFormat,
    /// A file, or a folder to search
    path: PathBuf,
    /// What goes before each event's id
    #[arg(long, value_name = "WORDS")]
    prefix: Option<String>,
    /// What each JSON Schema file becomes [default: a type if another file refers to it, else an event]
    #[arg(long = "as", value_name = "ROLE")]
    role: Option<ImportRole>,
    /// Say what would happen, and write nothing
    #[arg(long)]
    dry_run: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ImportFormat {
    /// JSON Schema files of any draft
    JsonSchema,
    /// A Snowplow repository's `schemas` folder
    Iglu,
    /// A CDEvents release's `schemas` folder
    Cdevents,
    /// OTC type documents, which become shared types
    Otc,
    /// AsyncAPI 2.x or 3.x documents
    Asyncapi,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ImportRole {
    Events,
    Types,
}

#[derive(clap::Args)]
pub struct Export {
    /// What to write
    kind: ExportFormat,
    /// The folder, or the .json or .yaml file for an export of one document
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    /// Only this event or version; may be repeated
    #[arg(long = "event", value_name = "ID[@VERSION]")]
    events: Vec<String>,
    /// Only what this service produces or consumes
    #[arg(long, value_name = "ID")]
    service: Option<String>,
    /// For OTC, write field names that are not camelCase as they are
    #[arg(long)]
    keep_names: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ExportFormat {
    /// A self-contained 2020-12 schema for each version
    JsonSchema,
    /// One AsyncAPI 3.0 document
    Asyncapi,
    /// An OTC document for each payload and shared type
    Otc,
}

pub fn import(arguments: Import, context: &Context) -> Outcome {
    let kind = match arguments.kind {
        ImportFormat::JsonSchema => ImportKind::JsonSchema,
        ImportFormat::Iglu => ImportKind::Iglu,
        ImportFormat::Cdevents => ImportKind::CdEvents,
        ImportFormat::Otc => ImportKind::Otc,
        ImportFormat::Asyncapi => ImportKind::AsyncApi,
    };
    let mut options = ImportOptions::default();
    options.prefix = arguments.prefix;
    options.role = arguments.role.map(|role| if matches!(role, ImportRole::Events) { Role::Event } else { Role::Type });
    options.dry_run = arguments.dry_run;
    let is_terminal = std::io::stderr().is_terminal();
    let mut progress = |Progress { stage, done, total, .. }| match (context.format, is_terminal) {
        (Format::Text, true) if stage == "reading" => {
            context.eprint(format_args!("{stage:>9} {} of {total} files\r", done + 1))
        }
        // The blanks cover the longer line that a terminal may still show.
        (Format::Text, true) => context.eprint(format_args!("{stage:>9} {:30}\n", counted(total, "file"))),
        (Format::Text, false) if done == 0 => context.eprint(format_args!("{stage:>9} {}\n", counted(total, "file"))),
        _ => {}
    };
    let root = context.root().unwrap_or_else(|_| "contracts".into());
    let mut summary = authoring::import(kind, &arguments.path, &root, &options, &mut progress)?;
    summary.hints.extend(arguments.dry_run.then(|| summary::DRY_RUN.to_owned()));
    summary::print(&summary, context)
}

pub fn export(arguments: Export, context: &Context) -> Outcome {
    let kind = match arguments.kind {
        ExportFormat::JsonSchema => ExportKind::JsonSchema,
        ExportFormat::Asyncapi => ExportKind::AsyncApi,
        ExportFormat::Otc => ExportKind::Otc,
    };
    let mut options = ExportOptions::default();
    options.events = arguments.events;
    options.service = arguments.service;
    options.keep_names = arguments.keep_names;
    summary::print(&authoring::export(kind, &context.load()?, &arguments.out, &options)?, context)
}
