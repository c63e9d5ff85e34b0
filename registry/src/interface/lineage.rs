//! Follows each named type of a shared file through the minor versions of its major.
//!
//! What a type takes over depends only on earlier versions, so a new minor leaves every published interface as it is.

use std::collections::HashMap;

use evolvent_schema::changes::{Differ, Side};
use evolvent_schema::inclusion::Verdict;
use evolvent_schema::shape::{Identity, Parts};
use evolvent_schema::{NodeId, Types};

use super::model::{Body, Def, Interface};
use super::scope::Scope;
use crate::contents::Contents;
use crate::step::keeps_types;
use crate::{Policy, Settings, SharedType};

/// How the types of each shared file continue those of the previous minor. Empty where no type has two versions.
#[derive(Debug, Default)]
pub(crate) struct Lineage {
    heirs: HashMap<Identity, Heir>,
    successors: HashMap<Identity, Successor>,
}

/// A type that continues one of an earlier minor.
#[derive(Debug)]
pub(super) struct Heir {
    /// The type, with the names and the order that it takes over.
    pub def: Def,
    /// The type in the first minor that had it. Its role is empty if it depends on the place of use.
    pub first: Def,
}

/// The type of the next minor, where it holds all values of this one and keeps source code compiling.
#[derive(Debug)]
pub(super) struct Successor {
    pub parts: Parts,
    /// Whether the two minors have different schemas, apart from prose.
    pub differs: bool,
    key: Identity,
}

/// An identity with the JSON types that the value really has, which are the same inside a nullable and outside.
fn key(def: &Def) -> Identity {
    def.identity.with(def.rules.types, def.identity.tag())
}

/// A record that some other file uses as a variant of a tagged union is recorded without the tag.
fn find<'m, T>(map: &'m HashMap<Identity, T>, identity: &Identity, types: Types) -> Option<&'m T> {
    if map.is_empty() {
        return None;
    }
    map.get(&identity.with(types, identity.tag())).or_else(|| map.get(&identity.with(types, None)))
}

impl Lineage {
    /// `scope` itself has no lineage.
    pub fn of(contents: &Contents, scope: Scope<'_>) -> Lineage {
        let mut lineage = Lineage::default();
        for minors in contents.type_majors() {
            let mut priors: HashMap<Option<&str>, (&SharedType, NodeId, Interface)> = HashMap::new();
            for shared in minors {
                for (name, schema) in shared.entry_points() {
                    let prior = priors.remove(&name);
                    let interface = Interface::of_schema(prior.as_ref().map(|(.., prior)| prior), scope, schema);
                    let new = (shared, schema, interface);
                    if let Some(old) = &prior {
                        lineage.link(scope, &contents.settings, old, &new);
                    }
                    priors.insert(name, new);
                }
            }
        }
        lineage
    }

    fn link(
        &mut self,
        scope: Scope<'_>,
        settings: &Settings,
        (old_file, old_schema, old): &(&SharedType, NodeId, Interface),
        (new_file, new_schema, new): &(&SharedType, NodeId, Interface),
    ) {
        let model = scope.model;
        let is_in = |def: &Def, it: &SharedType| def.identity.nodes().iter().any(|&id| model[id].place.file == it.file);
        // The check proves this under the other policies.
        let accepts_old = || {
            !matches!(settings.policy, Policy::Forward | Policy::None)
                || matches!(
                    Differ::new(model).diff(Side::of(*old_schema), Side::of(*new_schema)).backward,
                    Verdict::Compatible
                )
        };
        let replaces = keeps_types(old, new, settings) && accepts_old();
        let differs = model.canonical_without_names(*old_schema) != model.canonical_without_names(*new_schema);
        for def in new.defs.iter().filter(|def| is_in(def, new_file)) {
            let Some((index, before)) = def.continues.map(|index| (index, &old.defs[index])) else { continue };
            if !is_in(before, old_file) || !before.is_same_kind(def) {
                continue;
            }
            let first = self.heirs.get(&key(before)).map(|heir| heir.first.clone()).unwrap_or_else(|| {
                let mut first = before.clone();
                let is_item = first.hint.parent == 0 && matches!(old.defs[0].body, Body::Newtype);
                if index == 0 || is_item || first.hint.own.is_some() {
                    first.hint.role.clear();
                }
                first
            });
            self.heirs.entry(key(def)).or_insert_with(|| Heir { def: def.clone(), first });
            if replaces {
                let successor = Successor { parts: def.parts.clone(), differs, key: key(def) };
                self.successors.entry(key(before)).or_insert(successor);
            }
        }
    }

    pub(super) fn heir(&self, def: &Def) -> Option<&Heir> {
        find(&self.heirs, &def.identity, def.rules.types)
    }

    /// The types that continue this one, up to the newest minor's.
    pub(super) fn successors(&self, identity: &Identity, types: Types) -> impl Iterator<Item = &Successor> {
        let next = |successor: &&Successor| self.successors.get(&successor.key);
        std::iter::successors(find(&self.successors, identity, types), next).take(self.successors.len())
    }

    /// Gives each untagged union's variants the keys and the order that they have in its type's earlier minors.
    pub(super) fn keep_variants(&self, interface: &mut Interface) {
        for def in interface.defs.iter_mut().filter(|def| matches!(def.body, Body::Union)) {
            let Some(Heir { def: kept, .. }) = self.heir(def) else { continue };
            let slots = kept.slots.iter().map(|kept| {
                let slot = def.slots.iter().find(|slot| slot.branch.is_some() && slot.branch == kept.branch)?;
                Some(super::Slot { key: kept.key.clone(), ..slot.clone() })
            });
            if let Some(slots) = slots.collect::<Option<Vec<_>>>().filter(|slots| slots.len() == def.slots.len()) {
                interface.has_inherited_order |=
                    slots.iter().zip(&def.slots).any(|(new, old)| new.branch != old.branch);
                def.slots = slots;
            }
        }
    }
}
