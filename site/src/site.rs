//! From a registry to the files of its site.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use evolvent_registry::{Registry, SETTINGS_FILE};

use crate::catalog::Catalog;
use crate::error::{Error, Result};
use crate::output::{Folder, Sink, Written};
use crate::pages::Pages;
use crate::templates::Templates;

/// The folders from which a registry loads its files.
pub(crate) const SOURCE_FOLDERS: [&str; 4] = ["events", "types", "services", "channels"];

/// The pages of one registry. The same registry and templates always give the same bytes.
#[derive(Clone, Debug)]
#[must_use]
pub struct Site<'r> {
    registry: &'r Registry,
    templates: Option<PathBuf>,
}

impl<'r> Site<'r> {
    /// The site of `registry`, with the built-in templates. Run the registry's checks first, because building
    /// fails only on a file that does not load, not on other findings.
    pub fn new(registry: &'r Registry) -> Site<'r> {
        Site { registry, templates: None }
    }

    /// Takes templates and assets from `folder`, where it has them, in place of the built-in ones.
    pub fn templates(self, folder: impl Into<PathBuf>) -> Site<'r> {
        Site { templates: Some(folder.into()), ..self }
    }

    /// Writes the site into the folder `out`, and deletes obsolete pages from an earlier run.
    ///
    /// # Errors
    ///
    /// If the registry did not load, a template is faulty, or a file that no earlier run wrote is in the way.
    /// The folder then stays as it was.
    pub fn write(&self, out: impl AsRef<Path>) -> Result<Written> {
        let templates = self.prepare()?;
        self.refuse_sources(out.as_ref())?;
        let folder = Folder::open(out.as_ref())?;
        self.render_with(&templates, &folder)?;
        folder.commit()
    }

    pub(crate) fn render(&self, sink: &dyn Sink) -> Result<()> {
        self.render_with(&self.prepare()?, sink)
    }

    fn prepare(&self) -> Result<Templates> {
        let problems = self.registry.problems();
        if problems.has_errors() {
            return Err(Error::new(format!("{problems}the registry has {}", problems.summary())));
        }
        Templates::load(self.templates.as_deref())
    }

    fn render_with(&self, templates: &Templates, sink: &dyn Sink) -> Result<()> {
        Pages { catalog: &Catalog::new(self.registry), templates, sink }.write_all()
    }

    /// Rejects an output folder among the sources, where the next run would read the pages as contracts or assets.
    fn refuse_sources(&self, out: &Path) -> Result<()> {
        let target = resolved(out);
        let is_inside = |folder: PathBuf| target.starts_with(resolved(&folder));
        let root = self.registry.root();
        let holds_contracts = target.join(SETTINGS_FILE).exists()
            || root != Path::new("") && SOURCE_FOLDERS.iter().any(|name| is_inside(root.join(name)));
        let holds_templates = |folder: &PathBuf| target == resolved(folder) || is_inside(folder.join("assets"));
        let sources = match holds_contracts {
            true => "contracts",
            false if self.templates.as_ref().is_some_and(holds_templates) => "templates",
            false => return Ok(()),
        };
        Err(Error::new(format!("cannot write the site to {}: it would stand among the {sources}", out.display())))
    }
}

/// `path` with its symbolic links followed, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for step in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match step {
            std::path::Component::ParentDir => drop(resolved.pop()),
            _ => resolved.push(step),
        }
        resolved = resolved.canonicalize().unwrap_or(resolved);
    }
    resolved
}

/// Copies the built-in templates and assets into `folder`, to be edited, and says how many it wrote.
/// A file that is already there stays as it is.
pub fn write_templates(folder: impl AsRef<Path>) -> Result<usize> {
    let assets = folder.as_ref().join("assets");
    fs::create_dir_all(&assets).map_err(Error::io("create", &assets))?;
    let mut written = 0;
    for (name, text) in Templates::built_in_files() {
        let path = folder.as_ref().join(name);
        match fs::File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes())) {
            Ok(()) => written += 1,
            Err(cause) if cause.kind() == std::io::ErrorKind::AlreadyExists => {}
            Err(cause) => {
                let _ = fs::remove_file(&path);
                return Err(Error::io("write", &path)(cause));
            }
        }
    }
    Ok(written)
}
