//! `init`, `new` and `bump`.

use std::path::{Path, PathBuf};

use evolvent_authoring::{self as authoring, BumpOptions, Dependency, InitOptions, NextVersion};

use super::summary;
use crate::context::{Context, Outcome, Refused};

pub const INIT_EXAMPLES: &str = "\
Examples:
  evolvent init
  evolvent init --namespace com.example --empty
  evolvent init --path ../evolvent
  evolvent init --registry ../contracts

The registry goes in ./contracts, unless --registry names a folder. Nothing that is there is overwritten,
except that --git and --path correct the source of the dependencies.";

pub const NEW_EXAMPLES: &str = "\
Examples:
  evolvent new order.placed
  evolvent new order.gift_wrapped --draft";

pub const BUMP_EXAMPLES: &str = "\
Examples:
  evolvent bump
  evolvent bump --dry-run
  evolvent bump order.placed minor
  evolvent bump money minor
  evolvent bump order.placed major --notice 'Read `lines` in place of `quantity`.'
  evolvent bump order.placed@1 patch
  evolvent bump build.started 1.0.0

With no name, each edit to a published file becomes a new version, and the file is put back from git.";

#[derive(clap::Args)]
pub struct Init {
    /// The prefix of the events' types on the wire, such as com.example
    #[arg(long, value_name = "NAME")]
    namespace: Option<String>,
    /// Leave out the example event
    #[arg(long)]
    empty: bool,
    /// Depend on Evolvent's crates in this git repository, not on the command's own source
    #[arg(long, value_name = "URL")]
    git: Option<String>,
    /// Depend on Evolvent's crates in this checkout, not on the command's own source
    #[arg(long, value_name = "DIR", conflicts_with = "git")]
    path: Option<PathBuf>,
    /// Leave Cargo.toml and build.rs alone
    #[arg(long, conflicts_with_all = ["git", "path"])]
    no_cargo: bool,
}

#[derive(clap::Args)]
pub struct New {
    /// Lower-case words with dots, in the past tense, such as order.placed
    id: String,
    /// Start it as a draft, which may change freely
    #[arg(long)]
    draft: bool,
}

#[derive(clap::Args)]
pub struct Bump {
    /// The event or shared type to copy; with @VERSION, that version is copied in place of the newest
    #[arg(value_name = "NAME[@VERSION]", requires = "step")]
    name: Option<String>,
    /// major, minor, patch, or the new version itself
    step: Option<NextVersion>,
    /// Start it as a draft, which deprecates nothing yet
    #[arg(long)]
    draft: bool,
    /// What the old major's users need to know
    #[arg(long, value_name = "TEXT")]
    notice: Option<String>,
    /// Say what would happen, and write nothing
    #[arg(long)]
    dry_run: bool,
}

pub fn init(arguments: Init, context: &Context) -> Outcome {
    let mut options = InitOptions::default();
    options.namespace = arguments.namespace;
    options.empty = arguments.empty;
    options.dependency = arguments.git.map(Dependency::Git).or(arguments.path.map(Dependency::Path));
    let executable = std::env::current_exe().unwrap_or_default();
    options.installed_from = Dependency::of_command(&executable, Path::new(env!("CARGO_MANIFEST_DIR")));
    let usual = if Path::new(evolvent_registry::SETTINGS_FILE).is_file() { "." } else { "contracts" };
    let root = context.registry.as_deref().unwrap_or(Path::new(usual));
    let package = (!arguments.no_cargo).then_some(Path::new("."));
    summary::print(&authoring::init(root, package, &options)?, context)
}

pub fn new(arguments: &New, context: &Context) -> Outcome {
    summary::print(&authoring::new_event(&context.open()?, &arguments.id, arguments.draft)?, context)
}

pub fn bump(arguments: Bump, context: &Context) -> Outcome {
    let mut options = BumpOptions::default();
    options.draft = arguments.draft;
    options.notice = arguments.notice;
    options.dry_run = arguments.dry_run;
    let request = arguments.name.as_deref().zip(arguments.step.as_ref());
    let mut summary = authoring::bump(&context.root()?, request, &options)?;
    if summary.report.has_errors() {
        return Err(Refused(summary.report).into());
    }
    if arguments.dry_run {
        summary.hints.push(summary::DRY_RUN.to_owned());
    }
    summary::print(&summary, context)
}
