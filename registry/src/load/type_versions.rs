//! Reads the versions of shared types from their files' names.

use std::collections::{HashMap, HashSet};

use evolvent_schema::Model;
use semver::Version;

use super::loader::Loader;
use crate::lock::{Format, Lock};
use crate::{Finding, SharedType};

impl Loader<'_> {
    pub(super) fn type_versions(&mut self, model: &Model) {
        let mut types = std::mem::take(&mut self.contents.types);
        let stems: HashSet<String> = types.iter().map(|shared| shared.file_name().to_owned()).collect();
        for shared in &mut types {
            match version_of(shared, &self.contents.lock, &stems) {
                Ok(Some(version)) => (shared.version, shared.is_numbered) = (version, true),
                Ok(None) => {}
                Err(finding) => self.report(model[shared.schema].place, *finding),
            }
        }
        let mut names: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, shared) in types.iter().enumerate() {
            names.entry(shared.name().to_owned()).or_default().push(index);
        }
        names.values_mut().for_each(|versions| versions.sort_by_key(|&index| &types[index].version));
        // `money.yaml` and `money.json` may be two types, as long as neither has a later version.
        for versions in names.values().filter(|versions| versions.iter().any(|&index| types[index].is_numbered)) {
            for (first, second) in versions.windows(2).map(|pair| (&types[pair[0]], &types[pair[1]])) {
                if first.version == second.version {
                    let message = format!("two files hold the type {} {}", first.name(), first.version);
                    let finding = Finding::error("duplicate-version", message)
                        .note(format!("the other is {}", first.path))
                        .help("keep one of the two, or give one another version");
                    self.report(model[second.schema].place, finding);
                }
            }
        }
        if names.len() < types.len() {
            for (key, schema) in model.definitions() {
                let Some(&index) = self.contents.type_files.get(&model[schema].place.file) else { continue };
                let shared = &mut types[index];
                if names[shared.name()].len() > 1 && shared.definitions.iter().all(|(known, _)| known != key) {
                    shared.definitions.push((key.to_owned(), schema));
                }
            }
        }
        (self.contents.types, self.contents.type_names) = (types, names);
    }
}

/// The version in a file's name. An `@` is part of the name itself where it is plainly no version, as in `user@host`,
/// and in a file that was published so.
fn version_of(shared: &SharedType, lock: &Lock, stems: &HashSet<String>) -> Result<Option<Version>, Box<Finding>> {
    let is_published_plain = lock.unversioned_types.contains(&shared.path)
        || (lock.format == Format::One && lock.types.contains_key(&shared.path));
    let Some((name, written)) = shared.file_name().rsplit_once('@') else { return Ok(None) };
    if is_published_plain || name.is_empty() || name.ends_with('/') || written.contains('/') {
        return Ok(None);
    }
    let is_numeric = |text: &str| text.starts_with(|char: char| char.is_ascii_digit());
    match Version::parse(written) {
        Ok(version) if version.pre.is_empty() && version.build.is_empty() => Ok(Some(version)),
        _ if is_numeric(written.trim_start_matches('v')) || stems.contains(name) => {
            let message = format!("`{written}` in the name of {} is not a version", shared.path);
            let help = format!("a version is three numbers, as in `{name}@1.1.0.yaml`");
            Err(Box::new(Finding::error("invalid-version", message).help(help)))
        }
        _ => Ok(None),
    }
}
