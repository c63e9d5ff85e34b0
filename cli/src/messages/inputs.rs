//! The arguments that say what `validate` and `convert` read.

use std::path::PathBuf;

use evolvent::Format;

use crate::context::envelope_parser;

/// What both commands read.
#[derive(clap::Args)]
pub struct Inputs {
    /// An event, an array of events or NDJSON, in JSON or YAML; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// The envelope to read [default: detected for each event]
    #[arg(long, value_name = "ENVELOPE", value_parser = envelope_parser())]
    pub from: Option<Format>,
    /// The largest event to read
    #[arg(long, value_name = "BYTES", default_value_t = 16 << 20)]
    pub max_bytes: usize,
}
