//! What every command shares: the global options, and how a run ends.

use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Context {
    /// The registry's folder [default: found from the working directory]
    #[arg(long, global = true, value_name = "DIR")]
    pub registry: Option<PathBuf>,
}

/// `Ok` holds the exit code of a command that ran; `Err` says why it could not.
pub type Outcome = Result<ExitCode, Box<dyn std::error::Error>>;

impl Context {
    pub fn finish(&self, outcome: Outcome) -> ExitCode {
        outcome.unwrap_or_else(|error| {
            anstream::eprintln!("error: {error}");
            ExitCode::from(2)
        })
    }
}
