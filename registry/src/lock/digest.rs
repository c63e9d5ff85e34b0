//! The SHA-256 digests that the lock stores.

use std::fmt::Write;

use evolvent_schema::{Data, Located, Model};
use sha2::{Digest, Sha256};

use crate::parallel::in_batches;
use crate::sources::Sources;
use crate::{Contract, SharedType};

impl Contract {
    /// The digest of the payload's canonical form, which follows `$ref`s and ignores documentation, order and layout.
    pub(crate) fn digest(&self, model: &Model) -> &str {
        self.digest.get_or_init(|| sha256(&model.canonical_format_1(self.payload)))
    }
}

/// Computes and caches the contracts' digests in parallel.
pub(crate) fn prepare_digests(model: &Model, contracts: &[&Contract]) {
    in_batches(contracts, &|batch| batch.iter().map(|contract| contract.digest(model)).collect());
}

/// The digest of a shared type's own file. It does not follow `$ref`s, so it changes only when this file is edited.
pub(crate) fn type_digest(sources: &Sources, shared: &SharedType) -> String {
    let mut outline = String::new();
    if let Some(root) = sources.reparse(shared.file) {
        write_without_prose(&root, &mut outline);
    }
    sha256(&outline)
}

fn write_without_prose(value: &Located, out: &mut String) {
    match &value.data {
        Data::Object(entries) => {
            let mut entries: Vec<_> = entries.iter().filter(|entry| !is_prose(&entry.key, &entry.value)).collect();
            entries.sort_by_key(|entry| &entry.key);
            out.push('{');
            for entry in entries {
                let _ = write!(out, "{}:", serde_json::Value::from(entry.key.as_str()));
                write_without_prose(&entry.value, out);
            }
            out.push('}');
        }
        Data::Array(items) => {
            out.push('[');
            items.iter().for_each(|item| write_without_prose(item, out));
            out.push(']');
        }
        _ => drop(write!(out, "{},", value.to_value())),
    }
}

/// Whether a key is documentation. A property named `title` is not: its value is a schema, not a string.
fn is_prose(key: &str, value: &Located) -> bool {
    matches!((key, &value.data), ("title" | "description" | "$comment", Data::String(_)) | ("examples", Data::Array(_)))
}

fn sha256(text: &str) -> String {
    let mut digest = String::from("sha256:");
    for byte in Sha256::digest(text) {
        let _ = write!(digest, "{byte:02x}");
    }
    digest
}
