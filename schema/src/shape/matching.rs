//! Decides which branch of an untagged union continues which branch of an earlier version.
//!
//! The answer depends neither on the order of the file nor on prose, since both are free to edit.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use super::kind::Parts;
use super::view::View;
use crate::inclusion::{Checker, Verdict};
use crate::spelling::spell;
use crate::{Constraint, Data, Model, NodeId, Origin, Reading, normal_text, pointer};

/// How many subschemas of a branch are looked at, the shallowest first.
const MAX_SCHEMAS: usize = 256;
/// A trait that more branches than this have says too little to be worth comparing them all.
const MAX_HOLDERS: usize = 64;

/// One branch, with its index in the caller's list.
struct Branch {
    index: usize,
    node: NodeId,
    meaning: String,
}

/// What a branch says, as one text for each fact.
#[derive(Default)]
struct Traits {
    /// Its members and listed values, none of which a minor takes away.
    lasting: BTreeSet<String>,
    /// Its other keywords, and the names of its definitions.
    other: BTreeSet<String>,
}

impl Model {
    /// For each of the `old` branches, the index of the one in `new` that continues it. `None` unless the branches pair
    /// up with the same required members.
    pub fn match_branches(&self, old: &[NodeId], new: &[NodeId]) -> Option<Vec<usize>> {
        let mut groups: BTreeMap<_, [Vec<(usize, NodeId)>; 2]> = BTreeMap::new();
        for (side, branches) in [old, new].into_iter().enumerate() {
            for (index, &node) in branches.iter().enumerate() {
                groups.entry(self.required_members(node)).or_default()[side].push((index, node));
            }
        }
        let mut successors = vec![0; old.len()];
        for [old, new] in groups.into_values() {
            (old.len() == new.len()).then_some(())?;
            if let ([(old, _)], [(new, _)]) = (&old[..], &new[..]) {
                successors[*old] = *new;
                continue;
            }
            let [old, new] = [old, new].map(|branches| self.sorted(branches));
            for (before, now) in old.iter().zip(self.match_group(&old, &new)) {
                successors[before.index] = new[now].index;
            }
        }
        Some(successors)
    }

    /// The members that a branch requires, sorted. They decide its place among the variants, but for ties.
    pub(crate) fn required_members(&self, branch: NodeId) -> Vec<&str> {
        View::new(self, &Parts::of(branch)).required_names()
    }

    fn sorted(&self, branches: Vec<(usize, NodeId)>) -> Vec<Branch> {
        let described = branches.into_iter().map(|(index, node)| Branch { index, node, meaning: self.canonical(node) });
        let mut branches: Vec<Branch> = described.collect();
        branches.sort_by(|one, other| one.meaning.cmp(&other.meaning));
        branches
    }

    /// Matches sorted branches that have the same required members.
    fn match_group(&self, old: &[Branch], new: &[Branch]) -> Vec<usize> {
        // Version 0.1.0 paired them in this order. Wherever that passed, its generated names rest on those pairs.
        let mut checker = Checker::new(self);
        let mut widens = |old: &Branch, new: &Branch| {
            self.traits(old.node).lasting.is_subset(&self.traits(new.node).lasting)
                && !matches!(checker.includes(old.node, new.node, Reading::Strict, &[]), Verdict::Breaking(_))
        };
        if old.iter().zip(new).all(|(old, new)| old.meaning == new.meaning || widens(old, new)) {
            return (0..old.len()).collect();
        }
        let mut unchanged: HashMap<&str, Vec<usize>> = HashMap::new();
        new.iter().enumerate().rev().for_each(|(index, it)| unchanged.entry(&it.meaning).or_default().push(index));
        let mut successors: Vec<Option<usize>> =
            old.iter().map(|branch| unchanged.get_mut(branch.meaning.as_str())?.pop()).collect();
        let mut free: BTreeSet<usize> = unchanged.into_values().flatten().collect();
        let changed = (0..old.len()).filter(|&index| successors[index].is_none());
        let old_traits = changed.map(|index| (index, self.traits(old[index].node))).collect();
        let new_traits = free.iter().map(|&index| (index, self.traits(new[index].node))).collect();
        for (before, now) in likeliest_first(&old_traits, &new_traits) {
            if successors[before].is_none() && free.remove(&now) {
                successors[before] = Some(now);
            }
        }
        successors.into_iter().filter_map(|successor| successor.or_else(|| free.pop_first())).collect()
    }

    fn traits(&self, branch: NodeId) -> Traits {
        let (mut traits, mut pending) = (Traits::default(), VecDeque::from([(String::new(), branch)]));
        for _ in 0..MAX_SCHEMAS {
            let Some((path, schema)) = pending.pop_front() else { break };
            let mut children = Vec::new();
            for node in self.conjuncts(schema) {
                if let Origin::Definition(name) | Origin::Document(name) = &self[node].origin {
                    traits.other.insert(format!("{path} is {name}"));
                }
                self[node].constraints().for_each(|constraint| traits.add(&path, constraint, &mut children));
            }
            children.sort();
            pending.extend(children);
        }
        traits
    }
}

impl Traits {
    fn add(&mut self, path: &str, constraint: &Constraint, children: &mut Vec<(String, NodeId)>) {
        match constraint {
            Constraint::Members(members) => {
                for property in &members.properties {
                    self.lasting.insert(pointer::join(path, &property.name));
                    children.push((pointer::join(path, &property.name), property.schema));
                }
                children.extend(members.additional.map(|schema| (format!("{path}/*"), schema)));
            }
            Constraint::Items { .. } => {
                children.extend(constraint.children().into_iter().map(|schema| (format!("{path}/*"), schema)));
            }
            Constraint::Enum(choices) => {
                self.lasting.extend(choices.iter().map(|choice| format!("{path} = {}", normal_text(&choice.value))));
            }
            _ => {
                let keywords = spell(constraint, &mut |_| Data::Null.into());
                self.other.extend(keywords.into_iter().map(|(keyword, value)| format!("{path} {keyword} {value}")));
            }
        }
    }

    fn all(&self) -> impl Iterator<Item = &str> {
        self.lasting.iter().chain(&self.other).map(String::as_str)
    }
}

/// The pairs that have something in common. Those that lose nothing come first, then those that share the rarest traits.
fn likeliest_first(old: &BTreeMap<usize, Traits>, new: &BTreeMap<usize, Traits>) -> Vec<(usize, usize)> {
    let mut holders: HashMap<&str, Vec<usize>> = HashMap::new();
    for (index, traits) in new {
        traits.all().for_each(|text| holders.entry(text).or_default().push(*index));
    }
    let mut scores: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    for (before, traits) in old {
        for holders in traits.all().filter_map(|text| holders.get(text)).filter(|it| it.len() <= MAX_HOLDERS) {
            holders.iter().for_each(|now| *scores.entry((*before, *now)).or_default() += MAX_HOLDERS / holders.len());
        }
    }
    let mut pairs: Vec<_> = scores.into_iter().collect();
    pairs.sort_by_cached_key(|((before, now), score)| {
        let (before, now) = (&old[before].lasting, &new[now].lasting);
        (!before.is_subset(now), Reverse(*score), Reverse(before.len()))
    });
    pairs.into_iter().map(|(pair, _)| pair).collect()
}
