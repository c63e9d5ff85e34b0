//! The part of the check that concerns one service.

use std::collections::HashSet;

use evolvent_schema::{FileId, nearest};
use semver::Version;

use crate::load::references;
use crate::paths::stem;
use crate::shared_type::FIRST_VERSION;
use crate::{Contract, Error, Event, Finding, LOCK_FILE, Major, Registry, Report, Service, Usage};

impl Registry {
    /// The service with this id. The error suggests the nearest one.
    pub fn lookup_service(&self, id: &str) -> Result<&Service, Error> {
        self.services().iter().find(|service| service.id == id).ok_or_else(|| {
            let help = match nearest(id, self.services().iter().map(|service| service.id.as_str())) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("list what it produces and consumes in services/{id}.yaml"),
            };
            Error::new(format!("the registry has no service `{id}`; {help}"))
        })
    }

    /// The findings of [`check`](Self::check) that concern one service: those in its own file, in the contracts and
    /// shared types that its code is made from, in the settings and in the lock.
    ///
    /// It fails if there is no such service, and no fault in a file explains why.
    pub fn check_service(&self, id: &str) -> Result<Report, Error> {
        let service = self.lookup_service(id);
        let concern = Concern::new(self, id, service.as_ref().ok().copied());
        let mut report = self.check();
        report.findings.retain(|finding| concern.includes(finding));
        if report.has_errors() { Ok(report) } else { service.map(|_| report) }
    }
}

/// What one service depends on. Files are known by their paths, because a faulty one may not have loaded.
struct Concern<'r> {
    registry: &'r Registry,
    id: &'r str,
    produces: &'r [Usage],
    consumes: &'r [Usage],
    channels: HashSet<&'r str>,
    /// The files that its contracts refer to, directly or not.
    schemas: HashSet<SchemaFile>,
}

/// A schema's path without its version, and its major. The minors count as one, since they are one generated type.
#[derive(PartialEq, Eq, Hash)]
struct SchemaFile(String, Major);

impl SchemaFile {
    fn at(path: &str) -> SchemaFile {
        let numbered = stem(path).rsplit_once('@').and_then(|(name, number)| Some((name, number.parse().ok()?)));
        let (name, version) = numbered.unwrap_or((stem(path), FIRST_VERSION));
        SchemaFile(name.to_owned(), Major::of(&version))
    }
}

impl<'r> Concern<'r> {
    fn new(registry: &'r Registry, id: &'r str, service: Option<&'r Service>) -> Concern<'r> {
        let (produces, consumes) = service.map_or((&[][..], &[][..]), |it| (&it.produces, &it.consumes));
        let (channels, schemas) = Default::default();
        let mut concern = Concern { registry, id, produces, consumes, channels, schemas };
        let contracts: Vec<&Contract> = registry.contracts().filter(|it| concern.uses(&it.id, &it.version)).collect();
        concern.channels = contracts.iter().flat_map(|it| it.channels.iter().map(String::as_str)).collect();
        concern.schemas = referred_to(registry, &contracts);
        concern
    }

    fn usages_of(&self, event: &str) -> impl Iterator<Item = &Usage> {
        self.produces.iter().chain(self.consumes).filter(move |usage| usage.event == event)
    }

    /// Whether the version is in a range, or is an earlier minor of one that is, which takes its names from it.
    fn uses(&self, event: &str, version: &Version) -> bool {
        self.usages_of(event).any(|usage| {
            let mut later = self.registry.event(event).into_iter().flat_map(Event::versions);
            usage.range.matches(version)
                || later.any(|it| usage.matches(it) && it.major() == Major::of(version) && it.version > *version)
        })
    }

    fn includes(&self, finding: &Finding) -> bool {
        let path = finding.location.as_ref().map(|location| location.path.as_str());
        let is_named = || finding.services.iter().any(|service| service == self.id);
        match &finding.contract {
            // It stands in one of two contracts, but the messages of either would be taken for the other's.
            Some(_) if finding.rule == "wire-name-clash" => is_named(),
            // Two ids clash only in code that has both, and the generator looks for that itself.
            Some((event, version)) if self.is_clash_of_ids(finding, event, version) => false,
            // It stands in a contract, but only the reader and the writers can act on it.
            Some((event, version)) if finding.rule == "strict-reader" => {
                is_named() || self.produces.iter().any(|usage| usage.event == *event && usage.range.matches(version))
            }
            // A refused step is the fault of its version, even if it points into a type that others use too.
            Some((event, version)) if finding.against.is_some() || path.is_none_or(|path| path == LOCK_FILE) => {
                self.uses(event, version)
            }
            _ => path.is_none_or(|path| self.includes_file(path)),
        }
    }

    fn is_clash_of_ids(&self, finding: &Finding, event: &str, version: &Version) -> bool {
        let contract = self.registry.event(event).and_then(|event| event.version(version));
        matches!(finding.rule, "rust-name-clash" | "module-name-clash")
            && contract.is_some_and(|it| finding.location == self.registry.locate(it.place_of("/id")))
    }

    fn includes_file(&self, path: &str) -> bool {
        let name = stem(path.rsplit('/').next().unwrap_or(path));
        let is_own = match path.split_once('/') {
            None => true,
            Some(("services", _)) => name == self.id,
            Some(("channels", channel)) => self.channels.contains(stem(channel)),
            Some(("events", within)) => {
                let event = within.split('/').next().unwrap_or(within);
                match name.parse() {
                    Ok(version) => self.uses(event, &version),
                    // It may be a misnamed version of the event.
                    Err(_) => self.usages_of(event).next().is_some(),
                }
            }
            Some(_) => false,
        };
        is_own || self.schemas.contains(&SchemaFile::at(path))
    }
}

/// The model knows what a reference by `$id` reaches. Only the text names a file that does not parse.
fn referred_to(registry: &Registry, contracts: &[&Contract]) -> HashSet<SchemaFile> {
    let by_id = contracts.iter().flat_map(|contract| registry.types_used_by(contract.payload));
    let mut found: HashSet<SchemaFile> = by_id.map(|shared| SchemaFile::at(&shared.path)).collect();
    let mut unread: Vec<_> = registry.types().iter().map(|it| (SchemaFile::at(&it.path), it.file)).collect();
    let mut files: Vec<FileId> = contracts.iter().map(|contract| contract.file()).collect();
    while !files.is_empty() {
        for file in files {
            let Some(root) = registry.reparse(file) else { continue };
            let mut named = Vec::new();
            references::collect(&root, &mut named);
            let paths = named.iter().filter_map(|name| references::resolve(registry.sources.path(file), name));
            found.extend(paths.map(|path| SchemaFile::at(&path)));
        }
        files = unread.extract_if(.., |(schema, _)| found.contains(schema)).map(|(_, file)| file).collect();
    }
    found
}
