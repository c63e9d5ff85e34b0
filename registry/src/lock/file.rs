//! Reading and writing `evolvent.lock`: YAML with one sorted line per version, so that git branches merge cleanly.

use std::collections::BTreeMap;

use evolvent_schema::Located;
use semver::Version;
use serde_json::Value;

use super::entries::{Lock, Published};
use crate::format::reader::{Read, Reader};
use crate::format::settings::FormatOne;
use crate::{Finding, Status};

impl Read for Lock {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Lock> {
        // A newer format could differ in any way, so nothing else is reported about it.
        if value.get("format").is_some() {
            reader.member::<FormatOne>(value, "format")?;
        }
        reader.check_keys(value, "the lock", &["format"], &["namespace", "versions", "types"])?;
        let (namespace, types) = (reader.optional_member(value, "namespace"), reader.optional_member(value, "types"));
        let mut lock = Lock { namespace, versions: BTreeMap::new(), types };
        let published: BTreeMap<String, Published> = reader.optional_member(value, "versions");
        for entry in value.get("versions").map_or(&[][..], Located::entries) {
            let name = entry
                .key
                .rsplit_once('@')
                .and_then(|(id, version)| Some((id.to_owned(), Version::parse(version).ok()?)));
            let Some(name) = name else {
                let finding = Finding::error("invalid-value", format!("`{}` is not `id@version`", entry.key));
                return reader.refuse(entry.place, finding.help("restore the lock from git"));
            };
            lock.versions
                .extend(published.get(&entry.key).map(|it| (name, Published { place: entry.place, ..it.clone() })));
        }
        Some(lock)
    }
}

impl Read for Published {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Published> {
        reader.check_keys(value, "a published version", &["status", "digest"], &["names"])?;
        let status: Option<Status> = reader.member(value, "status");
        let digest: String = reader.member(value, "digest")?;
        if digest.strip_prefix("sha256:").is_none_or(|hex| hex.len() != 64) {
            let finding = Finding::error("invalid-value", format!("`{digest}` is not a SHA-256 digest"));
            return reader.refuse(value.place, finding.help("restore the lock from git"));
        }
        Some(Published { status: status?, digest, names: reader.optional_member(value, "names"), place: value.place })
    }
}

const HEADING: &str = "\
# The published versions, written by `evolvent lock`. Commit this file.
format: 1
";

impl Lock {
    pub fn to_text(&self) -> String {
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

/// Quotes as JSON, which is also valid YAML.
fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}
