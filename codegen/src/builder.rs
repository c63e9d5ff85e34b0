//! The builder: its options, and what it tells Cargo.

use std::path::{Path, PathBuf};

use evolvent_registry::interface::rust::module_clashes;
use evolvent_registry::text::write_if_changed;
use evolvent_registry::{Level, Registry, Report, parallel};

use crate::error::Error;
use crate::options::Options;
use crate::rust::{self, print};
use crate::selected::Selected;

/// The file in `OUT_DIR` that `evolvent::include_events!()` includes.
const DEFAULT_FILE: &str = "evolvent_events.rs";

/// The most fields and variants that are still formatted in `OUT_DIR`. Cargo does not optimise a build script, and
/// formatting more would hold up each build after a contract changes.
const MAX_FORMATTED_SLOTS: usize = 1_000;

/// Generates code as [`generate`](crate::generate) does, with options.
///
/// End with [`generate`](Self::generate) in a build script, or with [`to_source`](Self::to_source) to get the code as a
/// string. Those two report any invalid option.
///
/// The examples on the methods use a shop's registry. It has `order.placed` in the versions 1.0.0, 1.1.0 and 2.0.0,
/// several other events, and the shared type `types/money.yaml`.
///
/// # Examples
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), evolvent_codegen::Error> {
///     evolvent_codegen::Builder::new("contracts")
///         .only("order.*")
///         .pin("order.placed", "1.1.0")
///         .replace_format("decimal", "rust_decimal::Decimal")
///         .generate()
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    registry: PathBuf,
    out_file: PathBuf,
    pub(crate) options: Options,
}

impl Builder {
    /// Creates a builder for the registry in this folder. In a build script, a relative path starts at `Cargo.toml`.
    pub fn new(registry: impl AsRef<Path>) -> Builder {
        Builder { registry: registry.as_ref().to_owned(), out_file: DEFAULT_FILE.into(), options: Options::default() }
    }

    /// Sets the file that [`generate`](Self::generate) writes. The default is `evolvent_events.rs`.
    ///
    /// A relative path is within `OUT_DIR`; include it with `evolvent::include_events!("that/path.rs")`. A crate with
    /// several registries needs a file for each.
    pub fn out_file(&mut self, path: impl AsRef<Path>) -> &mut Builder {
        self.out_file = path.as_ref().to_owned();
        self
    }

