//! The `evolvent` command: arguments in, rendered results out.

mod authoring;
mod context;
mod docs;
mod generate;
mod messages;
mod review;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::context::{Context, Outcome};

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
    #[command(flatten)]
    Review(review::Command),
    #[command(flatten)]
    Generate(generate::Command),
    #[command(flatten)]
    Docs(docs::Command),
    #[command(flatten)]
    Messages(messages::Command),
    #[command(flatten)]
    Authoring(authoring::Command),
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
        Command::Review(command) => review::run(command, &context),
        Command::Generate(command) => generate::run(command, &context),
        Command::Docs(command) => docs::run(command, &context),
        Command::Messages(command) => messages::run(command, &context),
        Command::Authoring(command) => authoring::run(command, &context),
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
