//! `validate` and `convert`.

mod convert;
mod inputs;
mod output;
mod validate;

use crate::context::{Context, Outcome};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Check events against their contracts, strictly
    #[command(after_help = validate::EXAMPLES)]
    Validate(validate::Arguments),
    /// Write events in another envelope, one on each line
    #[command(after_help = convert::EXAMPLES)]
    Convert(convert::Arguments),
}

pub fn run(command: Command, context: &Context) -> Outcome {
    match command {
        Command::Validate(arguments) => validate::run(&arguments, context),
        Command::Convert(arguments) => convert::run(arguments, context),
    }
}
