//! Reading `evolvent.lock`.

use std::collections::BTreeMap;

use evolvent_schema::Located;
use semver::Version;

use super::{Lock, Published};
use crate::format::settings::FormatOne;
use crate::format::{Read, Reader};
use crate::{Finding, Status};

impl Read for Lock {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Lock> {
        // A newer format may differ in any other way, so it is the only thing to report.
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
