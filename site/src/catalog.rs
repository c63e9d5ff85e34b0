//! An index of the registry for rendering: each event, service and type with its title, its page and what it is
//! related to.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use evolvent_registry::{Contract, Event, Registry, Service, SharedType, Status, Usage, VersionReq};
use evolvent_schema::{FileId, NodeId, Origin};
use serde::Serialize;

use crate::html::escape;
use crate::markdown;
use crate::paths::{self, EventPaths, Root};

/// The fallback domain, for an event that declares none and whose id is one word.
const NO_DOMAIN: &str = "other";

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Link {
    pub title: String,
    pub href: String,
}

impl Link {
    pub fn new(title: impl Into<String>, href: impl Into<String>) -> Link {
        Link { title: title.into(), href: href.into() }
    }

    pub fn html(&self) -> String {
        format!("<a href=\"{}\">{}</a>", escape(&self.href), escape(&self.title))
    }
}

pub(crate) struct Catalog<'r> {
    pub registry: &'r Registry,
    /// These three are in the registry's order.
    pub events: Vec<EventEntry<'r>>,
    pub services: Vec<ServiceEntry<'r>>,
    pub types: Vec<TypeEntry<'r>>,
    pub domains: Vec<Domain<'r>>,
    type_of_file: HashMap<FileId, usize>,
}

pub(crate) struct EventEntry<'r> {
    pub event: &'r Event,
    pub latest: &'r Contract,
    pub paths: EventPaths,
    pub domain: &'r str,
    pub producers: Vec<Use<'r>>,
    pub consumers: Vec<Use<'r>>,
}

pub(crate) struct ServiceEntry<'r> {
    pub service: &'r Service,
    pub title: &'r str,
    pub page: String,
    pub produces: Vec<Use<'r>>,
    pub consumes: Vec<Use<'r>>,
}

pub(crate) struct TypeEntry<'r> {
    pub shared: &'r SharedType,
    pub title: String,
    pub page: String,
    /// The events that refer to it, directly or indirectly, each with the versions that do.
    pub events: BTreeMap<usize, Vec<&'r Contract>>,
    /// The other types that refer to it, directly or indirectly.
    pub types: Vec<usize>,
    /// The entries of its `$defs` that other files use and its own root does not.
    pub definitions: BTreeSet<NodeId>,
}

pub(crate) struct Domain<'r> {
    pub name: &'r str,
    pub page: String,
    pub events: Vec<usize>,
}

/// The fact that one service produces or consumes one event.
#[derive(Clone, Copy)]
pub(crate) struct Use<'r> {
    pub service: usize,
    pub event: usize,
    pub usage: &'r Usage,
    pub is_producer: bool,
    /// Set if the service uses only deprecated or removed versions of some major: the newest of those versions.
    pub behind: Option<&'r Contract>,
}

impl<'r> Catalog<'r> {
    pub fn new(registry: &'r Registry) -> Catalog<'r> {
        let mut catalog = Catalog {
            registry,
            events: registry.events().iter().map(|event| EventEntry::new(registry, event)).collect(),
            services: Vec::new(),
            types: TypeEntry::all(registry),
            domains: Vec::new(),
            type_of_file: registry.types().iter().enumerate().map(|(index, shared)| (shared.file, index)).collect(),
        };
        registry.services().iter().for_each(|service| catalog.add_service(service));
        catalog.join_types();
        let mut domains: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (index, entry) in catalog.events.iter().enumerate() {
            domains.entry(entry.domain).or_default().push(index);
        }
        let domain = |(name, events)| Domain { name, page: paths::page("domains", name), events };
        catalog.domains = domains.into_iter().map(domain).collect();
        catalog
    }

    fn add_service(&mut self, service: &'r Service) {
        let [produces, consumes] =
            [(&service.produces, true), (&service.consumes, false)].map(|(usages, is_producer)| {
                let known = usages.iter().filter_map(|usage| Some((usage, self.position(&usage.event)?)));
                let mut uses = Vec::from_iter(known.map(|(usage, event)| {
                    let behind = behind(self.events[event].event, usage);
                    Use { service: self.services.len(), event, usage, is_producer, behind }
                }));
                uses.sort_by_key(|it| it.event);
                uses
            });
        produces.iter().for_each(|it| self.events[it.event].producers.push(*it));
        consumes.iter().for_each(|it| self.events[it.event].consumers.push(*it));
        let (title, page) = (title_or(&service.name, &service.id), paths::page("services", &service.id));
        self.services.push(ServiceEntry { service, title, page, produces, consumes });
    }

    fn join_types(&mut self) {
        for (index, event) in self.registry.events().iter().enumerate() {
            for contract in event.versions() {
                for shared in self.visit(contract.payload) {
                    self.types[shared].events.entry(index).or_default().push(contract);
                }
            }
        }
        for (index, user) in self.registry.types().iter().enumerate() {
            for shared in self.visit(user.schema) {
                self.types[shared].types.push(index);
            }
        }
        for entry in &mut self.types {
            for own in self.registry.model().reachable(entry.shared.schema) {
                entry.definitions.remove(&own);
            }
        }
    }

    /// Returns the shared types that `schema` refers to, and records which of their `$defs` it uses.
    fn visit(&mut self, schema: NodeId) -> BTreeSet<usize> {
        let model = self.registry.model();
        let mut reached = BTreeSet::new();
        for id in model.reachable(schema).into_iter().filter(|&id| model[id].place.file != model[schema].place.file) {
            let Some(&index) = self.type_of_file.get(&model[id].place.file) else { continue };
            self.types[index].definitions.extend(matches!(model[id].origin, Origin::Definition(_)).then_some(id));
            reached.insert(index);
        }
        reached
    }

    pub fn types_used_by(&self, schema: NodeId) -> Vec<usize> {
        self.registry.types_used_by(schema).iter().filter_map(|it| self.type_of_file.get(&it.file).copied()).collect()
    }

    pub fn type_in(&self, file: FileId) -> Option<&TypeEntry<'r>> {
        self.type_of_file.get(&file).map(|&index| &self.types[index])
    }

