//! The state of one import: the schemas, services and findings collected so far.

use std::collections::{BTreeMap, HashSet};

use evolvent_registry::{Finding, Major, counted};
use evolvent_schema::{Located, Place};
use semver::Version;

use super::resolve::{Resolver, Site};
use super::sources::SourceDocuments;
use crate::constants::{LEFT_OUT, NOT_CARRIED};
use crate::layout::{contract_yaml, schema_yaml};
use crate::tree::{Tree, empty, list, object, strings, text};
use crate::{editor, names};

/// A schema that becomes a file: a contract's payload, or a shared type.
pub(super) struct Piece {
    /// The file, relative to the registry.
    pub path: String,
    pub schema: Located,
    /// The schema's location in the source. A generated schema has none, and its references already use the new paths.
    pub site: Option<Site>,
    /// The position for findings about the whole piece.
    pub place: Place,
    pub head: Option<Head>,
    /// The indices of the pieces that it refers to.
    pub uses: Vec<usize>,
    /// Whether it is imported only because other pieces refer to it.
    pub is_auxiliary: bool,
    pub fate: Fate,
}

/// A contract without its payload.
pub(super) struct Head {
    pub id: String,
    pub version: Version,
    /// The optional keys.
    pub keys: Located,
    /// Whether another source's schema for the same version takes priority, as a sender's does over a receiver's.
    pub yields: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    New,
    /// The registry already has an equivalent schema at `path`.
    Present {
        path: String,
        is_same: bool,
    },
    /// It cannot be imported. An error finding gives the reason.
    LeftOut,
    /// It duplicates another piece, or nothing uses it.
    Needless,
}

#[derive(Default)]
pub(super) struct Service {
    pub name: Option<String>,
    pub description: Option<String>,
    pub owner: Option<String>,
    /// The events that it uses, each as `produces` or `consumes` and the index of a piece.
    pub usages: Vec<(&'static str, usize)>,
}

#[derive(Default)]
pub(super) struct Batch {
    pub sources: SourceDocuments,
    pub resolver: Resolver,
    pub pieces: Vec<Piece>,
    pub services: BTreeMap<String, Service>,
    pub findings: Vec<Finding>,
    pub hints: Vec<String>,
    prefix: Option<String>,
    type_paths: HashSet<String>,
}

impl Head {
    pub fn new(id: String, version: Version) -> Head {
        Head { id, version, keys: empty(), yields: false }
    }
}

impl Piece {
    /// The content of its file.
    pub fn document(&self) -> Located {
        let Some(Head { id, version, keys, .. }) = &self.head else { return self.schema.clone() };
        let mut contract = keys.clone();
        contract.set("id", text(id));
        contract.set("version", text(version.to_string()));
        contract.set("payload", self.schema.clone());
        contract
    }

    pub fn text(&self) -> String {
        match self.head {
            Some(_) => editor::line("contract", &self.path) + &contract_yaml(&self.document()),
            None => schema_yaml(&self.schema),
        }
    }

    /// `order.placed 1.0.0`, or a type's path.
    pub fn name(&self) -> String {
        self.head.as_ref().map_or_else(|| self.path.clone(), |head| format!("{} {}", head.id, head.version))
    }

    pub fn is_in_registry(&self) -> bool {
        matches!(self.fate, Fate::New | Fate::Present { .. })
    }
}

impl Batch {
    pub fn new(mut sources: SourceDocuments, prefix: Option<String>) -> Batch {
        Batch { findings: std::mem::take(&mut sources.faults), sources, prefix, ..Batch::default() }
    }

    /// The value at a site that is known to exist.
    pub fn at(&self, site: &Site) -> &Located {
        let root = &self.sources[site.source].root;
        root.pointer(&site.pointer).unwrap_or(root)
    }

    /// Derives an event id from `name`, with the import's prefix. Reports an error if no valid id can be derived.
    pub fn id_for(&mut self, name: &str, place: Place) -> Option<String> {
        let id = names::event_id(name).map(|id| self.prefixed(id)).filter(|id| names::is_id(id));
        if id.is_none() {
            let finding = Finding::error(LEFT_OUT, format!("no event id can be made from `{name}`"));
            self.report(place, finding.help("an id needs some letters, and has at most 200 characters"));
        }
        id
    }

    pub fn prefixed(&self, id: String) -> String {
        self.prefix.as_ref().map(|prefix| format!("{prefix}.{id}")).unwrap_or(id)
    }

    pub fn add_contract(&mut self, head: Head, schema: Located, site: Option<Site>) -> usize {
        let path = format!("events/{}/{}.yaml", head.id, head.version);
        self.add(path, schema, site, Some(head))
    }

