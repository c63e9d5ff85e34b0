//! Compares a registry with the one at a commit, and lists what is new.

use std::collections::{BTreeSet, HashMap};

use evolvent_schema::changes::{Bump, Side};
use evolvent_schema::inclusion::Verdict;
use evolvent_schema::{FileId, NodeId};
use semver::Version;

use super::{Difference, Item, Kind, News};
use crate::check::Reach;
use crate::contents::Contents;
use crate::findings::on_one_line;
use crate::{
    Comparison, Contract, Event, Finding, History, Registry, Rollout, Service, SharedType, Status, Step, Usage,
};

struct Gatherer<'r> {
    registry: &'r Registry,
    earlier: &'r Contents,
    history: History<'r>,
    reach: Reach<'r>,
    /// Whether every schema loaded on both sides. A shared type has no such flag of its own.
    are_types_sound: bool,
}

impl News {
    pub(crate) fn gather(registry: &Registry, reference: &str, earlier: &Contents) -> News {
        let is_fault = |it: &Finding| it.stops_comparing() && it.rule != crate::lock::UNMERGED;
        let are_types_sound = !registry.contents.findings.iter().chain(&earlier.findings).any(is_fault);
        let (history, reach) = (registry.history(), Reach::new(registry));
        let mut gatherer = Gatherer { registry, earlier, history, reach, are_types_sound };
        let mut items = gatherer.types();
        items.extend(registry.contracts().flat_map(|contract| gatherer.contract(contract)));
        let is_gone = |old: &&Contract| {
            find(&registry.contents, old).is_none() && !registry.contents.incomplete.contains(&old.id)
        };
        let gone = earlier.events.iter().flat_map(Event::versions).filter(is_gone);
        items.extend(gone.map(|old| gatherer.about(Kind::Deleted, old, &[old])));
        News { since: reference.to_owned(), items }
    }
}

fn find<'c>(contents: &'c Contents, contract: &Contract) -> Option<&'c Contract> {
    contents.event(&contract.id)?.version(&contract.version)
}

impl<'r> Gatherer<'r> {
    fn contract(&mut self, new: &'r Contract) -> Vec<Item> {
        let Some(old) = find(self.earlier, new) else { return vec![self.added(new)] };
        let mut items = Vec::new();
        if old.standing() != new.standing() {
            items.push(self.about(Kind::Status(old.standing()), new, &[new]));
        }
        if old.is_sound && new.is_sound && self.is_edited(old.file(), new.file()) {
            let mut changes = self.changes(old.payload, new.payload);
            changes.extend(new_channels(old, new));
            // The item about a status has the sunset already.
            let is_news = !changes.is_empty() || (items.is_empty() && sunset(old) != sunset(new));
            items.extend(is_news.then(|| Item { changes, ..self.about(Kind::Edited, new, &[new]) }));
        }
        items
    }

    fn added(&mut self, new: &'r Contract) -> Item {
        let earlier = || self.registry.up_to(new).skip(1);
        let is_start =
            |old: &&Contract| !old.is_yanked() && (old.status != Status::Draft || new.status == Status::Draft);
        let Some(old) = earlier().find(is_start).or_else(|| earlier().next()) else {
            return self.about(Kind::First, new, &[new]);
        };
        let mut item = self.about(Kind::After(old.version.clone()), new, &[old, new]);
        if old.is_sound && new.is_sound {
            let step = self.history.step(old, new);
            if step.comparison.failure.is_none() {
                (item.changes, item.rollout) = (differences(&step.comparison), Some(rollout(&step)));
            }
            item.changes.extend(new_channels(old, new));
        }
        item
    }

    /// An item about `contract`, with the services that use any version in the majors of `affected`.
    fn about(&self, kind: Kind, contract: &Contract, affected: &[&Contract]) -> Item {
        let reason = contract.yanked.clone().or_else(|| contract.deprecation.as_ref().map(|it| it.text()));
        Item {
            status: Some(contract.standing()),
            reason: reason.as_deref().map(on_one_line),
            ..self.item(kind, &contract.id, &contract.version, &contract.path, affected)
        }
    }

