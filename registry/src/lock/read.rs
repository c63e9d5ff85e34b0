//! Reads `evolvent.lock`, in format 1 or 2.

use std::collections::BTreeMap;
use std::sync::Arc;

use evolvent_schema::{Data, Entry, Located, Place};
use semver::Version;

use super::definition::Definition;
use super::entries::{Format, Lock, Published};
use crate::format::reader::{Read, Reader};
use crate::{Finding, Status};

type Definitions = BTreeMap<String, Arc<Definition>>;

fn damaged<T>(reader: &mut Reader<'_>, place: Place, message: String) -> Option<T> {
    reader.refuse(place, Finding::error("invalid-value", message).help("restore the lock from git"))
}

impl Read for Format {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Format> {
        match String::read(value, reader)?.as_str() {
            "1" | "1.0" => Some(Format::One),
            "2" | "2.0" => Some(Format::Two),
            other => {
                let message = format!("this lock has format {other}, and this release of Evolvent reads 1 and 2");
                reader.refuse(value.place, Finding::error("unknown-format", message).help("use a newer Evolvent"))
            }
        }
    }
}

impl Read for Lock {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Lock> {
        // A newer format could differ in any way, so nothing else is reported about it.
        let format = value.get("format").map_or(Some(Format::Two), |_| reader.member(value, "format"))?;
        let keys = [
            "namespace",
            "standards",
            "versions",
            "types",
            "unversioned_types",
            "shared_rust_names",
            "shared_portable_names",
            "definitions",
        ];
        reader.check_keys(value, "the lock", &["format"], &keys)?;
        let definitions: Definitions = reader.optional_member(value, "definitions");
        let mut versions = BTreeMap::new();
        if let Some(listed) = value.get("versions").filter(|listed| listed.data != Data::Null) {
            let Data::Object(entries) = &listed.data else {
                return damaged(reader, listed.place, format!("`versions` needs a mapping, not {}", listed.kind()));
            };
            for entry in entries {
                versions.extend(name(entry, reader).zip(published(entry, format, &definitions, reader)));
            }
        }
        let mut lock = Lock {
            format,
            namespace: reader.optional_member(value, "namespace"),
            standards: reader.optional_member(value, "standards"),
            versions,
            types: reader.optional_member(value, "types"),
            unversioned_types: reader.optional_member(value, "unversioned_types"),
            shared_rust_names: reader.optional_member(value, "shared_rust_names"),
            ..Lock::default()
        };
        for (key, owner) in reader.optional_member::<BTreeMap<String, String>>(value, "shared_portable_names") {
            lock.add_shared_name(&key, owner);
        }
        Some(lock)
    }
}

pub(super) fn name(entry: &Entry, reader: &mut Reader<'_>) -> Option<(String, Version)> {
    let name = entry.key.rsplit_once('@').and_then(|(id, version)| Some((id.to_owned(), version.parse().ok()?)));
    name.or_else(|| damaged(reader, entry.place, format!("`{}` is not `id@version`", entry.key)))
}

pub(super) fn published(
    entry: &Entry,
    format: Format,
    known: &Definitions,
    reader: &mut Reader<'_>,
) -> Option<Published> {
    let value = &entry.value;
    let (required, optional): (&[&str], &[&str]) = match format {
        Format::One => (&["status", "digest"], &["names"]),
        Format::Two => (
            &["status", "digest", "interface"],
            &["names", "keys", "channels", "skips", "edition", "from_format_1", "portable", "predates"],
        ),
    };
    reader.check_keys(value, "a published version", required, optional)?;
    let status: Option<Status> = reader.member(value, "status");
    let digest: String = reader.member(value, "digest")?;
    if digest.strip_prefix("sha256:").is_none_or(|hex| hex.len() != 64) {
        return damaged(reader, value.place, format!("`{digest}` is not a SHA-256 digest"));
    }
    let mut types = |key: &'static str| -> Option<Vec<Arc<Definition>>> {
        if value.get(key).is_none() {
            return Some(Vec::new());
        }
        let ids: String = reader.member(value, key)?;
        let missing =
            |id, reader: &mut Reader<'_>| damaged(reader, value.place, format!("the lock has no definition `{id}`"));
        ids.split(' ').map(|id| known.get(id).cloned().or_else(|| missing(id, reader))).collect()
    };
    let (definitions, portable) = (types("interface")?, types("portable")?);
    Some(Published {
        status: status?,
        digest,
        names: reader.optional_member(value, "names"),
        keys: reader.optional_member(value, "keys"),
        channels: reader.optional_member(value, "channels"),
        definitions,
        edition: reader.optional_member(value, "edition"),
        portable,
        predates: reader.optional_member(value, "predates"),
        is_from_format_1: format == Format::One || reader.optional_member(value, "from_format_1"),
        format_1_digest: None,
        skips: reader.optional_member(value, "skips"),
        place: entry.place,
    })
}

impl Read for Arc<Definition> {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Arc<Definition>> {
        let mut sections = BTreeMap::new();
        // Every other key is a section, so that a later release can add one.
        for entry in value.entries().iter().filter(|entry| !["label", "kind"].contains(&entry.key.as_str())) {
            sections.insert(entry.key.clone(), Vec::read(&entry.value, reader)?);
        }
        match reader.member(value, "label").zip(reader.member(value, "kind")) {
            Some((label, kind)) => Some(Arc::new(Definition { label, kind, sections })),
            None => damaged(reader, value.place, "a definition needs a `label` and a `kind`".to_owned()),
        }
    }
}
