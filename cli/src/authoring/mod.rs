//! The commands that make, list, import and export contracts.

use crate::context::{Context, Outcome};

#[derive(clap::Subcommand)]
pub enum Command {}

pub fn run(command: Command, _context: &Context) -> Outcome {
    match command {}
}
