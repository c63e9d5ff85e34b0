//! The options of a build script, and its talk with Cargo.

use std::path::{Path, PathBuf};

use evolvent_registry::text::write_if_changed;
use evolvent_registry::{Level, Registry, Report, parallel};

use crate::error::Error;
use crate::options::Options;
use crate::plan::Plan;
use crate::{emit, print};

/// The file in `OUT_DIR` that `evolvent::include_events!()` includes.
const DEFAULT_FILE: &str = "evolvent_events.rs";

/// The most fields and variants that are still formatted in `OUT_DIR`. Cargo does not optimise a build script, and
/// formatting more would hold up each build after a contract changes.
const MAX_FORMATTED_SLOTS: usize = 1_000;

/// [`generate`](crate::generate) with options.
///
/// ```no_run
/// evolvent_codegen::Builder::new("contracts")
///     .only("order.*")
///     .pin("order.placed", "1.1.0")
///     .replace_format("decimal", "rust_decimal::Decimal")
///     .generate()?;
/// # Ok::<(), evolvent_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    registry: PathBuf,
    out_file: PathBuf,
    options: Options,
}

impl Builder {
    /// Starts from the registry in this folder. In a build script, that is relative to `Cargo.toml`.
    pub fn new(registry: impl AsRef<Path>) -> Builder {
        Builder { registry: registry.as_ref().to_owned(), out_file: DEFAULT_FILE.into(), options: Options::default() }
    }

    /// Writes to this file. A relative path is within `OUT_DIR`, for `include_events!("that/path.rs")`.
    pub fn out_file(&mut self, path: impl AsRef<Path>) -> &mut Builder {
        self.out_file = path.as_ref().to_owned();
        self
    }

    /// Generates only the events named this way: by an id, or by its start and a `*`.
    /// The whole registry is still checked.
    pub fn only(&mut self, id: &str) -> &mut Builder {
        self.options.only.push(id.to_owned());
        self
    }

    /// Generates the module of that version's major from that version, not from the newest.
    pub fn pin(&mut self, id: &str, version: &str) -> &mut Builder {
        self.options.pins.push(format!("{id}@{version}"));
        self
    }

    /// Whether a draft counts as a major's newest version. Without this, only where there is no other.
    pub fn drafts(&mut self, enabled: bool) -> &mut Builder {
        self.options.drafts = enabled;
        self
    }

    /// Whether majors that are `removed` get a module, to read old events.
    pub fn removed(&mut self, enabled: bool) -> &mut Builder {
        self.options.removed = enabled;
        self
    }

    /// Adds a derive, given by its path, to every struct and enum of a payload.
    pub fn derive(&mut self, path: &str) -> &mut Builder {
        self.options.derives.push(path.to_owned());
        self
    }

    /// Uses your own type for each string or number of a `format`.
    ///
    /// Give its full path. It must be `Clone`, `Debug`, `PartialEq`, `Serialize` and `DeserializeOwned`.
    /// What it reads and writes is still held to the contract.
    pub fn replace_format(&mut self, format: &str, rust_type: &str) -> &mut Builder {
        self.options.formats.insert(format.to_owned(), rust_type.to_owned());
        self
    }

    /// Uses your own type for a shared type, such as `money` for `types/money.yaml`, on the terms of
    /// [`replace_format`](Self::replace_format).
    pub fn replace_type(&mut self, name: &str, rust_type: &str) -> &mut Builder {
        self.options.types.insert(name.to_owned(), rust_type.to_owned());
        self
    }

    /// The largest payload that the events read or write, in place of 16 MiB.
    pub fn max_event_bytes(&mut self, bytes: usize) -> &mut Builder {
        self.options.max_event_bytes = Some(bytes);
        self
    }

    /// Whether typify makes the payload types. The checks, the modules and the `Event` trait stay the same.
    ///
    /// Its code needs `serde` with `derive`, and for some schemas `serde_json`, `chrono`, `uuid` or `regress`.
    #[cfg(feature = "typify")]
    pub fn typify(&mut self, enabled: bool) -> &mut Builder {
        self.options.typify = enabled;
        self
    }

