//! `check`, `diff`, `lock` and `explain`.

mod check;
mod diff;
mod explain;
mod lock;

use crate::context::{Context, Outcome};

#[derive(clap::Subcommand)]
pub enum Command {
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
}

pub fn run(command: Command, context: &Context) -> Outcome {
    match command {
        Command::Check(arguments) => check::run(&arguments, context),
        Command::Diff(arguments) => diff::run(&arguments, context),
        Command::Lock(arguments) => lock::run(&arguments, context),
        Command::Explain(arguments) => explain::run(&arguments, context),
    }
}
