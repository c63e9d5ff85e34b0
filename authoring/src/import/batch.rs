//! What one import brings.

use std::collections::{BTreeMap, HashSet};

use evolvent_schema::{Located, Place};
use semver::Version;

use super::resolve::{Resolver, Site};
use super::sources::Sources;
use crate::tree::{Tree, empty, list, object, text};
use crate::{LEFT_OUT, NOT_CARRIED, contract_yaml, editor, names, schema_yaml};
use evolvent_registry::counted;
use evolvent_registry::{Finding, Major};

/// A schema that becomes a file: a contract's payload, or a shared type.
pub(super) struct Piece {
    /// The file, relative to the registry.
    pub path: String,
    pub schema: Located,
    /// Where the schema was cut from. One that was made up has none, and refers to others by their new paths.
    pub site: Option<Site>,
    /// What a finding about the whole piece points at.
    pub place: Place,
    pub head: Option<Head>,
    /// The pieces that it refers to.
    pub uses: Vec<usize>,
    /// Whether it is only there for the pieces that refer to it.
    pub is_auxiliary: bool,
    pub fate: Fate,
}

/// A contract but for its payload.
pub(super) struct Head {
    pub id: String,
    pub version: Version,
    /// The optional keys.
    pub keys: Located,
    /// Whether another source's payload for this version has the last word, as a sender's has over a receiver's.
    pub yields: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    New,
    /// The registry has a file with this meaning.
    Present {
        path: String,
        is_same: bool,
    },
    /// An error says why.
    LeftOut,
    /// Another piece stands for it, or none uses it.
    Needless,
}

#[derive(Default)]
pub(super) struct Service {
    pub name: Option<String>,
    pub description: Option<String>,
    pub owner: Option<String>,
    /// The pieces of its contracts under `produces` and `consumes`.
    pub usages: Vec<(&'static str, usize)>,
}

pub(super) struct Batch {
    pub sources: Sources,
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
    pub fn new(mut sources: Sources, prefix: Option<String>) -> Batch {
        Batch {
            findings: std::mem::take(&mut sources.faults),
            sources,
            resolver: Resolver::default(),
            pieces: Vec::new(),
            services: BTreeMap::new(),
            hints: Vec::new(),
            prefix,
            type_paths: HashSet::new(),
        }
    }

    /// The value at a site that is known to exist.
    pub fn at(&self, site: &Site) -> &Located {
        let root = &self.sources[site.source].root;
        root.pointer(&site.pointer).unwrap_or(root)
    }

    /// The id for an event of this name, with the import's prefix. A name that gives none is reported.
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

    /// Adds a shared type whose path under `types/` is as near to `name` as a safe and unused one can be.
    pub fn add_type(&mut self, name: &str, schema: Located, site: Option<Site>) -> usize {
        let steps: Vec<String> = name.split('/').filter_map(names::slug).collect();
        let stem = if steps.is_empty() { "schema".to_owned() } else { steps.join("/") };
        let numbered =
            |number| if number == 1 { format!("types/{stem}.yaml") } else { format!("types/{stem}-{number}.yaml") };
        let path = (1..).map(numbered).find(|path| self.type_paths.insert(path.clone())).unwrap_or_default();
        self.add(path, schema, site, None)
    }

    fn add(&mut self, path: String, schema: Located, site: Option<Site>, head: Option<Head>) -> usize {
        let place = schema.place;
        self.pieces.push(Piece {
            path,
            schema,
            site,
            place,
            head,
            uses: Vec::new(),
            is_auxiliary: false,
            fate: Fate::New,
        });
        self.pieces.len() - 1
    }

    pub fn report(&mut self, place: Place, finding: Finding) {
        self.findings.push(finding.at(self.sources.locate(place)));
    }

    /// Says that a part of the source has no place in the registry.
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

    /// Each service's path and content, with the contracts that made it into the registry.
    pub fn service_files(&self) -> Vec<(String, Located)> {
        let arrived: HashSet<&str> =
            self.pieces.iter().filter(|it| it.is_in_registry()).map(|it| it.path.as_str()).collect();
        let file = |(id, service): (&String, &Service)| {
            let mut file = empty();
            for (key, value) in
                [("name", &service.name), ("description", &service.description), ("owner", &service.owner)]
            {
                file.set_some(key, value.as_ref().map(text));
            }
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

    /// What the import holds, in words.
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

/// A range for each major of each event, from its lowest version.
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
