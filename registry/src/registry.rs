//! A loaded registry, and the ways to look things up in it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use evolvent_schema::{FileId, Located, Model, NodeId, Place, nearest};
use semver::{Version, VersionReq};

use crate::contents::Contents;
use crate::event::preferred;
use crate::load::{Disk, Loader, Memory, Overlay, Tree};
use crate::paths::is_registry;
use crate::sources::Sources;
use crate::{
    Contract, Error, Event, Location, OpenObjects, Report, SETTINGS_FILE, Service, Settings, SharedType, Usage,
};

/// The folder in which a project keeps its registry by default.
const USUAL_FOLDER: &str = "contracts";

/// The contracts, shared types, services and settings of one folder.
#[derive(Debug)]
pub struct Registry {
    root: PathBuf,
    pub(crate) sources: Sources,
    pub(crate) model: Model,
    pub(crate) contents: Contents,
    /// For each event id, the indices of the services that name it.
    users: HashMap<String, Vec<usize>>,
}

impl Registry {
    /// Searches `start` and its ancestors for a folder that is a registry, or that has one in `contracts/`.
    pub fn find(start: &Path) -> Result<PathBuf, Error> {
        let start = std::path::absolute(start).map_err(|cause| Error::io("search", start, &cause))?;
        start.ancestors().find_map(Registry::in_project).ok_or_else(|| {
            Error::new(format!(
                "no registry found: there is no {SETTINGS_FILE} or {USUAL_FOLDER}/{SETTINGS_FILE} in {} or above it; \
                 name one with --registry, or make one with `evolvent init`",
                start.display()
            ))
        })
    }

    /// `folder` or its `contracts/`, whichever is a registry.
    pub fn in_project(folder: &Path) -> Option<PathBuf> {
        [folder.to_owned(), folder.join(USUAL_FOLDER)].into_iter().find(|folder| is_registry(folder))
    }

    /// Reads the registry in the folder `root`.
    ///
    /// It fails only if there is no registry. Errors in files become [`problems`](Self::problems), and everything else
    /// is still loaded.
    pub fn load(root: impl AsRef<Path>) -> Result<Registry, Error> {
        let root = root.as_ref();
        if !is_registry(root) {
            std::fs::read_dir(root).map_err(|cause| Error::io("read the registry at", root, &cause))?;
            let inner = root.join(USUAL_FOLDER);
            let help = match is_registry(&inner) {
                true => format!("did you mean {}?", inner.display()),
                false => "create that file with the line `format: 1`, or run `evolvent init`".to_owned(),
            };
            return Err(Error::new(format!("{} is not a registry: it has no {SETTINGS_FILE}; {help}", root.display())));
        }
        Ok(Registry::read(root, &Disk(root)))
    }

    /// Reads a registry that is not on disk, from each file's relative path and text.
    pub fn from_files<P: Into<String>, T: Into<String>>(files: impl IntoIterator<Item = (P, T)>) -> Registry {
        let files = files.into_iter().map(|(path, text)| (path.into(), text.into()));
        Registry::read(Path::new(""), &Memory(files.collect()))
    }

    /// Reads the folder `root` as it would be with these files written. It need not exist yet.
    pub fn load_with<P: Into<String>, T: Into<String>>(
        root: &Path,
        files: impl IntoIterator<Item = (P, T)>,
    ) -> Registry {
        let files = files.into_iter().map(|(path, text)| (path.into(), text.into()));
        Registry::read(root, &Overlay(Memory(files.collect()), Disk(root)))
    }