    /// Checks the registry and writes the code, from a build script.
    ///
    /// It tells Cargo what to watch and passes warnings on. After an error the file stays as it was.
    pub fn generate(&self) -> Result<(), Error> {
        let out_dir = std::env::var_os("OUT_DIR").map(PathBuf::from);
        if out_dir.is_none() && self.out_file.is_relative() {
            return Err(Error::other(
                "OUT_DIR is not set: call this from build.rs, or give `out_file` an absolute path",
            ));
        }
        let out_file = out_dir.clone().unwrap_or_default().join(&self.out_file);
        let outputs: Vec<PathBuf> = out_dir.iter().chain([&out_file]).map(|path| resolved(path)).collect();
        for path in watched(&self.registry, &outputs) {
            println!("cargo::rerun-if-changed={}", path.display().to_string().replace('\n', " "));
        }
        let is_in_out_dir = out_dir.is_some_and(|folder| resolved(&out_file).starts_with(resolved(&folder)));
        let (source, report) = self.check_and_render(is_in_out_dir)?;
        for finding in report.findings.iter().filter(|finding| finding.level == Level::Warning) {
            println!("cargo::warning={}", finding.to_line());
        }
        write_if_changed(&out_file, source.as_bytes()).map_err(|error| Error::other(error.to_string()))?;
        Ok(())
    }

    /// Checks the registry and gives the code. It writes and prints nothing.
    pub fn to_source(&self) -> Result<String, Error> {
        self.check_and_render(false).map(|(source, _)| source)
    }

    fn check_and_render(&self, is_in_out_dir: bool) -> Result<(String, Report), Error> {
        let registry = Registry::load(&self.registry)?;
        let checked = Error::unless_clean(registry.check())?;
        let (source, report) = self.render_for(&registry, is_in_out_dir)?;
        Ok((source, Report::new([checked.findings, report.findings].concat())))
    }

    /// The code for a registry that has passed its checks, and the generator's own warnings.
    #[doc(hidden)]
    pub fn render(&self, registry: &Registry) -> Result<(String, Report), Error> {
        self.render_for(registry, false)
    }

    fn render_for(&self, registry: &Registry, is_in_out_dir: bool) -> Result<(String, Report), Error> {
        self.options.validate(registry)?;
        let contracts = self.options.select(registry)?;
        let mut plans = parallel::map(&contracts, &|contract| Plan::new(registry, contract, &self.options));
        let mut findings = emit::module_clashes(registry, &contracts);
        findings.extend(plans.iter_mut().flat_map(|plan| std::mem::take(&mut plan.findings)));
        let report = Error::unless_clean(Report::new(findings))?;
        let slots: usize = plans.iter().flat_map(|plan| &plan.defs).map(|def| def.slots.len()).sum();
        let print = if is_in_out_dir && slots > MAX_FORMATTED_SLOTS { print::compact } else { print::pretty };
        #[cfg(feature = "typify")]
        if self.options.typify {
            return Ok((crate::typify_backend::file(registry, &self.options, &plans, print)?, report));
        }
        Ok((emit::file(registry, &self.options, &mut plans, print)?, report))
    }
}

/// The real path of a file that may not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let real =
        path.ancestors().find_map(|folder| Some(folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?)));
    real.unwrap_or_else(|| path.to_owned())
}

/// The registry's folder, which Cargo scans to any depth. Where that holds our own output, as it does
/// when the registry is the crate's folder, its other entries instead.
fn watched(registry: &Path, outputs: &[PathBuf]) -> Vec<PathBuf> {
    let holds_output = |path: &Path| outputs.iter().any(|output| output.starts_with(resolved(path)));
    let Some(entries) = std::fs::read_dir(registry).ok().filter(|_| holds_output(registry)) else {
        return vec![registry.to_owned()];
    };
    let is_visible = |entry: &std::fs::DirEntry| !entry.file_name().as_encoded_bytes().starts_with(b".");
    let mut paths: Vec<PathBuf> = entries.flatten().filter(is_visible).map(|entry| entry.path()).collect();
    paths.retain(|path| !holds_output(path));
    paths.sort();
    paths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_output_is_never_watched() {
        let root = tempfile::tempdir().unwrap();
        ["events", "target", ".git"].iter().for_each(|name| std::fs::create_dir(root.path().join(name)).unwrap());
        let outputs = [resolved(&root.path().join("target/debug/out"))];
        assert_eq!(watched(root.path(), &outputs), [root.path().join("events")]);
        assert_eq!(watched(&root.path().join("events"), &outputs), [root.path().join("events")]);
    }
}
