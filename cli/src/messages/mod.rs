//! `validate` and `convert`.

mod convert;
mod output;
mod validate;

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use evolvent::Format;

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

/// What both commands read.
#[derive(clap::Args)]
struct Inputs {
    /// An event, an array of events or NDJSON, in JSON or YAML; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The envelope to read [default: detected for each event]
    #[arg(long, value_name = "ENVELOPE", value_parser = envelope_parser())]
    from: Option<Format>,
    /// The largest event to read
    #[arg(long, value_name = "BYTES", default_value_t = 16 << 20)]
    max_bytes: usize,
}

fn envelope_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name())).try_map(|name| name.parse::<Format>())
}
