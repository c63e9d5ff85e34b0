//! Writing `evolvent.lock`: YAML with one sorted line per version, so that branches merge.

use serde_json::Value;

use super::{Lock, Published, pinned_names};
use crate::{Contract, Error, LOCK_FILE, Registry, Report, Status};

/// What publishing would change in `evolvent.lock`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Publication<'r> {
    /// The versions that the lock does not have yet.
    pub added: Vec<&'r Contract>,
    /// The versions whose status moved on, or that pin a further name.
    pub updated: Vec<&'r Contract>,
    /// What the check found: nothing that is an error.
    pub report: Report,
    registry: &'r Registry,
    lock: Lock,
}

impl Publication<'_> {
    /// Whether the lock already records every version as it is.
    pub fn is_current(&self) -> bool {
        self.added.is_empty() && self.updated.is_empty()
    }

    /// The text of the new lock.
    pub fn text(&self) -> String {
        self.lock.to_text()
    }

    /// Writes the lock, and says whether its text changed.
    pub fn write(&self) -> Result<bool, Error> {
        Ok(crate::text::write_if_changed(&self.registry.root().join(LOCK_FILE), self.text().as_bytes())?)
    }
}

impl Registry {
    /// Prepares to publish every version that is not a draft. A registry that fails its check gives the
    /// findings, so what is published once is never recorded anew.
    pub fn publication(&self) -> Result<Publication<'_>, Report> {
        let report = self.check();
        if report.has_errors() {
            return Err(report);
        }
        let lock = Lock::of(&self.contents, &self.model, &self.sources);
        let (mut added, mut updated) = (Vec::new(), Vec::new());
        for contract in self.contracts().filter(|contract| contract.status != Status::Draft) {
            match self.contents.lock.get(contract) {
                None => added.push(contract),
                Some(old) if old.status != contract.status || old.names != pinned_names(contract) => {
                    updated.push(contract)
                }
                Some(_) => {}
            }
        }
        Ok(Publication { added, updated, report, registry: self, lock })
    }

    /// Whether the lock records this version.
    pub fn is_published(&self, contract: &Contract) -> bool {
        self.contents.lock.get(contract).is_some()
    }
}

const HEADING: &str = "\
# The published versions, written by `evolvent lock`. Commit this file.
format: 1
";

impl Lock {
    fn get(&self, contract: &Contract) -> Option<&Published> {
        self.versions.get(&(contract.id.clone(), contract.version.clone()))
    }

    fn to_text(&self) -> String {
        let namespace =
            self.namespace.as_deref().map(|name| format!("namespace: {}\n", quoted(name))).unwrap_or_default();
        let mut text = format!("{HEADING}{namespace}versions:\n");
        for ((id, version), Published { status, digest, names, .. }) in &self.versions {
            let names: Vec<String> = names.iter().map(|(key, name)| format!("{key}: {}", quoted(name))).collect();
            let names = if names.is_empty() { String::new() } else { format!(", names: {{{}}}", names.join(", ")) };
            text += &format!(
                "  {}: {{status: {status}, digest: \"{digest}\"{names}}}\n",
                quoted(&format!("{id}@{version}"))
            );
        }
        if !self.types.is_empty() {
            text += "types:\n";
            text.extend(self.types.iter().map(|(path, digest)| format!("  {}: \"{digest}\"\n", quoted(path))));
        }
        text
    }
}

/// A JSON string is a YAML one too.
fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}
