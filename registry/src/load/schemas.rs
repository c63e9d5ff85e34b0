//! Lowers payloads and shared types into the model, and validates the examples.

use std::collections::{HashMap, HashSet};

use evolvent_schema::{
    Constraint, Decimal, Document, EventValidator, FileId, Located, Model, NodeId, Problem, Reading, Tape, Types,
};

use super::loader::Loader;
use super::pending::{Pending, Role, take};
use super::references;
use crate::parallel::in_batches;
use crate::sources::Sources;
use crate::{Contract, Event, Finding, Level, SharedType, Status};

/// The most errors reported for one example.
const FAULTS_PER_EXAMPLE: usize = 5;

impl Loader<'_> {
    /// Reads a schema file, unless that was tried before.
    pub(super) fn schema(&mut self, path: &str) -> Option<Pending> {
        let root = self.tried.insert(path.to_owned()).then(|| self.parse(path))??;
        Some(Pending::new(path, root, Role::Shared))
    }

    pub(super) fn lower(&mut self, pending: Vec<Pending>, model: &mut Model) {
        let (documents, roles): (Vec<Document>, Vec<Role>) =
            self.with_referenced(pending).into_iter().map(|pending| (pending.document, pending.role)).unzip();
        let lowered = model.lower(&documents);
        let faulty_files = self.report_problems(lowered.problems, &documents);
        let mut contracts = Vec::new();
        for ((Document { path, root }, role), schema) in documents.into_iter().zip(roles).zip(lowered.roots) {
            match role {
                Role::Contract { declaration, outline, is_sound } => {
                    let is_sound = is_sound && !reaches(model, schema, &faulty_files);
                    let (declaration, (skipped, interface)) = (*declaration, Default::default());
                    contracts.push(Contract {
                        payload: schema,
                        path,
                        declaration,
                        outline,
                        is_sound,
                        skipped,
                        interface,
                    });
                }
                Role::Shared => {
                    let is_sound = !reaches(model, schema, &faulty_files);
                    self.contents.types.push(SharedType::new(path, root.place.file, schema, is_sound));
                }
                Role::Refused | Role::BesideContracts => {}
            }
        }
        let sources = &*self.sources;
        self.contents.findings.extend(in_batches(&contracts, &|batch| {
            let mut validator = EventValidator::new(model);
            batch.iter().flat_map(|it| example_faults(it, model, &mut validator, sources)).collect()
        }));
        contracts.iter_mut().for_each(|contract| drop(take(&mut contract.outline, "examples")));
        self.attribute_findings(&contracts);
        self.contents.types.sort_by(|left, right| left.path.cmp(&right.path));
        self.contents.type_files = self.contents.types.iter().map(|shared| shared.file).zip(0..).collect();
        contracts.sort_by(|left, right| (&left.id, &left.version).cmp(&(&right.id, &right.version)));
        for contract in contracts {
            match self.contents.events.last_mut() {
                Some(event) if event.id() == contract.id => event.versions.push(contract),
                _ => self.contents.events.push(Event { versions: vec![contract] }),
            }
        }
    }

    /// Adds the files that relative `$ref`s refer to, from anywhere in the tree.
    pub(super) fn with_referenced(&mut self, pending: Vec<Pending>) -> Vec<Pending> {
        let (mut beside, mut pending): (Vec<_>, Vec<_>) =
            pending.into_iter().partition(|pending| matches!(pending.role, Role::BesideContracts));
        let mut next = 0;
        while let Some(Pending { document, .. }) = pending.get(next) {
            next += 1;
            let mut named = Vec::new();
            references::collect(&document.root, &mut named);
            let paths: Vec<String> =
                named.iter().filter_map(|name| references::resolve(&document.path, name)).collect();
            for path in paths {
                match beside.iter().position(|waiting| waiting.document.path == path) {
                    Some(index) => pending.push(Pending { role: Role::Shared, ..beside.swap_remove(index) }),
                    None => pending.extend(self.schema(&path)),
                }
            }
        }
        for Pending { document, .. } in beside {
            let finding = Finding::warning("stray-file", "this file is no contract, and no `$ref` names it");
            let help = "a contract is events/<id>/<version>.yaml with an `id`, a `version` and a `payload`";
            self.report(document.root.place, finding.help(help));
        }
        pending
    }

    /// Reports the problems found in lowering, and returns the files that have errors.
    fn report_problems(&mut self, problems: Vec<Problem>, documents: &[Document]) -> HashSet<FileId> {
        let mut faulty_files = HashSet::new();
        for Problem { is_error, code, place, message, help, .. } in problems {
            if is_error {
                faulty_files.insert(place.file);
            }
            // A file that failed to parse is already reported, so references to it are not.
            if !self.broken.is_empty()
                && let Some(from) = documents.iter().find(|document| document.root.place.file == place.file)
                && let Some(named) = self.sources.typed(place).trim_matches(['"', '\'']).split('#').next()
                && references::resolve(&from.path, named).is_some_and(|path| self.broken.contains(&path))
            {
                continue;
            }
            let level = if is_error { Level::Error } else { Level::Warning };
            self.report(place, Finding { level, help, ..Finding::error(code, message) });
        }
        faulty_files
    }

    /// Links each finding in a contract's file to that contract, so that the contract's waivers can apply to it.
    fn attribute_findings(&mut self, contracts: &[Contract]) {
        if self.contents.findings.is_empty() {
            return;
        }
        let by_path: HashMap<&str, &Contract> = contracts.iter().map(|it| (self.sources.path(it.file()), it)).collect();
        for finding in &mut self.contents.findings {
            let contract = finding.location.as_ref().and_then(|location| by_path.get(location.path.as_str()));
            finding.contract = contract.map(|contract| (contract.id.clone(), contract.version.clone()));
        }
    }
}

