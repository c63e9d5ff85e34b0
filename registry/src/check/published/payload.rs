//! Edits that change a published version's payload, or the types that are generated from it.

use std::collections::{BTreeMap, HashMap};

use evolvent_schema::Place;
use evolvent_schema::changes::{Bump, Differ};

use super::Baseline;
use crate::check::impact::{listed, name_services};
use crate::lock::{Difference, Format, Published, definitions, differences, portable_definitions, type_digest};
use crate::{Comparison, Contract, Edition, Finding, SharedType};

/// How many differences one finding shows.
const SHOWN: usize = 5;

pub(super) const RUN_BUMP: &str = "run `evolvent bump` to turn the edit into a new version";

/// A published version whose interface is not the recorded one.
pub(super) struct Edit<'a> {
    pub contract: &'a Contract,
    pub published: &'a Published,
    /// Whether the schema's meaning changed, and not only the order or the names of its parts.
    pub changes_schema: bool,
    differences: Vec<Difference>,
}

impl Baseline<'_, '_> {
    pub(super) fn edit<'a>(&self, contract: &'a Contract, published: &'a Published) -> Option<Edit<'a>> {
        let (model, settings) = (self.registry.model(), self.registry.settings());
        let changes_schema = !published.has_payload_of(contract, model);
        let mut differences = match published.format() {
            Format::One => Vec::new(),
            Format::Two => {
                // A move to another edition is no edit, and hides none.
                let interface = self.registry.interface_in(published.edition, contract);
                let now = definitions(model, settings, contract, interface);
                differences(&published.definitions, &now, interface, self.registry.types(), changes_schema)
            }
        };
        if differences.is_empty() {
            differences = self.portable_differences(contract, published);
        }
        (changes_schema || !differences.is_empty()).then_some(Edit { contract, published, changes_schema, differences })
    }

    /// How the types of TypeScript and Python differ, as far as a listed one is recorded.
    fn portable_differences(&self, contract: &Contract, published: &Published) -> Vec<Difference> {
        let (model, settings) = (self.registry.model(), self.registry.settings());
        if !settings.portable_languages().any(|language| published.records(language)) {
            return Vec::new();
        }
        let interface = self.registry.interface_in(Edition::Portable, contract);
        let now = portable_definitions(model, settings, contract, interface);
        differences(&published.portable, &now, interface, self.registry.types(), false)
    }

    /// An edit to a shared type gets one finding, which lists the affected contracts.
    pub(super) fn report_edits(&self, edits: &[Edit<'_>], findings: &mut Vec<Finding>) {
        let mut is_edited = HashMap::new();
        let mut by_type: BTreeMap<&str, (&SharedType, Vec<&Edit<'_>>)> = BTreeMap::new();
        for edit in edits {
            let mut edited = self.registry.types_used_by(edit.contract.payload);
            edited.retain(|shared| *is_edited.entry(shared.file).or_insert_with(|| self.is_edited(shared)));
            for shared in &edited {
                by_type.entry(&shared.path).or_insert((shared, Vec::new())).1.push(edit);
            }
            if edited.is_empty() {
                findings.push(self.changed_contract(edit));
            }
        }
        findings.extend(by_type.values().map(|(shared, edits)| self.changed_type(shared, edits)));
    }

    fn is_edited(&self, shared: &SharedType) -> bool {
        let now = || type_digest(&self.registry.sources, shared, self.lock.format);
        self.lock.types.get(&shared.path).is_some_and(|digest| *digest != now())
    }

    fn changed_contract(&self, edit: &Edit<'_>) -> Finding {
        let contract = edit.contract;
        let what = if edit.changes_schema { "its payload has" } else { "the types made from it have" };
        let message = format!("{contract} is published {}, but {what} changed", self.source);
        let finding = self.pointing_at_change(message, edit, contract.place_of("/payload")).about(contract);
        let mut earlier = self.registry.up_to(contract).filter(|other| contract.inherits(other));
        let help = match earlier.find(|other| !edit.changes_schema && self.lock.get(other).is_none()) {
            Some(added) => format!("it takes over names and their order from {added}, which is new: match them there"),
            None => RUN_BUMP.to_owned(),
        };
        name_services(self.registry, contract, finding).help(help)
    }

    fn changed_type(&self, shared: &SharedType, edits: &[&Edit<'_>]) -> Finding {
        let contracts: Vec<&Contract> = edits.iter().map(|edit| edit.contract).collect();
        let message = format!("{} was edited, which changes versions that are published {}", shared.path, self.source);
        let mut finding = self.pointing_at_change(message, edits[0], self.registry.model[shared.schema].place);
        finding.notes.push(format!("it changes: {}", listed(&contracts)));
        let reaches_more = self.reach.users_of(shared.file).len() > contracts.len();
        finding.notes.extend(self.reach.note(shared.file).filter(|_| reaches_more));
        let affected = contracts.iter().map(|contract| name_services(self.registry, contract, Finding::default()));
        finding.services = affected.flat_map(|finding| finding.services).collect();
        finding.services.sort();
        finding.services.dedup();
        if !finding.services.is_empty() {
            finding.notes.push(format!("read or written by: {}", finding.services.join(", ")));
        }
        finding.help(format!("{RUN_BUMP}, and to move what uses the type"))
    }

    /// Shows what changed in the file of `whole`: with a counterexample if the old schema is at hand, and otherwise
    /// from the recorded interface.
    fn pointing_at_change(&self, message: String, edit: &Edit<'_>, whole: Place) -> Finding {
        let at = |place: Place| self.registry.locate(if place.file == whole.file { place } else { whole });
        let changes = self.old(&edit.contract.id, &edit.contract.version).map(|old| {
            let differ = &mut Differ::new(&self.registry.model);
            Comparison::of_schemas(differ, old.side(), edit.contract.side(), whole).changes
        });
        let weighty = changes.into_iter().flatten().filter(|change| change.bump > Bump::Patch).rev();
        if let Some(change) = weighty.max_by_key(|change| (change.place.file == whole.file, change.bump)) {
            let finding = change.to_finding(message, "published", "edited").at(at(change.place));
            return Finding { rule: "published-changed", ..finding };
        }
        let mut finding = Finding::error("published-changed", message).at(at(whole));
        let mut differences: Vec<&Difference> = edit.differences.iter().collect();
        differences.sort_by_key(|difference| difference.place.file != whole.file);
        let Some((first, others)) = differences.split_first() else {
            finding.label =
                self.earlier.is_none().then(|| "`evolvent check --against HEAD` shows an uncommitted edit".into());
            return finding;
        };
        finding.pointer = Some(first.pointer.clone());
        finding.notes.extend(others.iter().take(SHOWN - 1).map(|difference| difference.message.clone()));
        finding.notes.extend((differences.len() > SHOWN).then(|| format!("and {} more", differences.len() - SHOWN)));
        finding.at(at(first.place)).label(&first.message)
    }
}
