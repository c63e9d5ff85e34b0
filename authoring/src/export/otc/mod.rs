//! Exports an OTC document for each payload and shared type that is an object with named properties.

mod fields;

use std::collections::{HashMap, HashSet};

use evolvent_registry::{Contract, Finding, Level, SharedType, Status};
use evolvent_schema::{Located, NodeId, Place};
use semver::Version;

use super::job::Job;
use crate::constants::{LEFT_OUT, NOT_CARRIED};
use crate::names;
use crate::tree::{Tree, flag, list, object, text};
use fields::ObjectFields;

/// The keys that an import from OTC kept under `x-otc`, and that are written back.
const RESTORED: [&str; 6] = ["status", "abstract", "deprecatedReason", "tags", "metadata", "implementations"];
const LONGEST_NAME: usize = 100;

/// A schema that may become a document.
struct Candidate {
    /// Its name in findings.
    label: String,
    is_shared: bool,
    id: String,
    version: Version,
    schema: NodeId,
    place: Place,
    /// The document's keys that do not come from the schema.
    keys: Located,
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
    // A later version's file starts as a copy, so the number that an import kept in it is out of date.
    let imported = kept("version").and_then(Located::as_str).and_then(names::version);
    let version = imported.filter(|_| shared.name() == shared.file_name()).unwrap_or_else(|| shared.version.clone());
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
    // OTC has no status for a removed version.
    keys.set("status", text(contract.status.min(Status::Deprecated).name()));
    keys.set_some("deprecatedReason", contract.deprecation.as_ref().map(|deprecation| text(&deprecation.notice)));
    keys.set_some("examples", job.keys_of(contract).remove("examples").filter(|_| !contract.examples.is_empty()));
    let (id, version, place) = (contract.id.clone(), contract.version.clone(), contract.place_of("/payload"));
    Candidate { label: contract.to_string(), is_shared: false, id, version, schema: contract.payload, place, keys }
}

/// Whether OTC can represent the candidate. If not, reports why.
fn admit(job: &mut Job<'_>, candidate: &mut Candidate, taken: &mut HashSet<(String, Version)>) -> bool {
    let record = ObjectFields::of(job.registry.model(), candidate.schema);
    let Candidate { label, place, is_shared, .. } = candidate;
    let id = names::slug(&candidate.id).unwrap_or_default().replace('_', "-");
    let odd: Vec<_> =
        record.fields.iter().filter(|field| !fields::is_name(&field.name) && !job.options.keep_names).collect();
    let left_out = |reason: &str| Finding::error(LEFT_OUT, format!("{label} was left out: {reason}"));
    let finding = if record.fields.is_empty() {
        // A shared string or union is inlined in the fields that use it, so little is lost.
        let level = if *is_shared { Level::Warning } else { Level::Error };
        Finding { level, ..left_out("an OTC type is an object with named fields, and this is not") }
    } else if let Some(first) = odd.first() {
        let names = odd.iter().map(|field| field.name.as_str()).collect::<Vec<_>>().join("`, `");
        let finding = left_out(&format!("OTC's field names are camelCase, unlike `{names}`"));
        job.report(first.place, finding.help("`--keep-names` writes them as they are, for readers that take any name"));
        return false;
    } else if !crate::otc::is_id(&id) {
        left_out("an OTC id is two or more words with dots, each starting with a letter")
    } else if !taken.insert((id.clone(), candidate.version.clone())) {
        left_out(&format!("another type has the OTC id `{id}`"))
    } else {
        if id != candidate.id {
            let message = format!("{label} has the OTC id `{id}`, because `{}` is not one", candidate.id);
            job.report(*place, Finding::warning(NOT_CARRIED, message));
        }
        candidate.id = id;
        return true;
    };
    job.report(*place, finding);
    false
}

/// The OTC id of each shared type that a field can refer to. A bare id means the highest version, so only that is
/// included.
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
    let mut record = ObjectFields::of(model, candidate.schema);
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
        job.report(candidate.place, finding);
    }
    document
}
