//! Finding the source that the command was built from.

use std::path::{Path, PathBuf};

use evolvent_registry::text;
use percent_encoding::percent_decode_str;
use serde_json::Value;

use crate::Dependency;

/// How Cargo's records start for this release of the command. The source follows, and then `)`.
const RECORD_START: &str = concat!("evolvent-cli ", env!("CARGO_PKG_VERSION"), " (");
const DEFAULT_REGISTRY_END: &str = "/crates.io-index";

impl Dependency {
    /// The source of the command at `executable`, which was compiled in the package folder `built_in`.
    ///
    /// It is the one that `cargo install` recorded, or else the checkout, if that is still there.
    pub fn of_command(executable: &Path, built_in: &Path) -> Option<Dependency> {
        match recorded_source(executable) {
            Some(source) => parse_source(&source),
            None => checkout_around(built_in),
        }
    }
}

/// Cargo keeps the same list in two files, beside the folder `bin`.
fn recorded_source(executable: &Path) -> Option<String> {
    let executable = executable.canonicalize().ok()?;
    let root = executable.parent().filter(|folder| folder.ends_with("bin"))?.parent()?;
    let source = |id: &str| Some(id.strip_prefix(RECORD_START)?.strip_suffix(')')?.to_owned());
    let in_toml = || {
        let records = crate::cargo::read(&root.join(".crates.toml")).ok()?;
        records.get("v1")?.as_table_like()?.iter().find_map(|(id, _)| source(id))
    };
    let in_json = || {
        let records: Value = serde_json::from_str(&text::read(&root.join(".crates2.json")).ok()?).ok()?;
        records["installs"].as_object()?.keys().find_map(|id| source(id))
    };
    in_toml().or_else(in_json)
}

fn parse_source(source: &str) -> Option<Dependency> {
    match source.split_once('+')? {
        ("git", address) => {
            let (url, revision) = address.rsplit_once('#')?;
            let url = url.split_once('?').map_or(url, |(url, _branch)| url);
            Some(Dependency::Commit { url: without_login(url), revision: revision.to_owned() })
        }
        ("path", url) => {
            let path = percent_decode_str(url.strip_prefix("file://")?).decode_utf8().ok()?;
            checkout_around(Path::new(if cfg!(windows) { path.trim_start_matches('/') } else { &path }))
        }
        ("registry", index) if index.ends_with(DEFAULT_REGISTRY_END) => Some(Dependency::Version),
        _ => None,
    }
}

/// A login in an HTTP URL is a secret, and a manifest is committed.
fn without_login(url: &str) -> String {
    let Some((scheme @ ("http" | "https"), rest)) = url.split_once("://") else { return url.to_owned() };
    let authority = rest.split('/').next().unwrap_or(rest);
    format!("{scheme}://{}", &rest[authority.rfind('@').map_or(0, |at| at + 1)..])
}

fn checkout_around(package: &Path) -> Option<Dependency> {
    let checkout: PathBuf = package.parent()?.to_owned();
    // Cargo marks its own copies of git repositories, and deletes them when it likes.
    let is_lasting = !checkout.join(".cargo-ok").exists();
    (is_lasting && checkout.join("runtime/Cargo.toml").is_file()).then_some(Dependency::Path(checkout))
}
