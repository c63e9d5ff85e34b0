//! The templates and assets: the built-in ones, and a folder's replacements for them.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use evolvent_registry::text;
use evolvent_schema::nearest;
use handlebars::{Context, Handlebars};
use serde_json::Value;

use crate::error::{Error, Result};

macro_rules! built_in {
    ($folder:literal, $ending:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!("../", $folder, "/", $name, $ending)))),*]
    };
}

const TEMPLATES: &[(&str, &str)] = built_in!("templates", ".hbs":
    "layout" "home" "domain" "events" "event" "event-header" "history" "services" "service" "types" "type"
    "list" "fields" "field" "graph" "table" "redirect");
const ASSETS: &[(&str, &str)] = built_in!("assets", "": "site.css" "custom.css" "site.js" "search.js" "logo.svg");

/// The one asset that is generated from the registry.
pub(crate) const SEARCH_INDEX: &str = "search-index.js";
/// A depth limit, in case symbolic links among the assets form a loop.
const DEEPEST_ASSET: usize = 16;

pub(crate) struct Templates {
    handlebars: Handlebars<'static>,
    /// The file of each template that was replaced.
    replaced: BTreeMap<String, PathBuf>,
    /// By their paths under `assets/`.
    pub assets: BTreeMap<String, Cow<'static, [u8]>>,
}

impl Templates {
    pub fn load(folder: Option<&Path>) -> Result<Templates> {
        let mut handlebars = Handlebars::new();
        handlebars.set_strict_mode(true);
        handlebars.register_escape_fn(crate::html::escape);
        let assets = ASSETS.iter().map(|(name, text)| (name.to_string(), text.as_bytes().into())).collect();
        let mut templates = Templates { handlebars, replaced: BTreeMap::new(), assets };
        let mut sources: Sources = TEMPLATES.iter().map(|&(name, text)| (name, text.into())).collect();
        if let Some(folder) = folder {
            templates.replace_from(folder, &mut sources)?;
        }
        for (name, source) in &sources {
            templates.register(name, source, &sources)?;
        }
        Ok(templates)
    }

    /// The files that a folder of replacements may hold, each with its built-in text.
    pub fn built_in_files() -> impl Iterator<Item = (String, &'static str)> {
        let templates = TEMPLATES.iter().map(|(name, text)| (format!("{name}.hbs"), *text));
        templates.chain(ASSETS.iter().map(|(name, text)| (format!("assets/{name}"), *text)))
    }

    pub fn render(&self, name: &str, data: Value) -> Result<String> {
        self.handlebars.render_with_context(name, &Context::from(data)).map_err(|error| {
            let place = error.line_no.zip(error.column_no);
            self.fault(error.template_name.as_deref().unwrap_or(name), place, error.reason())
        })
    }

    fn register(&mut self, name: &str, source: &str, sources: &Sources) -> Result<()> {
        if includes(name, name, sources, &mut Vec::new()) {
            return Err(self.fault(name, None, &"the template includes itself"));
        }
        let registered = self.handlebars.register_template_string(name, source);
        registered.map_err(|error| self.fault(name, error.pos(), error.reason()))
    }

    fn fault(&self, name: &str, place: Option<(usize, usize)>, cause: &dyn std::fmt::Display) -> Error {
        let file = self.replaced.get(name).map_or_else(|| format!("{name}.hbs"), |path| path.display().to_string());
        let place = place.map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default();
        Error::new(format!("{file}{place}: {cause}"))
    }

    fn replace_from(&mut self, folder: &Path, sources: &mut Sources) -> Result<()> {
        for (file, path) in entries(folder)? {
            if file == "assets" {
                self.add_assets(&path, "")?;
            }
            let Some(name) = file.strip_suffix(".hbs") else { continue };
            let Some(source) = sources.get_mut(name) else { return Err(unknown_template(name, &path)) };
            let unreadable = |cause: text::TextError| Error::new(format!("{}: {}", path.display(), cause.message));
            *source = text::read(&path).map_err(unreadable)?.into();
            self.replaced.insert(name.to_owned(), path);
        }
        Ok(())
    }

    fn add_assets(&mut self, folder: &Path, prefix: &str) -> Result<()> {
        for (file, path) in entries(folder)? {
            let name = format!("{prefix}{file}");
            let refuse = |cause: &str| Err(Error::new(format!("{} cannot be an asset: {cause}", path.display())));
            if name == SEARCH_INDEX {
                return refuse("the site's search index has that name");
            } else if name.matches('/').count() > DEEPEST_ASSET {
                return refuse(&format!("it is more than {DEEPEST_ASSET} folders deep"));
            } else if path.is_dir() {
                self.add_assets(&path, &format!("{name}/"))?;
            } else if path.is_file() {
                self.assets.insert(name, fs::read(&path).map_err(Error::io("read", &path))?.into());
            } else {
                return refuse("it is neither a file nor a folder");
            }
        }
        Ok(())
    }
}

type Sources = BTreeMap<&'static str, Cow<'static, str>>;

/// Whether the template `from` leads to `target` through partials. Rendering such a loop overflows the stack.
fn includes<'s>(from: &str, target: &str, sources: &'s Sources, seen: &mut Vec<&'s str>) -> bool {
    let tags = sources.get(from).into_iter().flat_map(|source| source.split("{{").skip(1));
    let partials = tags.filter_map(|tag| tag.trim_start_matches(['~', '#', ' ']).strip_prefix('>'));
    let mut names = partials.filter_map(|rest| rest.split([' ', '"', '\'', '~', '}']).find(|word| !word.is_empty()));
    names.any(|name| {
        let is_new = !seen.contains(&name);
        seen.push(name);
        name == target || is_new && includes(name, target, sources, seen)
    })
}

fn unknown_template(name: &str, path: &Path) -> Error {
    let names = || TEMPLATES.iter().map(|(name, _)| *name);
    let help = match nearest(name, names()) {
        Some(near) => format!("did you mean {near}.hbs?"),
        None => format!("the templates are {}", names().collect::<Vec<_>>().join(", ")),
    };
    Error::new(format!("{} replaces no template; {help}", path.display()))
}

/// The names and paths in a folder, sorted, without hidden files and editors' backups.
fn entries(folder: &Path) -> Result<Vec<(String, PathBuf)>> {
    let listed = fs::read_dir(folder).and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let named = |entry: fs::DirEntry| (entry.file_name().to_string_lossy().into_owned(), entry.path());
    let mut entries: Vec<_> = listed.map_err(Error::io("read", folder))?.into_iter().map(named).collect();
    entries.retain(|(name, _)| !name.starts_with(['.', '#']) && !name.ends_with('~'));
    entries.sort();
    Ok(entries)
}
