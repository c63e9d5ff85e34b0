//! `evolvent explain`.

use std::process::ExitCode;

use evolvent_registry::rules::{self, Rule};

use crate::context::{Context, Format, Outcome};

#[derive(clap::Args)]
pub struct Arguments {
    /// The name in a finding's brackets [default: list every rule]
    rule: Option<String>,
}

pub fn run(arguments: &Arguments, context: &Context) -> Outcome {
    match (arguments.rule.as_deref().map(rules::lookup).transpose()?, context.format) {
        (Some(rule), Format::Json) => context.print_json(&rule.to_json()),
        (Some(rule), Format::Markdown) => context.print(rule.to_markdown()),
        (Some(rule), _) => context.print(rule),
        (None, Format::Json) => context.print_json(&rules::all().iter().map(Rule::to_json).collect()),
        (None, Format::Markdown) => context.print(rules::manual()),
        (None, _) => context.print(rules::list()),
    }?;
    Ok(ExitCode::SUCCESS)
}
