//! The commands that make, list, import and export contracts.

mod create;
mod look;
mod sample;
mod summary;
mod transfer;

use std::process::ExitCode;

use clap::CommandFactory;

use crate::context::{Context, Outcome};

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  source <(evolvent completions bash)
  evolvent completions zsh > ~/.zfunc/_evolvent
  evolvent completions fish > ~/.config/fish/completions/evolvent.fish";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Make a registry and, in a Cargo package, add its build script and dependencies
    #[command(after_help = create::INIT_EXAMPLES)]
    Init(create::Init),
    /// Start the contract of a new event
    #[command(after_help = create::NEW_EXAMPLES)]
    New(create::New),
    /// Copy an event's newest version to the next one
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

pub fn run(command: Command, context: &Context) -> Outcome {
    match command {
        Command::Init(arguments) => create::init(arguments, context),
        Command::New(arguments) => create::new(&arguments, context),
        Command::Bump(arguments) => create::bump(arguments, context),
        Command::List(arguments) => look::list(&arguments, context),
        Command::Show(arguments) => look::show(&arguments, context),
        Command::Sample(arguments) => sample::run(&arguments, context),
        Command::Import(arguments) => transfer::import(arguments, context),
        Command::Export(arguments) => transfer::export(arguments, context),
        Command::Completions { shell } => {
            // The generator panics on a closed pipe, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut crate::Cli::command(), "evolvent", &mut script);
            context.print(String::from_utf8_lossy(&script))?;
            Ok(ExitCode::SUCCESS)
        }
    }
}

/// The folder of the registry that is found from here, or else of the one that is to be made here.
fn root_or_usual(context: &Context) -> std::path::PathBuf {
    context.root().unwrap_or_else(|_| "contracts".into())
}