    /// Generates only the event with this id or, with a final `*`, the events whose ids start that way.
    ///
    /// Call it again to add more. The whole registry is still checked.
    ///
    /// # Examples
    ///
    /// ```
    /// # use evolvent_codegen::Builder;
    /// # std::env::set_current_dir("../examples/shop")?;
    /// let code = Builder::new("contracts").only("payment.*").only("refund.issued").to_source()?;
    /// assert!(code.contains("pub mod payment_failed") && code.contains("pub mod refund_issued"));
    /// assert!(!code.contains("pub mod order_placed"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn only(&mut self, id: &str) -> &mut Builder {
        self.options.only.push(id.to_owned());
        self
    }

    /// Generates only what this service produces and consumes, as its file `services/<name>.yaml` lists it.
    ///
    /// Each major comes from the newest version in the service's range. The code also has the enum `Incoming`, with a
    /// variant for each major that the service consumes, and `Unknown`. A `match` on it needs no `_` arm, so another
    /// line under `consumes` fails the build until it is handled.
    ///
    /// Only the service's own warnings, and faults in the files that it uses, reach the build. A [`pin`](Self::pin)
    /// must lie in its range, and [`only`](Self::only) is refused.
    ///
    /// # Examples
    ///
    /// ```
    /// # use evolvent_codegen::Builder;
    /// # std::env::set_current_dir("../examples/shop")?;
    /// let code = Builder::new("contracts").service("billing").to_source()?;
    /// assert!(code.contains("pub enum Incoming") && code.contains("pub mod payment_captured"));
    /// assert!(!code.contains("pub mod shipment_delivered"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn service(&mut self, name: &str) -> &mut Builder {
        self.options.service = Some(name.to_owned());
        self
    }

    /// Generates a major version's module from this version, instead of its newest.
    ///
    /// The event's other major versions are not affected.
    ///
    /// # Examples
    ///
    /// ```
    /// # use evolvent_codegen::Builder;
    /// # std::env::set_current_dir("../examples/shop")?;
    /// // Version 1.1.0 added `coupon`.
    /// let code = Builder::new("contracts").only("order.placed").pin("order.placed", "1.0.0").to_source()?;
    /// let (v1, _) = code.split_once("pub mod v2").unwrap();
    /// assert!(v1.contains("pub order_id") && !v1.contains("pub coupon"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pin(&mut self, id: &str, version: &str) -> &mut Builder {
        self.options.pins.push(format!("{id}@{version}"));
        self
    }

    /// Sets whether a draft can be the newest version of its major. It is off by default.
    ///
    /// A major version that has nothing but drafts is generated from its newest draft either way.
    pub fn drafts(&mut self, enabled: bool) -> &mut Builder {
        self.options.drafts = enabled;
        self
    }

    /// Sets whether major versions with the status `removed` get a module. It is off by default.
    ///
    /// Their events can be read, from an archive for example, but not written.
    pub fn removed(&mut self, enabled: bool) -> &mut Builder {
        self.options.removed = enabled;
        self
    }

    /// Adds a derive, given by its path, to every struct and enum of a payload.
    ///
    /// The types of all fields must support it, including the private map of undeclared members. Every type already
    /// has `Clone`, `Debug`, `PartialEq`, `Eq`, `Hash`, `Serialize` and `Deserialize`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use evolvent_codegen::Builder;
    /// # std::env::set_current_dir("../examples/shop")?;
    /// let code = Builder::new("contracts").derive("schemars::JsonSchema").to_source()?;
    /// assert!(code.contains("Hash, schemars::JsonSchema)]"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn derive(&mut self, path: &str) -> &mut Builder {
        self.options.derives.push(path.to_owned());
        self
    }

    /// Uses your own type for each string or number with this `format`.
    ///
    /// Give the type's full path. It must implement `Clone`, `Debug`, `PartialEq`, `Serialize` and `DeserializeOwned`.
    /// What it reads and writes is still validated against the contract.
    ///
    /// # Examples
    ///
    /// ```
    /// # use evolvent_codegen::Builder;
    /// # std::env::set_current_dir("../examples/shop")?;
    /// let code = Builder::new("contracts").replace_format("uuid", "crate::Id").to_source()?;
    /// assert!(code.contains("pub customer_id: crate::Id"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_format(&mut self, format: &str, rust_type: &str) -> &mut Builder {
        self.options.replacements.formats.insert(format.to_owned(), rust_type.to_owned());
        self
    }

    /// Uses your own type for a shared type, such as `money` for `types/money.yaml`.
    ///
    /// The type must meet the requirements of [`replace_format`](Self::replace_format).
    ///
    /// # Examples
    ///
    /// ```
    /// # use evolvent_codegen::Builder;
    /// # std::env::set_current_dir("../examples/shop")?;
    /// let code = Builder::new("contracts").replace_type("money", "crate::Money").to_source()?;
    /// assert!(code.contains("pub total: crate::Money"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_type(&mut self, name: &str, rust_type: &str) -> &mut Builder {
        self.options.replacements.types.insert(name.to_owned(), rust_type.to_owned());
        self
    }

    /// Uses the types of `"jiff"`, `"chrono"` or `"time"` for the formats `date`, `time` and `date-time`.
    ///
    /// Turn on the feature of the same name in the `evolvent` crate. A `time` becomes a pair of a time of day and an
    /// offset. [`replace_format`](Self::replace_format) goes before this.
    ///
    /// # Examples
    ///
    /// ```
    /// # use evolvent_codegen::Builder;
    /// # std::env::set_current_dir("../examples/shop")?;
    /// let code = Builder::new("contracts").time_crate("jiff").to_source()?;
    /// assert!(code.contains("jiff::Timestamp"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn time_crate(&mut self, name: &str) -> &mut Builder {
        self.options.time_crate = Some(name.to_owned());
        self
    }

    /// Sets the size of the largest payload that the events read or write. The default is 16 MiB.
    pub fn max_event_bytes(&mut self, bytes: usize) -> &mut Builder {
        self.options.max_event_bytes = Some(bytes);
        self
    }

    /// Sets whether typify generates the payload types. It is off by default, and needs the crate feature `typify`.
    ///
    /// The validation, the modules and the `Event` trait stay the same. typify's code needs `serde` with `derive`, and
    /// for some schemas `serde_json`, `chrono`, `uuid` or `regress`. It cannot be combined with
    /// [`replace_format`](Self::replace_format) or [`replace_type`](Self::replace_type).
    #[cfg(feature = "typify")]
    pub fn typify(&mut self, enabled: bool) -> &mut Builder {
        self.options.typify = enabled;
        self
    }

    /// Checks the registry and writes the code. Call it from a build script.
    ///
    /// It tells Cargo what to watch, and passes the registry's warnings on. The file is written only if it changes.
    /// Within `OUT_DIR`, code with more than 1,000 fields and variants is not formatted, which keeps the build fast.
    ///
    /// # Errors
    ///
    /// Fails for the same reasons as [`to_source`](Self::to_source), if the file cannot be written, or if its path is
    /// relative and `OUT_DIR` is not set. The file then stays as it was.
    ///
    /// # Examples
    ///
    /// ```
    /// # use evolvent_codegen::Builder;
    /// # std::env::set_current_dir("../examples/shop")?;
    /// # let folder = tempfile::tempdir()?;
    /// let file = folder.path().join("events.rs");
    /// Builder::new("contracts").out_file(&file).generate()?;
    /// assert!(std::fs::read_to_string(file)?.contains("pub struct OrderPlaced"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

    /// Checks the registry and returns the formatted code. It writes no file and prints no warning.
    ///
    /// # Errors
    ///
    /// - The registry cannot be read, or its check finds an error, such as a breaking change in a minor version.
    /// - A contract cannot be expressed in Rust: for example, two ids give the same module name.
    /// - An option names a service, event, version or shared type that does not exist, or pins two versions of one major.
    /// - A derive is not a Rust path, or a replacement is not a Rust type.
    /// - With typify: it cannot handle a schema, or a replacement type is set.
    ///
    /// # Examples
    ///
    /// ```
    /// # use evolvent_codegen::Builder;
    /// # std::env::set_current_dir("../examples/shop")?;
    /// let code = Builder::new("contracts").to_source()?;
    /// assert!(code.contains("pub enum AnyEvent"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_source(&self) -> Result<String, Error> {
        self.check_and_render(false).map(|(source, _)| source)
    }

    fn check_and_render(&self, is_in_out_dir: bool) -> Result<(String, Report), Error> {
        let registry = Registry::load(&self.registry)?;
        let mut report = Error::if_errors(self.check(&registry)?)?;
        report.findings.extend(self.unused_options(&registry)?.findings);
        let formats = |slots| !is_in_out_dir || slots <= MAX_FORMATTED_SLOTS;
        Ok((self.render_for(&registry, &formats)?, report))
    }

    /// The findings that concern the code: all of the registry's, or those of one service.
    #[doc(hidden)]
    pub fn check(&self, registry: &Registry) -> Result<Report, Error> {
        match &self.options.service {
            Some(service) => Ok(registry.check_service(service)?),
            None => Ok(registry.check()),
        }
    }

    /// Warns of the options that change nothing in the code for a registry that has passed its check.
    #[doc(hidden)]
    pub fn unused_options(&self, registry: &Registry) -> Result<Report, Error> {
        self.options.validate(registry)?;
        let contracts = self.options.select(registry)?;
        Ok(Report::new(rust::unused::replacements(registry, &contracts, &self.options.replacements)))
    }

    /// Returns the formatted code for a registry that has passed its check.
    #[doc(hidden)]
    pub fn render(&self, registry: &Registry) -> Result<String, Error> {
        self.render_for(registry, &|_| true)
    }

    /// As [`render`](Self::render), but with each item on one line, which is several times as fast.
    #[doc(hidden)]
    pub fn render_unformatted(&self, registry: &Registry) -> Result<String, Error> {
        self.render_for(registry, &|_| false)
    }

    /// `formats` says whether code with that many fields and variants is formatted.
    fn render_for(&self, registry: &Registry, formats: &dyn Fn(usize) -> bool) -> Result<String, Error> {
        self.options.validate(registry)?;
        let contracts = self.options.select(registry)?;
        let replacements = self.options.all_replacements();
        let versions = parallel::map(&contracts, &|it| Selected::new(registry, it, &replacements));
        // The check reports these too, but only warns for a draft, or where Rust is not a listed language.
        let mut obstacles = module_clashes(registry, contracts.iter().copied());
        obstacles.extend(versions.iter().flat_map(|version| version.interface.obstacles.iter().cloned()));
        Error::if_errors(Report::new(obstacles))?;
        let slots: usize = versions.iter().flat_map(|it| &it.interface.defs).map(|def| def.slots.len()).sum();
        let print = if formats(slots) { print::pretty } else { print::compact };
        #[cfg(feature = "typify")]
        if self.options.typify {
            return rust::typify_backend::file(registry, &self.options, &versions, print);
        }
        rust::file(registry, &self.options, &versions, print)
    }
}

/// The canonical path of a file that may not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let real =
        path.ancestors().find_map(|folder| Some(folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?)));
    real.unwrap_or_else(|| path.to_owned())
}

/// The paths for Cargo to watch: normally the registry's folder, which Cargo scans recursively. If that contains our
/// output, as when the registry is the crate's root, every build would trigger the next, so its other entries are used.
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