    fn read(root: &Path, tree: &dyn Tree) -> Registry {
        let (mut sources, mut model) = (Sources::default(), Model::default());
        let contents = Loader::new(tree, &mut sources, &str::to_owned).registry(&mut model);
        model.open_objects_are_ordinary = contents.settings.open_objects == OpenObjects::Ordinary;
        model.branches = contents.settings.edition.branches();
        let mut users: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, service) in contents.services.iter().enumerate() {
            for usage in service.produces.iter().chain(&service.consumes) {
                let indices = users.entry(usage.event.clone()).or_default();
                indices.extend((indices.last() != Some(&index)).then_some(index));
            }
        }
        Registry { root: root.to_owned(), sources, model, contents, users }
    }

    /// The folder, as it was given.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Every file that was read, relative to the folder.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.contents.files.iter().map(|file| self.sources.path(*file))
    }

    /// Every file that was read, with its text.
    pub fn texts(&self) -> impl Iterator<Item = (&str, &str)> {
        self.contents.files.iter().map(|file| (self.sources.path(*file), self.sources.text(*file)))
    }

    /// The settings from `evolvent.yaml`.
    pub fn settings(&self) -> &Settings {
        &self.contents.settings
    }

    /// The schemas of all payloads and shared types.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The events, ordered by id.
    pub fn events(&self) -> &[Event] {
        &self.contents.events
    }

    /// Every version of every event, ordered by id and then by version.
    pub fn contracts(&self) -> impl Iterator<Item = &Contract> {
        self.events().iter().flat_map(Event::versions)
    }

    /// The shared types, ordered by path.
    pub fn types(&self) -> &[SharedType] {
        &self.contents.types
    }

    /// The services, ordered by id.
    pub fn services(&self) -> &[Service] {
        &self.contents.services
    }

    /// The channel with this name, if it has a file.
    pub fn channel(&self, name: &str) -> Option<&crate::Channel> {
        let channels = &self.contents.channels;
        channels.binary_search_by(|channel| channel.name.as_str().cmp(name)).ok().map(|index| &channels[index])
    }

    /// The findings from loading. If any is an error, contracts may be missing or their schemas incomplete.
    ///
    /// [`check`](Self::check) includes these.
    pub fn problems(&self) -> Report {
        Report::new(self.contents.findings.clone())
    }

    /// The event with this id.
    pub fn event(&self, id: &str) -> Option<&Event> {
        self.contents.event(id)
    }

    /// The event with this id, with or without the namespace. The error suggests the nearest id.
    pub fn lookup_event(&self, id: &str) -> Result<&Event, Error> {
        let settings = self.settings();
        let qualified = || self.event(&format!("{}.{id}", settings.namespace.as_deref()?));
        self.event(id).or_else(qualified).or_else(|| self.event(settings.local_id(id))).ok_or_else(|| {
            let near = nearest(id, self.events().iter().map(Event::id));
            let help = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
            Error::new(format!("the registry has no event `{id}`{help}"))
        })
    }

    /// The contract that `id@1.2.0` names, or the [latest](Event::latest) that fits `id`, `id@1` or `id@^1.2`.
    /// The error suggests the nearest id, or lists the versions.
    pub fn lookup(&self, name: &str) -> Result<&Contract, Error> {
        let (id, wanted) = name.split_once('@').unwrap_or((name, "latest"));
        let event = self.lookup_event(id)?;
        let bare = wanted.strip_prefix('v').unwrap_or(wanted);
        let found = match Version::parse(bare) {
            Ok(version) => event.version(&version),
            Err(_) if wanted == "latest" => Some(event.latest()),
            Err(_) => {
                let is_prefix = bare.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
                let range = VersionReq::parse(&format!("{}{bare}", if is_prefix { "=" } else { "" })).ok();
                range.and_then(|range| preferred(event.versions().iter().filter(|it| range.matches(&it.version))))
            }
        };
        found
            .ok_or_else(|| Error::new(format!("{} has no version {wanted}; it has {}", event.id(), versions_of(event))))
    }

    /// The contract that a deprecation names as the successor, unless that is yanked.
    pub fn successor(&self, contract: &Contract) -> Option<&Contract> {
        self.lookup(&successor_name(contract)?).ok().filter(|next| !next.is_yanked())
    }

    /// The services that write some version of the event.
    pub fn producers(&self, id: &str) -> Vec<(&Service, &Usage)> {
        self.usages(id, |service| &service.produces)
    }

    /// The services that read some version of the event.
    pub fn consumers(&self, id: &str) -> Vec<(&Service, &Usage)> {
        self.usages(id, |service| &service.consumes)
    }

    fn usages(&self, id: &str, side: fn(&Service) -> &[Usage]) -> Vec<(&Service, &Usage)> {
        let services = self.users.get(id).into_iter().flatten().map(|index| &self.services()[*index]);
        let usages = services.flat_map(|service| side(service).iter().map(move |usage| (service, usage)));
        usages.filter(|(_, usage)| usage.event == id).collect()
    }

    /// The shared types that a schema refers to, directly or not, ordered by path.
    pub fn types_used_by(&self, schema: NodeId) -> Vec<&SharedType> {
        let own = self.model[schema].place.file;
        let files = self.model.reachable(schema).into_iter().map(|id| self.model[id].place.file);
        let mut types: Vec<&SharedType> =
            files.filter(|file| *file != own).filter_map(|file| self.type_in(file)).collect();
        types.sort_by_key(|shared| &shared.path);
        types.dedup_by_key(|shared| shared.file);
        types
    }

    /// The shared type that a file holds.
    pub fn type_in(&self, file: FileId) -> Option<&SharedType> {
        self.contents.type_files.get(&file).map(|&index| &self.types()[index])
    }

    /// The file, line and text of a place in the model or in a contract.
    pub fn locate(&self, place: Place) -> Option<Location> {
        self.sources.locate(place)
    }

    /// Parses a loaded file again. The places in the result name no file.
    pub fn reparse(&self, file: FileId) -> Option<Located> {
        self.sources.reparse(file)
    }

    /// A file's text, decoded and with `\n` line ends.
    pub fn text(&self, file: FileId) -> &str {
        self.sources.text(file)
    }
}

pub(crate) fn versions_of(event: &Event) -> String {
    event.versions().iter().map(|contract| contract.version.to_string()).collect::<Vec<_>>().join(", ")
}

/// The deprecation's successor, in the form that [`Registry::lookup`] takes.
pub(crate) fn successor_name(contract: &Contract) -> Option<String> {
    let successor = contract.deprecation.as_ref()?.successor.as_deref()?;
    let is_version = successor.trim_start_matches('v').bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    Some(if is_version { format!("{}@{successor}", contract.id) } else { successor.to_owned() })
}
