//! Enums and unions.

use std::collections::HashSet;

use super::kind::{Branches, Case, EnumValue, KeywordId, Kind, Openness, Parts, Tagged, Taken, Variant};
use super::view::{CLASSES, View, is_unconstrained};
use crate::value::distinct;
use crate::{Constraint, Discriminator, NodeId, Types, normal_text};

/// How deeply untagged unions may nest. Deeper ones are left to the validator, because their variants would multiply.
const MAX_NESTING: usize = 2;
/// How many tagged unions may stand around another, for the same reason.
const MAX_OUTER_TAGS: usize = 3;

/// A `oneOf` or `anyOf` whose branch is still to be chosen.
struct Fork<'m> {
    at: KeywordId,
    is_exclusive: bool,
    branches: &'m [NodeId],
    /// The branches that accept one of the value's possible types.
    live: Vec<NodeId>,
}

impl<'m> View<'m> {
    fn forks(&self) -> Vec<Fork<'m>> {
        let fork = |at, is_exclusive, branches: &'m [NodeId]| {
            let is_live = |branch: &NodeId| self.model.types(*branch).intersects(self.parts.types);
            Fork { at, is_exclusive, branches, live: branches.iter().copied().filter(is_live).collect() }
        };
        let forks = self.keywords().filter_map(|(at, keyword)| match &keyword.constraint {
            Constraint::OneOf(branches) => Some(fork(at, true, branches)),
            Constraint::AnyOf(branches) => Some(fork(at, false, branches)),
            _ => None,
        });
        forks.collect()
    }

    fn discriminator(&self, fork: &Fork<'m>) -> Option<Discriminator> {
        let found = self.model.discriminator(fork.branches).filter(|_| self.parts.types == Types::OBJECT)?;
        (found.is_required || self.required_names().contains(&found.tag.as_str())).then_some(found)
    }

    fn taking(&self, at: KeywordId, branch: NodeId, alone: bool) -> Parts {
        let mut parts = self.parts.clone();
        parts.nodes.push(branch);
        let is_bare = !alone && self.branches == Branches::Kept && self.keywords().all(|(id, _)| id == at);
        parts.taken.push(Taken { at, branch, alone, is_bare });
        parts
    }

    /// Merges in each branch that is the only one possible for the value's types.
    pub(super) fn take_forced_branches(&mut self) {
        while let Some((at, branch)) = self.forks().iter().find_map(|fork| Some((fork.at, self.forced(fork)?))) {
            self.parts = self.taking(at, branch, true);
            self.include(branch);
        }
    }

    fn forced(&self, fork: &Fork<'m>) -> Option<NodeId> {
        let types = self.parts.types;
        let takes_all = |branch: &NodeId| {
            let view = View::new(self.model, &Parts { types, ..Parts::of(*branch) });
            view.parts.types == types && view.keywords().next().is_none()
        };
        match fork.live.as_slice() {
            [only] => Some(*only),
            _ if fork.is_exclusive || types.intersects(Types::OBJECT | Types::ARRAY) => None,
            live => live.iter().copied().find(takes_all),
        }
    }

    pub(super) fn lists_values(&self) -> bool {
        self.keywords().any(|(_, keyword)| matches!(keyword.constraint, Constraint::Enum(_)))
    }

    /// An enum of the values that every `enum` keyword allows. A union of enums counts as one `enum`.
    pub(super) fn enumeration(&mut self) -> Option<Kind<'m>> {
        let mut lists = self.enum_lists();
        for fork in self.forks() {
            let Some((values, is_exact)) = self.merged_enums(&fork) else { continue };
            lists.push((fork.at, values));
            if !is_exact {
                self.evaluated.push(fork.at.0);
            }
        }
        self.claimed.extend(lists.iter().map(|(id, _)| *id));
        let values = common_values(lists)?;
        Some(if values.is_empty() { Kind::Never } else { Kind::Enum(values) })
    }

    fn enum_lists(&self) -> Vec<(KeywordId, Vec<EnumValue<'m>>)> {
        let lists = self.keywords().filter_map(|(id, keyword)| {
            let Constraint::Enum(choices) = &keyword.constraint else { return None };
            let fitting = choices.iter().filter(|choice| written_types(&choice.value).intersects(self.parts.types));
            Some((
                id,
                fitting.map(|choice| EnumValue { value: &choice.value, place: choice.place, branch: None }).collect(),
            ))
        });
        lists.collect()
    }

    /// The values of a union of enums, and whether that list is exactly equivalent to the union.
    fn merged_enums(&self, fork: &Fork<'m>) -> Option<(Vec<EnumValue<'m>>, bool)> {
        let (mut merged, mut is_exact) = (Vec::<EnumValue<'m>>::new(), true);
        let mut seen = HashSet::new();
        for &branch in &fork.live {
            let view = View::new(self.model, &Parts { types: self.parts.types, ..Parts::of(branch) });
            let values = common_values(view.enum_lists())?;
            is_exact &= view.keywords().all(|(_, keyword)| matches!(keyword.constraint, Constraint::Enum(_)));
            let branch = (values.len() == 1).then_some(branch);
            for value in values {
                is_exact &= !fork.is_exclusive || seen.insert(normal_text(value.value));
                merged.push(EnumValue { branch, ..value });
            }
        }
        Some((merged, is_exact))
    }

    /// The kind for a value that may have any type. It is raw JSON, except for arrays and objects that have a schema.
    pub(super) fn untyped(&mut self) -> Kind<'m> {
        let is_laid_out = |variant: &Variant| match self.model.shape(&variant.parts).kind {
            Kind::List(items) => !is_unconstrained(self.model, &items.nodes),
            Kind::Map(others) => !is_unconstrained(self.model, &others.values.nodes),
            _ => true,
        };
        let containers = CLASSES.into_iter().filter(|(_, class)| class.intersects(Types::ARRAY | Types::OBJECT));
        let mut variants: Vec<Variant> = containers.map(|class| self.variant(class)).filter(is_laid_out).collect();
        if variants.is_empty() {
            return Kind::Any;
        }
        let mut other = self.variant(("other", variants.iter().fold(Types::ANY, |rest, taken| rest & !taken.types)));
        other.parts.raw = true;
        variants.push(other);
        Kind::Union(variants)
    }

    pub(super) fn union_by_type(&self) -> Kind<'m> {
        let classes = CLASSES.into_iter().filter(|(_, class)| class.intersects(self.parts.types));
        Kind::Union(classes.map(|class| self.variant(class)).collect())
    }

    fn variant(&self, (name, class): (&str, Types)) -> Variant {
        let parts = self.narrowed(class);
        let key = if class == Types::NUMBER && Types::INTEGER.contains(parts.types) { "integer" } else { name };
        Variant { key: key.to_owned(), types: parts.types, branch: None, parts }
    }

    /// A union of objects or of arrays. `None` if the branches only add constraints to one common structure.
    pub(super) fn union_by_branch(&mut self) -> Option<Kind<'m>> {
        let forks = self.forks();
        if let Some((fork, found)) = forks.iter().find_map(|fork| Some((fork, self.discriminator(fork)?))) {
            return Some(Kind::Tagged(self.tagged(fork, found, Vec::new())));
        }
        if self.parts.taken.iter().filter(|taken| !taken.alone && !taken.is_bare).count() >= MAX_NESTING {
            return None;
        }
        let fork = forks.iter().find(|fork| fork.live.iter().any(|&branch| self.adds_layout(branch)))?;
        if fork.is_exclusive {
            self.evaluated.push(fork.at.0);
        }
        Some(Kind::Union(self.branch_variants(fork)))
    }

    /// The tagged union inside the branch of another that this variant takes. The branch must have one tag value, since
    /// the inner variants have no place to keep it.
    pub(super) fn inner_union(&self) -> Option<Kind<'m>> {
        let Parts { nodes, tag, outer_tags, .. } = &self.parts;
        (self.branches == Branches::Kept && outer_tags.len() < MAX_OUTER_TAGS).then_some(())?;
        let (branch, tag) = (*nodes.last()?, tag.as_ref()?);
        let [value] = self.model.tag_values(branch, tag)?[..] else { return None };
        let outer_tags = [outer_tags, &[(tag.clone(), value.to_owned())][..]].concat();
        let inside = self.model.conjuncts(branch);
        self.forks().iter().filter(|fork| inside.contains(&fork.at.0)).find_map(|fork| {
            let found = self.discriminator(fork).filter(|found| outer_tags.iter().all(|(tag, _)| *tag != found.tag))?;
            Some(Kind::Tagged(self.tagged(fork, found, outer_tags.clone())))
        })
    }

    fn tagged(&self, fork: &Fork<'m>, found: Discriminator, outer_tags: Vec<(String, String)>) -> Tagged {
        let Discriminator { tag, values, .. } = found;
        let branches = fork.branches.iter().zip(values).filter(|(_, values)| !values.is_empty());
        let cases = branches.map(|(&branch, values)| Case {
            values,
            parts: Parts {
                tag: Some(tag.clone()),
                outer_tags: outer_tags.clone(),
                ..self.taking(fork.at, branch, true)
            },
        });
        let mut common: Vec<NodeId> = self.keywords().filter(|(id, _)| *id != fork.at).map(|(id, _)| id.0).collect();
        common.dedup();
        Tagged { cases: cases.collect(), tag, outer_tags, common }
    }

    /// The values of `tag` in the branch that this variant takes.
    pub(super) fn tag_values(&self, tag: &str) -> Vec<String> {
        let values = self.parts.taken.last().and_then(|taken| self.model.tag_values(taken.branch, tag));
        values.into_iter().flatten().map(str::to_owned).collect()
    }

    /// Whether `branch` gives a type to a member or an item that would otherwise have none.
    fn adds_layout(&self, branch: NodeId) -> bool {
        let is_declared = |name: &str| {
            self.keywords().any(|(_, keyword)| match &keyword.constraint {
                Constraint::Members(members) => members.property(name).is_some(),
                _ => false,
            })
        };
        let has_items = || self.keywords().any(|(_, keyword)| matches!(keyword.constraint, Constraint::Items { .. }));
        let mut view = View::new(self.model, &Parts { types: self.parts.types, ..Parts::of(branch) });
        if self.parts.types == Types::ARRAY {
            return !has_items()
                && view.keywords().any(|(_, found)| matches!(found.constraint, Constraint::Items { .. }));
        }
        let has_members = self.keywords().any(|(_, keyword)| matches!(keyword.constraint, Constraint::Members(_)));
        if !has_members && !view.forks().is_empty() {
            return true;
        }
        match view.object() {
            Kind::Record(record) => {
                let is_new = |member: &super::Member<'_>| !member.parts.nodes.is_empty() && !is_declared(member.name);
                record.members.iter().any(is_new) || (!has_members && record.others.openness == Openness::Closed)
            }
            Kind::Map(others) => !has_members && !is_unconstrained(self.model, &others.values.nodes),
            _ => false,
        }
    }

    /// The variants, sorted independently of the file's order. Those with the most required members come first.
    fn branch_variants(&self, fork: &Fork<'m>) -> Vec<Variant> {
        let required = |branch| View::new(self.model, &Parts::of(branch)).required_names();
        let mut branches: Vec<_> = fork.live.iter().map(|&branch| (required(branch), branch)).collect();
        let mut all_names: Vec<_> = branches.iter().map(|(names, _)| names).collect();
        all_names.sort();
        let has_ties = all_names.windows(2).any(|pair| pair[0] == pair[1]);
        branches.sort_by_cached_key(|(names, branch)| {
            (std::cmp::Reverse(names.len()), names.clone(), has_ties.then(|| self.model.canonical_format_1(*branch)))
        });
        let mut rank = 0;
        let variants = branches.iter().enumerate().map(|(index, (names, branch))| {
            rank = if index > 0 && branches[index - 1].0 == *names { rank + 1 } else { 0 };
            let key = if rank == 0 { names.join(" ") } else { format!("{} {}", names.join(" "), rank + 1) };
            Variant { key, types: self.parts.types, branch: Some(*branch), parts: self.taking(fork.at, *branch, false) }
        });
        variants.collect()
    }

    pub(super) fn required_names(&self) -> Vec<&'m str> {
        let mut names = Vec::new();
        for (_, keyword) in self.keywords() {
            if let Constraint::Required(required) = &keyword.constraint {
                names.extend(required.iter().map(|name| name.name.as_str()));
            }
        }
        distinct(names)
    }
}

/// The types that an equal value can have: `1` can also be written `1.0`.
fn written_types(value: &crate::Literal) -> Types {
    let types = Types::of(value);
    if types.intersects(Types::INTEGER) { Types::INTEGER } else { types }
}

/// The values that all lists have, each once, in the order of the first.
fn common_values(lists: Vec<(KeywordId, Vec<EnumValue<'_>>)>) -> Option<Vec<EnumValue<'_>>> {
    let mut lists = lists.into_iter().map(|(_, values)| values);
    let mut common = lists.next()?;
    let mut seen = HashSet::new();
    common.retain(|value| seen.insert(normal_text(value.value)));
    for list in lists {
        let listed: HashSet<String> = list.iter().map(|other| normal_text(other.value)).collect();
        common.retain(|value| listed.contains(&normal_text(value.value)));
    }
    Some(common)
}
