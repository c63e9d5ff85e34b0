//! The record of the files that were written into a folder.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use evolvent_registry::text::decode;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::paths::{TOP_FILES, TOP_FOLDERS};

pub(super) const FILE: &str = ".evolvent-site.json";
const FORMAT: u64 = 1;

/// Each file's path, with the digest of what was written there.
pub(super) type Files = BTreeMap<String, String>;

#[derive(Serialize, Deserialize)]
struct Manifest<F> {
    format: u64,
    #[serde(default)]
    files: F,
}

/// The files that the manifest in `folder` lists. It may have been edited, so paths that are not valid in a
/// site are ignored.
pub(super) fn read(folder: &Path) -> Result<Files> {
    let path = folder.join(FILE);
    let refuse = |cause: &dyn std::fmt::Display| {
        let help = "restore it, or write the site to an empty folder";
        Error::new(format!("cannot tell which files are the site's from {}: {cause}; {help}", path.display()))
    };
    match fs::symlink_metadata(&path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(Files::new()),
        Ok(found) if !found.is_file() => return Err(refuse(&"it is not a plain file")),
        _ => {}
    }
    let text = decode(fs::read(&path).map_err(Error::io("read", &path))?).map_err(|cause| refuse(&cause.message))?;
    let manifest: Manifest<serde_json::Value> = serde_json::from_str(&text).map_err(|cause| refuse(&cause))?;
    if manifest.format != FORMAT {
        return Err(refuse(&format!("it has format {}, and this release reads format {FORMAT}", manifest.format)));
    }
    let mut files: Files = serde_json::from_value(manifest.files).map_err(|cause| refuse(&cause))?;
    files.retain(|path, _| is_site_path(path));
    Ok(files)
}

pub(super) fn text(files: &Files) -> String {
    // A map of strings always serializes.
    serde_json::to_string_pretty(&Manifest { format: FORMAT, files }).unwrap_or_default() + "\n"
}

/// Whether `path` is valid in a site. A valid path stays inside the site's folder on every operating system.
pub(super) fn is_site_path(path: &str) -> bool {
    let is_name = |step: &str| {
        !step.is_empty()
            && !step.starts_with('.')
            && !step.ends_with(['.', ' '])
            && !step.contains(|it: char| it.is_control() || it == '\\' || it == ':')
    };
    match path.split_once('/') {
        None => TOP_FILES.contains(&path),
        Some((top, rest)) => {
            let is_page = rest.ends_with(".html") || rest.ends_with(".schema.json");
            TOP_FOLDERS.contains(&top) && rest.split('/').all(is_name) && (is_page || top == "assets")
        }
    }
}