fn example_faults(
    contract: &Contract,
    model: &Model,
    validator: &mut EventValidator<'_>,
    sources: &Sources,
) -> Vec<Finding> {
    let Some(written) = contract.outline.get("examples").filter(|_| contract.is_sound) else { return Vec::new() };
    let level = if contract.status == Status::Draft { Level::Warning } else { Level::Error };
    let mut findings = Vec::new();
    // Only draft 4 tells `1.0` from `1`, so only then is the source looked up.
    let spelling_matters = std::cell::LazyCell::new(|| {
        let is_plain =
            |it: &Constraint| matches!(it, Constraint::Type(types) if *types & Types::INTEGER == Types::PLAIN_INTEGER);
        model.reachable(contract.payload).into_iter().any(|id| model[id].constraints().any(is_plain))
    });
    let is_float = |typed: &str| typed.contains(['.', 'e', 'E']) && Decimal::parse(typed).is_some();
    let has_point = |number: &Located| *spelling_matters && is_float(sources.typed(number.place));
    for (index, rounded) in contract.examples.iter().enumerate() {
        let whole = written.child(&index.to_string()).unwrap_or(written);
        let example = Tape::of_tree(whole, &has_point);
        for fault in
            validator.faults(contract.payload, example.root(), Reading::Strict).into_iter().take(FAULTS_PER_EXAMPLE)
        {
            let message = format!("example {} of {contract} does not fit the payload", index + 1);
            let at = sources.locate(whole.pointer(&fault.pointer).unwrap_or(whole).place);
            let mut finding = Finding::error("invalid-example", message).at(at).label(fault.message);
            finding.notes.extend(sources.locate(fault.place).map(|at| match fault.rule {
                "range" => format!("the generated type comes from the schema at {at}"),
                rule => format!("`{rule}` stands at {at}"),
            }));
            let finding = Finding { level, ..finding };
            let passes_rounded = model.accepts(contract.payload, rounded, Reading::Strict);
            findings.push(if passes_rounded { finding.sparing_format_1() } else { finding });
        }
    }
    findings
}

fn reaches(model: &Model, schema: NodeId, files: &HashSet<FileId>) -> bool {
    !files.is_empty() && model.reachable(schema).iter().any(|id| files.contains(&model[*id].place.file))
}
