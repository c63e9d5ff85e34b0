//! Connecting a Cargo package to a registry.

use std::path::{Component, Path, PathBuf};

use evolvent_registry::{Error, text};
use toml_edit::{DocumentMut, InlineTable, Item, Value};

use crate::InitOptions;
use crate::encoding::Encoding;
use crate::plan::{Action, Plan};

/// The crates that a package needs, each as its manifest table, its name, and its folder in a checkout.
const CRATES: [(&str, &str, &str); 2] =
    [("dependencies", "evolvent", "runtime"), ("build-dependencies", "evolvent-codegen", "codegen")];
/// The keys of a dependency that say where it comes from.
const SOURCE_KEYS: [&str; 8] = ["version", "registry", "git", "branch", "tag", "rev", "path", "workspace"];
const INCLUDE: &str = "pub mod events { evolvent::include_events!(); }";

/// Where a package gets Evolvent's crates from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dependency {
    /// The package registry, at this release's version.
    Version,
    /// The git repository at this URL.
    Git(String),
    /// One commit of a git repository.
    Commit {
        /// The repository.
        url: String,
        /// The commit's hash.
        revision: String,
    },
    /// The checkout in this folder.
    Path(PathBuf),
}

/// Plans the build script and the dependencies of the package in `folder`. Returns hints on the remaining manual steps.
pub(super) fn wire_up(
    plan: &mut Plan,
    folder: &Path,
    registry: &Path,
    options: &InitOptions,
) -> Result<Vec<String>, Error> {
    let path = folder.join("Cargo.toml");
    if !path.is_file() {
        return Ok(Vec::new());
    }
    let mut manifest = read(&path)?;
    if !manifest.contains_key("package") {
        let registry = registry.display();
        return Ok(vec![format!(
            "Cargo.toml is a workspace's; in each package that needs the types, run `evolvent init --registry` with the path to {registry}"
        )]);
    }
    let before = manifest.to_string();
    for (table, name, subfolder) in CRATES {
        let dependencies = manifest.entry(table).or_insert_with(toml_edit::table);
        let dependencies = dependencies
            .as_table_like_mut()
            .ok_or_else(|| Error::new(format!("{}: `{table}` is not a table", path.display())))?;
        let is_it = |key: &str, item: &Item| item.get("package").and_then(Item::as_str).unwrap_or(key) == name;
        let present = dependencies.iter_mut().find(|(key, item)| is_it(key.get(), item)).map(|(_, item)| item);
        let added = match (present, &options.dependency) {
            (Some(item), Some(asked)) => {
                redirect(item, requirement(folder, subfolder, asked)?);
                continue;
            }
            (Some(_), None) => continue,
            (None, Some(asked)) => requirement(folder, subfolder, asked)?,
            (None, None) if workspace_has(folder, name) => InlineTable::from_iter([("workspace", true)]).into(),
            (None, None) => requirement(folder, subfolder, options.installed_from.as_ref().ok_or_else(no_source)?)?,
        };
        dependencies.insert(name, Item::Value(added));
    }
    let mut hints = Vec::from_iter(build_script(plan, folder, registry, &manifest["package"])?);
    if manifest.to_string() != before {
        plan.replace(path.clone(), Encoding::of_file(&path)?.encode(&manifest.to_string()));
    }
    let sources = ["src/lib.rs", "src/main.rs"].map(|file| (file, text::read(&folder.join(file)).ok()));
    if !sources.iter().any(|(_, source)| source.as_ref().is_some_and(|source| source.contains("include_events!"))) {
        let file = sources.iter().find(|(_, source)| source.is_some()).map_or("your crate", |(file, _)| file);
        hints.push(format!("add this line to {file}: {INCLUDE}"));
    }
    Ok(hints)
}

fn no_source() -> Error {
    Error::new(
        "cannot tell where this command was installed from, so Cargo.toml would get no working dependency; \
         name Evolvent's repository with --git URL or a checkout with --path DIR, or pass --no-cargo",
    )
}

