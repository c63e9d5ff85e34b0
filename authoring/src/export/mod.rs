//! `evolvent export`: writes a registry's contracts in other formats.

mod asyncapi;
mod components;
mod job;
mod json_schema;
mod otc;

use std::path::Path;

use evolvent_registry::{Contract, Error, Registry, Report};
use evolvent_text::Syntax;

use crate::cargo::resolved;
use crate::plan::{Plan, Summary, inside};
use crate::render::{to_json, to_yaml};
use job::Job;

pub use job::ExportOptions;

/// What an export writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportKind {
    /// A folder with a self-contained 2020-12 schema for each version.
    JsonSchema,
    /// One AsyncAPI 3.0 document.
    AsyncApi,
    /// A folder with an OTC document for each payload and shared type.
    Otc,
}

/// Writes the contracts to `out`, replacing the files of an earlier export.
///
/// The summary's report says what the format cannot express.
pub fn export(kind: ExportKind, registry: &Registry, out: &Path, options: &ExportOptions) -> Result<Summary, Error> {
    if out == Path::new("-") {
        return Err(Error::new("an export goes to a folder or a file, not to standard output"));
    }
    let (target, root) = (resolved(out)?, resolved(registry.root())?);
    if target == root
        || ["events", "types", "services", "channels"].iter().any(|folder| target.starts_with(root.join(folder)))
    {
        return Err(Error::new(format!(
            "{} is among the registry's own files; export to another place",
            out.display()
        )));
    }
    let mut job = Job { registry, contracts: select(registry, options)?, options, findings: Vec::new() };
    let mut plan = Plan::default();
    let files = match kind {
        ExportKind::JsonSchema => json_schema::files(&job),
        ExportKind::Otc => otc::files(&mut job),
        ExportKind::AsyncApi => vec![("asyncapi.yaml".to_owned(), asyncapi::document(&mut job))],
    };
    let names_a_file = Syntax::of_path(&out.to_string_lossy()).is_some() && !out.is_dir();
    if names_a_file && files.len() > 1 {
        let help = "name a folder, or one version with `--event ID@VERSION`";
        return Err(Error::new(format!(
            "{} names one file, but the export has {}; {help}",
            out.display(),
            files.len()
        )));
    }
    for (name, document) in files {
        let path = if names_a_file { out.to_owned() } else { inside(out, &name)? };
        if registry.files().any(|own| names_a_file && root.join(own) == target) {
            return Err(Error::new(format!(
                "{} is one of the registry's own files; export to another place",
                out.display()
            )));
        }
        let is_json = Syntax::of_path(&path.to_string_lossy()) == Some(Syntax::Json);
        plan.replace(path, if is_json { to_json(&document) } else { to_yaml(&document) });
    }
    Ok(Summary { report: Report::new(job.findings), ..plan.apply()? })
}

fn select<'r>(registry: &'r Registry, options: &ExportOptions) -> Result<Vec<&'r Contract>, Error> {
    let mut named = Vec::new();
    for name in &options.events {
        match name.contains('@') {
            true => named.push(registry.lookup(name)?),
            false => named.extend(registry.lookup_event(name)?.versions()),
        }
    }
    let mut contracts: Vec<&Contract> = registry.contracts().collect();
    contracts.retain(|contract| options.events.is_empty() || named.iter().any(|named| std::ptr::eq(*named, *contract)));
    if let Some(id) = &options.service {
        let service = registry.services().iter().find(|service| service.id == *id).ok_or_else(|| {
            let near = evolvent_schema::nearest(id, registry.services().iter().map(|service| service.id.as_str()));
            let help = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
            Error::new(format!("the registry has no service `{id}`{help}"))
        })?;
        contracts
            .retain(|contract| service.produces.iter().chain(&service.consumes).any(|usage| usage.matches(contract)));
    }
    Ok(contracts)
}
