//! The `evolvent` command: arguments in, rendered results out.

mod authoring;
mod context;
mod docs;
mod generate;
mod messages;
mod review;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::authoring::{create, look, sample, transfer};
use crate::context::{Context, Outcome};
use crate::messages::{convert, validate};
use crate::review::{check, diff, explain, lock};

/// Loading a large registry fragments the heap, which slows glibc's allocator down.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A schema registry for events that lives in git.
#[derive(Parser)]
#[command(name = "evolvent", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(flatten)]
    context: Context,
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Examples:
  evolvent init
  evolvent check --against origin/main
  evolvent diff order.placed@1.0.0 order.placed@1.1.0
  evolvent docs --out site

Exit codes: 0 fine, 1 findings, 2 could not run.";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  source <(evolvent completions bash)
  evolvent completions zsh > ~/.zfunc/_evolvent
  evolvent completions fish > ~/.config/fish/completions/evolvent.fish";

#[derive(Subcommand)]
enum Command {
    /// Check the registry: its files, every step between versions, the lifecycle, the lints and the lock
    #[command(after_help = "Examples:\n  evolvent check\n  evolvent check --against origin/main --format github")]
    Check(check::Arguments),
    /// Show what changed between two versions; exits with 1 if the step needs a major
    #[command(after_help = "Examples:\n  evolvent diff order.placed@1.0.0 order.placed@1.1.0\n  \
                            evolvent diff old.schema.json new.schema.json --format json")]
    Diff(diff::Arguments),
    /// Publish every version that is not a draft, by recording it in evolvent.lock
    #[command(after_help = "Examples:\n  evolvent lock\n  evolvent lock --check")]
    Lock(lock::Arguments),
    /// Explain a rule, or list them all
    #[command(after_help = "Examples:\n  evolvent explain required-added\n  evolvent explain")]
    Explain(explain::Arguments),
    /// Check the registry and write its events as Rust, TypeScript or Python
    #[command(after_help = generate::EXAMPLES)]
    Generate(generate::Arguments),
    /// Publish the registry as static pages
    #[command(after_help = docs::EXAMPLES)]
    Docs(docs::Docs),
    /// Check events against their contracts, strictly
    #[command(after_help = validate::EXAMPLES)]
    Validate(validate::Arguments),
    /// Write events in another envelope, one on each line
    #[command(after_help = convert::EXAMPLES)]
    Convert(convert::Arguments),
    /// Make a registry and, in a Cargo package, add its build script and dependencies
    #[command(after_help = create::INIT_EXAMPLES)]
    Init(create::Init),
    /// Start the contract of a new event
    #[command(after_help = create::NEW_EXAMPLES)]
    New(create::New),
    /// Turn edits to published files into new versions, or copy an event or a type to its next one
    #[command(after_help = create::BUMP_EXAMPLES)]
    Bump(create::Bump),
    /// List the events, with their versions and services
    #[command(after_help = look::LIST_EXAMPLES)]
    List(look::List),
    /// Show one version of an event, with its shared types filled in
    #[command(after_help = look::SHOW_EXAMPLES)]
    Show(look::Show),
    /// Print valid, believable events, one on each line
    #[command(after_help = sample::EXAMPLES)]
    Sample(sample::Arguments),
    /// Bring schemas from another system into the registry
    #[command(after_help = transfer::IMPORT_EXAMPLES)]
    Import(transfer::Import),
    /// Write the contracts for other tools and languages
    #[command(after_help = transfer::EXPORT_EXAMPLES)]
    Export(transfer::Export),
    /// Print the completion script for a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let Cli { context, command } = Cli::parse();
    let outcome = match command {
        Command::Check(arguments) => check::run(&arguments, &context),
        Command::Diff(arguments) => diff::run(&arguments, &context),
        Command::Lock(arguments) => lock::run(&arguments, &context),
        Command::Explain(arguments) => explain::run(&arguments, &context),
        Command::Generate(arguments) => generate::run(&arguments, &context),
        Command::Docs(arguments) => docs::run(&arguments, &context),
        Command::Validate(arguments) => validate::run(&arguments, &context),
        Command::Convert(arguments) => convert::run(arguments, &context),
        Command::Init(arguments) => create::init(arguments, &context),
        Command::New(arguments) => create::new(&arguments, &context),
        Command::Bump(arguments) => create::bump(arguments, &context),
        Command::List(arguments) => look::list(&arguments, &context),
        Command::Show(arguments) => look::show(&arguments, &context),
        Command::Sample(arguments) => sample::run(&arguments, &context),
        Command::Import(arguments) => transfer::import(arguments, &context),
        Command::Export(arguments) => transfer::export(arguments, &context),
        Command::Completions { shell } => completions(shell, &context),
    };
    context.finish(outcome)
}

fn completions(shell: clap_complete::Shell, context: &Context) -> Outcome {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "evolvent", &mut script);
    context.print(String::from_utf8_lossy(&script)).map(|()| ExitCode::SUCCESS)
}