/// Points a dependency at another source, and keeps its features and comments. One that has the source keeps its pin.
fn redirect(item: &mut Item, mut wanted: Value) {
    let source = match &wanted {
        Value::InlineTable(table) => table.clone(),
        version => InlineTable::from_iter([("version", version.clone())]),
    };
    if source.iter().all(|(key, value)| item.get(key).and_then(Item::as_str) == value.as_str()) {
        return;
    }
    if let Some(table) = item.as_table_like_mut() {
        for key in SOURCE_KEYS {
            table.remove(key);
        }
        for (key, value) in source {
            table.insert(&key, Item::Value(value));
        }
        item.as_inline_table_mut().into_iter().for_each(InlineTable::fmt);
    } else {
        *wanted.decor_mut() = item.as_value().map(|old| old.decor().clone()).unwrap_or_default();
        *item = Item::Value(wanted);
    }
}

pub(super) fn read(path: &Path) -> Result<DocumentMut, Error> {
    let refuse = |cause: &dyn std::fmt::Display| Error::new(format!("cannot read {}: {cause}", path.display()));
    text::read(path).map_err(|cause| refuse(&cause))?.parse().map_err(|cause| refuse(&cause))
}

fn requirement(package: &Path, subfolder: &str, from: &Dependency) -> Result<Value, Error> {
    let table = |key: &str, value: Value| Value::InlineTable(InlineTable::from_iter([(key, value)]));
    Ok(match from {
        Dependency::Version => env!("CARGO_PKG_VERSION").into(),
        Dependency::Git(url) => table("git", url.into()),
        Dependency::Commit { url, revision } => InlineTable::from_iter([("git", url), ("rev", revision)]).into(),
        Dependency::Path(checkout) => {
            let folder = checkout.join(subfolder);
            if !folder.join("Cargo.toml").is_file() {
                let checkout = checkout.display();
                return Err(Error::new(format!(
                    "{checkout} is not a checkout of Evolvent: it has no {subfolder}/Cargo.toml"
                )));
            }
            let path =
                if folder.is_absolute() { folder.to_string_lossy().into_owned() } else { path_from(package, &folder)? };
            table("path", path.into())
        }
    })
}

fn workspace_has(package: &Path, name: &str) -> bool {
    let Ok(package) = package.canonicalize() else { return false };
    let mut manifests = package.ancestors().filter_map(|folder| read(&folder.join("Cargo.toml")).ok());
    let workspace = manifests.find_map(|mut manifest| manifest.remove("workspace"));
    workspace.is_some_and(|workspace| workspace.get("dependencies").and_then(|all| all.get(name)).is_some())
}

fn build_script(plan: &mut Plan, folder: &Path, registry: &Path, package: &Item) -> Result<Option<String>, Error> {
    let call = format!("evolvent_codegen::generate({:?})", path_from(folder, registry)?);
    if package.get("build").and_then(Item::as_bool) == Some(false) {
        return Ok(Some(format!("Cargo.toml has `build = false`; the types need a build script that calls {call}")));
    }
    let file = package.get("build").and_then(Item::as_str).unwrap_or("build.rs");
    let script = format!("fn main() -> Result<(), evolvent_codegen::Error> {{\n    {call}\n}}\n");
    let is_kept = plan.create(folder.join(file), script) == Action::Kept;
    let calls_it = text::read(&folder.join(file)).is_ok_and(|script| script.contains("evolvent_codegen"));
    Ok((is_kept && !calls_it).then(|| format!("add this call to {file}, and pass its error on: {call}")))
}

/// The relative path from the folder `from` to `to`, with `/` as the separator.
fn path_from(from: &Path, to: &Path) -> Result<String, Error> {
    let (from, to) = (resolved(from)?, resolved(to)?);
    let shared = from.components().zip(to.components()).take_while(|(ours, theirs)| ours == theirs).count();
    if shared == 0 {
        return Ok(to.to_string_lossy().into_owned());
    }
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let steps: Vec<_> = up.chain(to.components().skip(shared)).map(|step| step.as_os_str().to_string_lossy()).collect();
    Ok(if steps.is_empty() { ".".to_owned() } else { steps.join("/") })
}

/// The absolute path, with symbolic links and `..` resolved in the part that exists.
pub(super) fn resolved(path: &Path) -> Result<PathBuf, Error> {
    let absolute = std::path::absolute(Path::new(".").join(path)).map_err(|cause| Error::io("find", path, &cause))?;
    let known =
        absolute.ancestors().find_map(|part| Some((part.canonicalize().ok()?, absolute.strip_prefix(part).ok()?)));
    Ok(known.map_or_else(|| absolute.clone(), |(real, rest)| real.components().chain(rest.components()).collect()))
}