    fn types(&mut self) -> Vec<Item> {
        let by_name = |types: &'r [SharedType]| -> HashMap<(&str, &Version), &SharedType> {
            types.iter().map(|shared| ((shared.name(), &shared.version), shared)).collect()
        };
        let (before, now) = (by_name(&self.earlier.types), by_name(self.registry.types()));
        let mut items = Vec::new();
        for new in self.registry.types() {
            let (kind, old) = match before.get(&(new.name(), &new.version)) {
                Some(old) if self.is_edited(old.file, new.file) => (Kind::Edited, Some(*old)),
                Some(_) => continue,
                None => {
                    let versions = self.registry.types().iter().filter(|it| it.name() == new.name());
                    let old = versions.filter(|it| it.version < new.version).max_by_key(|it| &it.version);
                    (old.map_or(Kind::First, |old| Kind::After(old.version.clone())), old)
                }
            };
            let changes = old.filter(|_| self.are_types_sound).map(|old| self.changes(old.schema, new.schema));
            if kind != Kind::Edited || changes.as_ref().is_none_or(|changes| !changes.is_empty()) {
                items.push(Item { changes: changes.unwrap_or_default(), ..self.about_type(kind, new) });
            }
        }
        let gone = self.earlier.types.iter().filter(|old| !now.contains_key(&(old.name(), &old.version)));
        items.extend(gone.filter(|_| self.are_types_sound).map(|old| self.about_type(Kind::Deleted, old)));
        items
    }

    fn about_type(&self, kind: Kind, shared: &SharedType) -> Item {
        let users = self.reach.users_of(shared.file);
        let used_by = users.iter().map(ToString::to_string).collect();
        Item { is_type: true, used_by, ..self.item(kind, shared.name(), &shared.version, &shared.path, users) }
    }

    fn item(&self, kind: Kind, name: &str, version: &Version, file: &str, affected: &[&Contract]) -> Item {
        let services = |side: for<'a> fn(&'a Registry, &str) -> Vec<(&'a Service, &'a Usage)>| {
            let mut ids = BTreeSet::new();
            for contract in affected {
                let users = side(self.registry, &contract.id).into_iter();
                let users = users.filter(|(_, usage)| self.registry.uses_major_of(usage, contract));
                ids.extend(users.map(|(service, _)| service.id.clone()));
            }
            Vec::from_iter(ids)
        };
        Item {
            kind,
            is_type: false,
            name: name.to_owned(),
            version: version.clone(),
            file: file.to_owned(),
            status: None,
            reason: None,
            changes: Vec::new(),
            used_by: Vec::new(),
            producers: services(Registry::producers),
            consumers: services(Registry::consumers),
            rollout: None,
        }
    }

    fn is_edited(&self, old: FileId, new: FileId) -> bool {
        self.registry.text(old) != self.registry.text(new)
    }

    fn changes(&mut self, old: NodeId, new: NodeId) -> Vec<Difference> {
        let whole = self.registry.model()[new].place;
        differences(&Comparison::of_schemas(self.history.differ(), Side::of(old), Side::of(new), whole))
    }
}

fn sunset(contract: &Contract) -> Option<&str> {
    contract.deprecation.as_ref()?.sunset.as_deref()
}

/// The channels that only `new` has. They need no new version, so no step lists them.
fn new_channels(old: &Contract, new: &Contract) -> Vec<Difference> {
    let added = new.channels.iter().filter(|name| !old.channels.contains(name)).map(|name| Difference {
        rule: "channel-added",
        path: String::new(),
        bump: Bump::Patch.to_string(),
        message: format!("the channel `{name}` is new"),
    });
    added.collect()
}

/// The changes, gravest first.
fn differences(comparison: &Comparison) -> Vec<Difference> {
    let mut changes: Vec<_> = comparison.changes.iter().filter(|_| comparison.failure.is_none()).collect();
    changes.sort_by_key(|change| std::cmp::Reverse(change.bump));
    let differences = changes.into_iter().map(|change| Difference {
        rule: change.rule,
        path: change.path.clone(),
        bump: change.bump.to_string(),
        message: change.message.clone(),
    });
    differences.collect()
}

fn rollout(Step { old, new, declared_bump, comparison, .. }: &Step<'_>) -> (Option<Rollout>, String) {
    if *declared_bump == Bump::Major {
        let (old, new) = (old.major(), new.major());
        let advice = format!("consumers must be able to read {new} before producers stop writing {old}");
        return (Some(Rollout::ConsumersFirst), advice);
    }
    let otherwise = match comparison.required_bump {
        Bump::Major => "no order of deployment is known to be safe",
        _ if matches!(comparison.backward, Verdict::Compatible) => "either side may deploy first",
        _ => "either side may deploy first, if consumers read tolerantly, as generated code does",
    };
    (comparison.rollout(), comparison.advice().unwrap_or_else(|| otherwise.to_owned()))
}
