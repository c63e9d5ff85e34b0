//! An OTC document for each payload and shared type that is a record.

mod fields;

use std::collections::{HashMap, HashSet};

use evolvent_schema::{Located, NodeId, Place};
use semver::Version;

use super::Job;
use crate::tree::{Tree, flag, list, object, text};
use crate::{LEFT_OUT, NOT_CARRIED, names};
use evolvent_registry::{Contract, Finding, SharedType, Status};
pub(crate) use fields::CONSTRAINTS;
use fields::Record;

/// The keys that an import from OTC kept under `x-otc`, and that are written back.
const RESTORED: [&str; 6] = ["status", "abstract", "deprecatedReason", "tags", "metadata", "implementations"];
const LONGEST_NAME: usize = 100;

/// A schema that may become a document.
struct Candidate {
    /// What findings call it.
    label: String,
    is_shared: bool,
    id: String,
    version: Version,
    schema: NodeId,
    place: Place,
    /// The document's keys that do not come from the schema.
    keys: Located,
}

pub(crate) fn is_id(id: &str) -> bool {
    let is_segment = |segment: &str| {
        segment.starts_with(|first: char| first.is_ascii_lowercase())
            && segment.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'-')
    };
    id.contains('.') && id.split('.').all(is_segment)
}

pub(super) fn files(job: &mut Job<'_>) -> Vec<(String, Located)> {
    let registry = job.registry;
    let used: HashSet<_> =
        job.contracts.iter().flat_map(|it| registry.types_used_by(it.payload)).map(|it| it.file).collect();
    let types = registry.types().iter().filter(|shared| job.is_whole_registry() || used.contains(&shared.file));
    let mut candidates: Vec<Candidate> = types.map(|shared| of_type(job, shared)).collect();
    candidates.extend(job.contracts.iter().map(|contract| of_contract(job, contract)));
    let mut taken = HashSet::new();
    candidates.retain_mut(|candidate| admit(job, candidate, &mut taken));
    let ids = referable(&candidates);
    let file = |candidate: &Candidate| {
        (format!("{}-{}.yaml", candidate.id, candidate.version), document(job, candidate, &ids))
    };
    candidates.iter().map(file).collect()
}

fn of_type(job: &Job<'_>, shared: &SharedType) -> Candidate {
    let node = &job.registry.model()[shared.schema];
    let kept = node.notes().other.iter().find(|(key, _)| key == "x-otc").map(|(_, kept)| Located::from(kept));
    let kept = |key: &str| kept.as_ref().and_then(|kept| kept.get(key));
    let namespace = job.registry.settings().namespace.as_deref().unwrap_or("types");
    let id =
        kept("id").and_then(Located::as_str).map_or_else(|| format!("{namespace}.{}", shared.name()), str::to_owned);
    let version = kept("version").and_then(Located::as_str).and_then(names::version).unwrap_or(Version::new(1, 0, 0));
    let mut keys = object([("name", text(node.notes().title.clone().unwrap_or_else(|| names::title(shared.name()))))]);
    RESTORED.iter().for_each(|key| keys.set_some(key, kept(key).cloned()));
    Candidate {
        label: shared.path.clone(),
        is_shared: true,
        id,
        version,
        schema: shared.schema,
        place: node.place,
        keys,
    }
}

fn of_contract(job: &Job<'_>, contract: &Contract) -> Candidate {
    let mut keys = object([("name", text(contract.name.clone().unwrap_or_else(|| names::title(&contract.id))))]);
    keys.set_some("description", contract.description.as_ref().map(text));
    // OTC has no status for a version that is gone.
    keys.set("status", text(contract.status.min(Status::Deprecated).name()));
    keys.set_some("deprecatedReason", contract.deprecation.as_ref().map(|deprecation| text(&deprecation.notice)));
    keys.set_some("examples", job.keys_of(contract).remove("examples").filter(|_| !contract.examples.is_empty()));
    let (id, version, place) = (contract.id.clone(), contract.version.clone(), contract.place_of("/payload"));
    Candidate { label: contract.to_string(), is_shared: false, id, version, schema: contract.payload, place, keys }
}

