//! Writing a registry's contracts for other systems.

mod asyncapi;
mod components;
mod json_schema;
mod otc;

use std::path::Path;

use evolvent_schema::Located;

use super::cargo::resolved;
use super::plan::{Plan, inside};
use super::{Summary, to_json, to_yaml};
pub(super) use asyncapi::EXACT_PAYLOAD_KEY;
use evolvent_registry::{Contract, Error, Finding, Registry, Report};
use evolvent_text::Syntax;
pub(super) use otc::{CONSTRAINTS as OTC_CONSTRAINTS, is_id as is_otc_id};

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

/// What [`export`] takes, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The events to export, each as `id` or `id@version`. With none, all are.
    pub events: Vec<String>,
    /// The one service whose events to export.
    pub service: Option<String>,
    /// Whether OTC fields keep names that are not camelCase, which OTC's own schema refuses.
    pub keep_names: bool,
}

/// What one kind of export works on, and adds its findings to.
struct Job<'r> {
    registry: &'r Registry,
    contracts: Vec<&'r Contract>,
    options: &'r ExportOptions,
    findings: Vec<Finding>,
}

/// Writes the contracts to `out`, replacing the files of an earlier export.
///
/// The summary's report says what the format cannot express.
pub fn export(kind: ExportKind, registry: &Registry, out: &Path, options: &ExportOptions) -> Result<Summary, Error> {
    if out == Path::new("-") {
        return Err(Error::new("an export goes to a folder or a file, not to standard output"));
    }
    let (target, root) = (resolved(out)?, resolved(registry.root())?);
    if target == root || ["events", "types", "services"].iter().any(|folder| target.starts_with(root.join(folder))) {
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

impl Job<'_> {
    fn is_whole_registry(&self) -> bool {
        self.options.events.is_empty() && self.options.service.is_none()
    }

    fn keys_of(&self, contract: &Contract) -> Located {
        super::describe::declared_keys(self.registry, contract)
    }

    fn bundle(&self, schema: evolvent_schema::NodeId) -> Located {
        let mut bundle = self.registry.model().bundle_ordered(schema);
        super::layout::arrange_schema(&mut bundle);
        bundle
    }
}