    fn position(&self, id: &str) -> Option<usize> {
        self.events.binary_search_by(|entry| entry.event.id().cmp(id)).ok()
    }

    pub fn title(&self) -> &'r str {
        title_or(&self.registry.settings().name, "Event registry")
    }

    /// The contract's description, or else that of its payload, where an imported schema has it.
    pub fn description(&self, contract: &'r Contract) -> Option<&'r str> {
        contract.description.as_deref().or(self.registry.model()[contract.payload].notes().description.as_deref())
    }

    /// The contract's owner, or else that of the event's first producer that has one.
    pub fn owner(&self, entry: &EventEntry<'r>, contract: &'r Contract) -> Option<&'r str> {
        let of_producer = |it: &Use<'r>| self.services[it.service].service.owner.as_deref();
        contract.owner.as_deref().or_else(|| entry.producers.iter().find_map(of_producer))
    }

    pub fn successor(&self, contract: &Contract, root: Root) -> Option<Link> {
        let next = self.registry.successor(contract)?;
        let page = self.events[self.position(&next.id)?].paths.version(&next.version);
        Some(Link::new(format!("{} {}", title(next), next.version), root.to(&page)))
    }

    /// Renders Markdown as HTML, in which `order.placed` and `order.placed@1.1.0` link to their pages.
    pub fn markdown(&self, text: &str, root: Root) -> String {
        markdown::render(text, &|name| {
            let (id, version) = name.split_once('@').map_or((name, None), |(id, version)| (id, Some(version)));
            let entry = &self.events[self.position(id)?];
            Some(root.to(&match version {
                Some(version) => entry.paths.version(&entry.event.version(&version.parse().ok()?)?.version),
                None => entry.paths.latest(),
            }))
        })
    }

    pub fn prose(&self, text: &Option<String>, root: Root) -> Option<String> {
        text.as_ref().map(|text| self.markdown(text, root))
    }
}

impl<'r> EventEntry<'r> {
    fn new(registry: &'r Registry, event: &'r Event) -> EventEntry<'r> {
        let latest = event.latest();
        let from_id = registry.settings().local_id(event.id()).split_once('.').map_or(NO_DOMAIN, |(first, _)| first);
        let (paths, domain) = (EventPaths::new(event.id()), title_or(&latest.classification.domain, from_id));
        EventEntry { event, latest, paths, domain, producers: Vec::new(), consumers: Vec::new() }
    }

    pub fn title(&self) -> &'r str {
        title(self.latest)
    }

    pub fn uses(&self) -> impl Iterator<Item = &Use<'r>> {
        self.producers.iter().chain(&self.consumers)
    }
}

impl<'r> ServiceEntry<'r> {
    pub fn behind(&self) -> impl Iterator<Item = &Use<'r>> {
        self.produces.iter().chain(&self.consumes).filter(|it| it.behind.is_some())
    }
}

impl<'r> TypeEntry<'r> {
    fn all(registry: &'r Registry) -> Vec<TypeEntry<'r>> {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        registry.types().iter().for_each(|shared| *counts.entry(shared.file_name()).or_default() += 1);
        let entry = |shared: &'r SharedType| {
            // `money.yaml` and `money.json` would have the same name, so use the path if names clash.
            let name = if counts[shared.file_name()] == 1 { shared.file_name() } else { &shared.path };
            let title = match title_or(&registry.model()[shared.schema].notes().title, name) {
                // A type's versions usually have the same title.
                title if title != name && shared.name() != shared.file_name() => format!("{title} {}", shared.version),
                title => title.to_owned(),
            };
            TypeEntry {
                shared,
                title,
                page: paths::page("types", name),
                events: BTreeMap::new(),
                types: Vec::new(),
                definitions: BTreeSet::new(),
            }
        };
        registry.types().iter().map(entry).collect()
    }
}

pub(crate) fn title(contract: &Contract) -> &str {
    title_or(&contract.name, &contract.id)
}

fn title_or<'t>(title: &'t Option<String>, otherwise: &'t str) -> &'t str {
    title.as_deref().filter(|title| !title.trim().is_empty()).unwrap_or(otherwise)
}

pub(crate) fn is_retired(contract: &Contract) -> bool {
    matches!(contract.status, Status::Deprecated | Status::Removed) || contract.is_yanked()
}

fn behind<'r>(event: &'r Event, usage: &Usage) -> Option<&'r Contract> {
    let used: Vec<&Contract> = event.versions().iter().filter(|contract| usage.matches(contract)).collect();
    if used.iter().all(|contract| is_retired(contract)) {
        return used.last().copied();
    }
    // A service without a version range is assumed to use the current version.
    let majors = used.chunk_by(|left, right| left.major() == right.major()).filter(|_| usage.range != VersionReq::STAR);
    let retired = majors.filter(|major| major.iter().all(|contract| is_retired(contract)));
    retired.flatten().copied().rfind(|contract| contract.status == Status::Deprecated)
}
