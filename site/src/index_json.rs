//! `index.json`: the registry for other tools. `docs/site.md` describes it, and keys may only be added.

use evolvent_registry::{Contract, Standard};
use serde::Serialize;

use crate::catalog::{Catalog, EventEntry, ServiceEntry, TypeEntry, Use};
use crate::paths;

const STANDARDS: [Standard; 5] =
    [Standard::CloudEvents, Standard::Oep41, Standard::Oec, Standard::CdEvents, Standard::Mega];

#[derive(Serialize)]
struct Index<'a> {
    format: u8,
    name: Option<&'a str>,
    namespace: Option<&'a str>,
    events: Vec<Event<'a>>,
    services: Vec<Service<'a>>,
    types: Vec<Type<'a>>,
}

#[derive(Serialize)]
struct Event<'a> {
    id: &'a str,
    domain: &'a str,
    latest: String,
    page: String,
    history: String,
    producers: Vec<&'a str>,
    consumers: Vec<&'a str>,
    versions: Vec<Version<'a>>,
}

#[derive(Serialize)]
struct Version<'a> {
    version: String,
    status: &'static str,
    name: Option<&'a str>,
    description: Option<&'a str>,
    owner: Option<&'a str>,
    deprecation: Option<Deprecation<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    yanked: Option<&'a str>,
    wire: std::collections::BTreeMap<&'static str, String>,
    types: Vec<&'a str>,
    source: &'a str,
    page: String,
    schema: String,
}

#[derive(Serialize)]
struct Deprecation<'a> {
    notice: &'a str,
    successor: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sunset: Option<&'a str>,
}

#[derive(Serialize)]
struct Service<'a> {
    id: &'a str,
    name: Option<&'a str>,
    owner: Option<&'a str>,
    page: &'a str,
    produces: Vec<Usage<'a>>,
    consumes: Vec<Usage<'a>>,
}

#[derive(Serialize)]
struct Usage<'a> {
    event: &'a str,
    range: String,
    deprecated: bool,
}

#[derive(Serialize)]
struct Type<'a> {
    source: &'a str,
    title: &'a str,
    page: &'a str,
    schema: String,
}

pub(crate) fn text(catalog: &Catalog<'_>) -> String {
    let settings = catalog.registry.settings();
    let index = Index {
        format: 1,
        name: settings.name.as_deref(),
        namespace: settings.namespace.as_deref(),
        events: catalog.events.iter().map(|entry| event(catalog, entry)).collect(),
        services: catalog.services.iter().map(service).collect(),
        types: catalog.types.iter().map(shared_type).collect(),
    };
    // Strings and lists always serialize.
    serde_json::to_string_pretty(&index).unwrap_or_default() + "\n"
}

fn event<'a>(catalog: &'a Catalog<'a>, entry: &'a EventEntry<'a>) -> Event<'a> {
    let ids = |uses: &[Use<'_>]| {
        let mut ids: Vec<&str> = uses.iter().map(|it| catalog.services[it.service].service.id.as_str()).collect();
        ids.dedup();
        ids
    };
    Event {
        id: entry.event.id(),
        domain: entry.domain,
        latest: entry.latest.version.to_string(),
        page: entry.paths.latest(),
        history: entry.paths.history(),
        producers: ids(&entry.producers),
        consumers: ids(&entry.consumers),
        versions: entry.event.versions().iter().map(|contract| version(catalog, entry, contract)).collect(),
    }
}

fn version<'a>(catalog: &'a Catalog<'a>, entry: &EventEntry<'a>, contract: &'a Contract) -> Version<'a> {
    let registry = catalog.registry;
    let successor = || registry.successor(contract).map(|next| format!("{}@{}", next.id, next.version));
    Version {
        version: contract.version.to_string(),
        status: contract.status.name(),
        name: contract.name.as_deref(),
        description: contract.description.as_deref(),
        owner: catalog.owner(entry, contract),
        deprecation: contract.deprecation.as_ref().map(|it| Deprecation {
            notice: &it.notice,
            successor: successor(),
            sunset: it.sunset.as_deref(),
        }),
        yanked: contract.yanked.as_deref(),
        wire: STANDARDS.map(|standard| (standard.name(), registry.settings().wire_name(contract, standard))).into(),
        types: registry.types_used_by(contract.payload).into_iter().map(|shared| shared.path.as_str()).collect(),
        source: &contract.path,
        page: entry.paths.version(&contract.version),
        schema: entry.paths.schema(&contract.version),
    }
}

fn service<'a>(entry: &'a ServiceEntry<'a>) -> Service<'a> {
    let usage = |it: &Use<'a>| Usage {
        event: &it.usage.event,
        range: it.usage.range.to_string(),
        deprecated: it.behind.is_some(),
    };
    Service {
        id: &entry.service.id,
        name: entry.service.name.as_deref(),
        owner: entry.service.owner.as_deref(),
        page: &entry.page,
        produces: entry.produces.iter().map(usage).collect(),
        consumes: entry.consumes.iter().map(usage).collect(),
    }
}

fn shared_type<'a>(entry: &'a TypeEntry<'a>) -> Type<'a> {
    let schema = paths::beside(&entry.page, ".schema.json");
    Type { source: &entry.shared.path, title: &entry.title, page: &entry.page, schema }
}