/// Whether OTC can hold the candidate. What stands in the way is reported.
fn admit(job: &mut Job<'_>, candidate: &mut Candidate, taken: &mut HashSet<(String, Version)>) -> bool {
    let record = Record::of(job.registry.model(), candidate.schema);
    let Candidate { label, place, is_shared, .. } = candidate;
    let id = names::slug(&candidate.id).unwrap_or_default().replace('_', "-");
    let odd: Vec<_> =
        record.fields.iter().filter(|field| !fields::is_name(&field.name) && !job.options.keep_names).collect();
    let (finding, place) = if record.fields.is_empty() {
        // A shared string or union is spelt out in the fields that use it, so little is lost.
        let level = if *is_shared { Finding::warning } else { Finding::error };
        (
            level(
                LEFT_OUT,
                format!("{label} was left out: an OTC type is an object with named fields, and this is not"),
            ),
            *place,
        )
    } else if let Some(first) = odd.first() {
        let names = odd.iter().map(|field| field.name.as_str()).collect::<Vec<_>>().join("`, `");
        let finding = Finding::error(
            LEFT_OUT,
            format!("{label} was left out: OTC's field names are camelCase, unlike `{names}`"),
        );
        (finding.help("`--keep-names` writes them as they are, for readers that take any name"), first.place)
    } else if !is_id(&id) {
        let message =
            format!("{label} was left out: an OTC id is two or more words with dots, each starting with a letter");
        (Finding::error(LEFT_OUT, message), *place)
    } else if !taken.insert((id.clone(), candidate.version.clone())) {
        (Finding::error(LEFT_OUT, format!("{label} was left out: another type has the OTC id `{id}`")), *place)
    } else {
        if id != candidate.id {
            let finding = Finding::warning(
                NOT_CARRIED,
                format!("{label} has the OTC id `{id}`, because `{}` is not one", candidate.id),
            );
            job.findings.push(finding.at(job.registry.locate(*place)));
        }
        candidate.id = id;
        return true;
    };
    job.findings.push(finding.at(job.registry.locate(place)));
    false
}

/// The id of each schema that a field may name. An id alone means its highest version.
fn referable(candidates: &[Candidate]) -> HashMap<NodeId, String> {
    let mut highest: HashMap<&str, &Candidate> = HashMap::new();
    for candidate in candidates {
        let known = highest.entry(&candidate.id).or_insert(candidate);
        if known.version < candidate.version {
            *known = candidate;
        }
    }

    highest.into_values().filter(|it| it.is_shared).map(|it| (it.schema, it.id.clone())).collect()
}

fn document(job: &mut Job<'_>, candidate: &Candidate, ids: &HashMap<NodeId, String>) -> Located {
    let model = job.registry.model();
    let mut record = Record::of(model, candidate.schema);
    let fields = list(record.write(ids));
    let (notes, keys) = (model[candidate.schema].notes(), &candidate.keys);
    let name: String = keys
        .text_of("name")
        .filter(|name| !name.is_empty())
        .unwrap_or(&candidate.id)
        .chars()
        .take(LONGEST_NAME)
        .collect();
    let description =
        [keys.text_of("description"), notes.description.as_deref()].into_iter().flatten().find(|it| !it.is_empty());
    let mut document = object([
        ("otc", text("0.1.0")),
        ("id", text(&candidate.id)),
        ("name", text(&name)),
        ("description", text(description.unwrap_or(&name))),
        ("version", text(candidate.version.to_string())),
    ]);
    RESTORED.iter().for_each(|key| document.set_some(key, keys.get(key).cloned()));
    document
        .set_some("deprecated", (notes.deprecated || keys.text_of("status") == Some("deprecated")).then(|| flag(true)));
    document.set("fields", fields);
    let own_examples = || (!notes.examples.is_empty()).then(|| list(notes.examples.iter().map(Located::from)));
    document.set_some("examples", keys.get("examples").cloned().or_else(own_examples));
    document.set("schema", job.bundle(candidate.schema));
    if !record.losses.is_empty() {
        let message =
            format!("OTC's fields cannot say all of {}; only the document's `schema` has the rest", candidate.label);
        let finding = Finding { notes: record.losses, ..Finding::warning(NOT_CARRIED, message) };
        job.findings.push(finding.at(job.registry.locate(candidate.place)));
    }
    document
}
