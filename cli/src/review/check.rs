//! `evolvent check`.

use evolvent_registry::{Finding, Level, counted};

use crate::context::{Context, Format, Outcome, exit_code};

#[derive(clap::Args)]
pub struct Arguments {
    /// Also treat what this commit has as published, which catches edits in place and deletions with no lock
    #[arg(long, value_name = "GIT_REF")]
    against: Option<String>,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
}

pub fn run(arguments: &Arguments, context: &Context) -> Outcome {
    let mut registry = context.open()?;
    let report = match &arguments.against {
        Some(reference) => registry.check_against(reference)?,
        None => registry.check(),
    };
    context.report(&report)?;
    if let Some(failure) = report.findings.iter().find(|finding| finding.rule == Finding::CANNOT_RUN) {
        return Err(failure.message.clone().into());
    }
    if let Some(news) = report.news.as_ref().filter(|_| context.format == Format::Text) {
        context.print(news)?;
    }
    if matches!(context.format, Format::Text | Format::Github) {
        let (versions, events) = (registry.contracts().count(), registry.events().len());
        let checked = format!("{} of {}", counted(versions, "version"), counted(events, "event"));
        context.print(format_args!("checked {checked}: {}\n", report.summary()))?;
    }
    // The process ends here, and freeing a large registry piece by piece would only delay that.
    std::mem::forget(registry);
    Ok(exit_code(report.has_errors() || (arguments.deny_warnings && report.count(Level::Warning) > 0)))
}
