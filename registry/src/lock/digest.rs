//! The SHA-256 digests that the lock stores.

use std::fmt::Write;

use evolvent_schema::{Data, FileId, Located, Model};
use evolvent_text::{Syntax, parse};
use sha2::{Digest, Sha256};

use super::entries::Format;
use crate::sources::Sources;
use crate::{Contract, SharedType};

impl Contract {
    /// The digest of what the payload's schema means, with `$ref`s followed, and documentation and layout ignored.
    pub(crate) fn digest(&self, model: &Model, format: Format) -> String {
        sha256(&match format {
            Format::One => model.canonical_format_1(self.payload),
            Format::Two => model.canonical_without_names(self.payload),
        })
    }
}

/// The digest of a shared type's own file. It does not follow `$ref`s, so it changes only when this file is edited.
pub(crate) fn type_digest(sources: &Sources, shared: &SharedType, format: Format) -> String {
    text_digest(&shared.path, sources.text(shared.file), format)
}

/// The digest that a shared type's file has with this text.
pub(crate) fn text_digest(path: &str, text: &str, format: Format) -> String {
    let mut outline = String::new();
    if let Ok(root) = parse(text, Syntax::detect(path, text), FileId::default()) {
        write_without_prose(&root, format, &mut outline);
    }
    sha256(&outline)
}

fn write_without_prose(value: &Located, format: Format, out: &mut String) {
    match &value.data {
        Data::Object(entries) => {
            let mut entries: Vec<_> = entries.iter().filter(|entry| !is_prose(&entry.key, &entry.value)).collect();
            // The order of members is part of an interface, which format 1 does not cover.
            if format == Format::One {
                entries.sort_by_key(|entry| &entry.key);
            }
            out.push('{');
            for entry in entries {
                let _ = write!(out, "{}:", serde_json::Value::from(entry.key.as_str()));
                write_without_prose(&entry.value, format, out);
            }
            out.push('}');
        }
        Data::Array(items) => {
            out.push('[');
            items.iter().for_each(|item| write_without_prose(item, format, out));
            out.push(']');
        }
        _ => drop(write!(out, "{},", value.to_value())),
    }
}

/// Whether a key is documentation. A property named `title` is not: its value is a schema, not a string.
fn is_prose(key: &str, value: &Located) -> bool {
    matches!((key, &value.data), ("title" | "description" | "$comment", Data::String(_)) | ("examples", Data::Array(_)))
}

pub(crate) fn sha256(text: &str) -> String {
    let mut digest = String::from("sha256:");
    for byte in Sha256::digest(text) {
        let _ = write!(digest, "{byte:02x}");
    }
    digest
}