    /// Adds a shared type. Its path under `types/` is `name`, made safe and unique.
    pub fn add_type(&mut self, name: &str, schema: Located, site: Option<Site>) -> usize {
        let steps: Vec<String> = name.split('/').filter_map(names::slug).collect();
        let stem = if steps.is_empty() { "schema".to_owned() } else { steps.join("/") };
        let numbered =
            |number| if number == 1 { format!("types/{stem}.yaml") } else { format!("types/{stem}-{number}.yaml") };
        let path = (1..).map(numbered).find(|path| self.type_paths.insert(path.clone())).unwrap_or_default();
        self.add(path, schema, site, None)
    }

    fn add(&mut self, path: String, schema: Located, site: Option<Site>, head: Option<Head>) -> usize {
        let (place, uses) = (schema.place, Vec::new());
        self.pieces.push(Piece { path, schema, site, place, head, uses, is_auxiliary: false, fate: Fate::New });
        self.pieces.len() - 1
    }

    pub fn report(&mut self, place: Place, finding: Finding) {
        self.findings.push(finding.at(self.sources.locate(place)));
    }

    /// Warns that a part of the source was not imported.
    pub fn not_carried(&mut self, place: Place, message: impl Into<String>) {
        self.report(place, Finding::warning(NOT_CARRIED, message));
    }

    pub fn leave_out(&mut self, piece: usize, place: Place, finding: Finding) {
        let place = if place.line == 0 { self.pieces[piece].place } else { place };
        self.report(place, finding.note(format!("{} was left out", self.pieces[piece].name())));
        self.pieces[piece].fate = Fate::LeftOut;
    }

    pub fn new_pieces(&self) -> impl Iterator<Item = &Piece> {
        self.pieces.iter().filter(|piece| piece.fate == Fate::New)
    }

    pub fn new_heads_mut(&mut self) -> impl Iterator<Item = &mut Head> {
        self.pieces.iter_mut().filter(|piece| piece.fate == Fate::New).filter_map(|piece| piece.head.as_mut())
    }

    /// The path and the content of each service file, listing only the contracts that were imported.
    pub fn service_files(&self) -> Vec<(String, Located)> {
        let arrived: HashSet<&str> =
            self.pieces.iter().filter(|it| it.is_in_registry()).map(|it| it.path.as_str()).collect();
        let file = |(id, service): (&String, &Service)| {
            let Service { name, description, owner, .. } = service;
            let mut file = strings([("name", name), ("description", description), ("owner", owner)]);
            let mut has_events = false;
            for side in ["produces", "consumes"] {
                let pieces =
                    service.usages.iter().filter(|(key, _)| *key == side).map(|(_, piece)| &self.pieces[*piece]);
                let ranges =
                    ranges(pieces.filter(|it| arrived.contains(it.path.as_str())).filter_map(|it| it.head.as_ref()));
                has_events |= ranges.is_some();
                file.set_some(side, ranges);
            }
            has_events.then(|| (format!("services/{id}.yaml"), file))
        };
        self.services.iter().filter_map(file).collect()
    }

    /// A sentence that counts what was imported.
    pub fn tally(&self) -> String {
        let (contracts, types): (Vec<_>, Vec<_>) =
            self.pieces.iter().filter(|piece| piece.is_in_registry()).partition(|piece| piece.head.is_some());
        let events: HashSet<&str> =
            contracts.iter().filter_map(|piece| Some(piece.head.as_ref()?.id.as_str())).collect();
        format!(
            "the import holds {} of {}, {} and {}",
            counted(contracts.len(), "version"),
            counted(events.len(), "event"),
            counted(types.len(), "shared type"),
            counted(self.service_files().len(), "service")
        )
    }
}

/// A caret range for each major of each event, starting at the lowest version.
fn ranges<'h>(heads: impl Iterator<Item = &'h Head>) -> Option<Located> {
    let mut versions: Vec<(&str, &Version)> = heads.map(|head| (head.id.as_str(), &head.version)).collect();
    versions.sort();
    versions.dedup_by_key(|(id, version)| (*id, Major::of(version)));
    let has_two_majors = versions.windows(2).any(|pair| pair[0].0 == pair[1].0);
    (!versions.is_empty()).then(|| match has_two_majors {
        true => list(versions.iter().map(|(id, version)| text(format!("{id}@^{version}")))),
        false => object(versions.iter().map(|(id, version)| (*id, text(format!("^{version}"))))),
    })
}
