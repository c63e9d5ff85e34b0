//! The commands that make, list, import and export contracts.

mod create;
mod look;
mod sample;
mod summary;
mod transfer;

use crate::context::{Context, Outcome};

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
    }
}
