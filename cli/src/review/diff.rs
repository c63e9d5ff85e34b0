//! `evolvent diff`.

use std::path::{Path, PathBuf};

use evolvent_registry::text::Syntax;
use evolvent_registry::{Comparison, Finding, Registry, Report, SharedType};
use evolvent_schema::changes::Bump;

use crate::context::{Context, Failure, Format, Outcome, exit_code};

#[derive(clap::Args)]
pub struct Arguments {
    /// The earlier version: a contract file, a JSON Schema file, or ID@VERSION
    old: PathBuf,
    /// The later version, in any of those forms
    new: PathBuf,
}

pub fn run(arguments: &Arguments, context: &Context) -> Outcome {
    let (comparison, folder) = compare(&arguments.old, &arguments.new, context)?;
    if let Some(failure) = &comparison.failure {
        return Err(failure.message.clone().into());
    }
    match context.format {
        Format::Text => context.print(&comparison)?,
        Format::Json => context.print_json(&comparison.to_json())?,
        Format::Markdown => context.print(comparison.to_markdown())?,
        Format::Github => context.print(comparison.to_report().to_github(&folder))?,
    }
    Ok(exit_code(comparison.required_bump == Bump::Major))
}

/// Prints the warnings about the inputs. Also gives the folder that the comparison's paths are relative to.
fn compare(old: &Path, new: &Path, context: &Context) -> Result<(Comparison, String), Failure> {
    let of_files = |old: &Path, new: &Path| match Comparison::of_files(old, new) {
        Ok((comparison, warnings)) => {
            context.eprint(warnings.render(true));
            Ok((comparison, String::new()))
        }
        Err(faults) => Err(unreadable(&faults, context)),
    };
    if let (None, None) = (contract_name(old), contract_name(new)) {
        return of_files(old, new);
    }
    let registry = context.open()?;
    let problems = registry.problems();
    if problems.findings.iter().any(Finding::stops_comparing) {
        return Err(unreadable(&problems, context));
    }
    let (Some(old), Some(new)) = (contract_name(old), contract_name(new)) else {
        return of_files(&file_of(old, &registry)?, &file_of(new, &registry)?);
    };
    if let Some((old, new)) = shared_type(old, &registry).zip(shared_type(new, &registry)) {
        return Ok((registry.history().type_step(old, new), context.folder_in_repository()));
    }
    let step = registry.history().step(registry.lookup(old)?, registry.lookup(new)?);
    context.eprint(registry.warnings_about(&[step.old, step.new]).render(true));
    Ok((step.comparison, context.folder_in_repository()))
}

/// `id@version`, unless a file has that name.
fn contract_name(argument: &Path) -> Option<&str> {
    let looks_like_one =
        |name: &&str| name.contains('@') && !name.contains(['/', '\\']) && Syntax::of_path(name).is_none();
    argument.to_str().filter(looks_like_one).filter(|_| !argument.exists())
}

/// The shared type that `name@version` names, unless an event has that name.
fn shared_type<'r>(name: &str, registry: &'r Registry) -> Option<&'r SharedType> {
    registry.type_version(name).filter(|shared| registry.lookup_event(shared.name()).is_err())
}

fn file_of(argument: &Path, registry: &Registry) -> Result<PathBuf, Failure> {
    match contract_name(argument) {
        Some(name) if let Some(shared) = shared_type(name, registry) => Ok(registry.root().join(&shared.path)),
        Some(name) => Ok(registry.root().join(&registry.lookup(name)?.path)),
        None => Ok(argument.to_owned()),
    }
}

/// Exit code 1 would say that the step needs a major, so faulty input ends the run with 2.
fn unreadable(faults: &Report, context: &Context) -> Failure {
    context.eprint(faults.render(true));
    format!("cannot compare: {}", faults.summary()).into()
}
