//! Finds the branches of an untagged `oneOf` whose values no reader takes for another branch's, however tolerant.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::shape::{Kind, Openness, Parts, Variant};
use crate::{Model, Types, normal_text};

/// What tells one branch's objects from those of the others.
struct Outline<'m> {
    members: BTreeMap<&'m str, Mark>,
    /// Whether its writers keep to `members`.
    writes_only_declared: bool,
}

/// What a branch asks of one member.
struct Mark {
    is_required: bool,
    types: Types,
    /// The only values that it may have, if they are listed.
    values: Option<BTreeSet<String>>,
}

/// For each pair of an old variant and its successor, whether an old reader takes all of the successor's values for
/// that variant. It does if each other branch requires a member that they lack, or rules out one that they have.
pub(super) fn told_apart(model: &Model, pairs: &[(&Variant, &Variant)]) -> Vec<bool> {
    let Some(old) = pairs.iter().map(|(old, _)| Outline::of(model, old)).collect::<Option<Vec<_>>>() else {
        return vec![false; pairs.len()];
    };
    let tags = tags(&old);
    let is_apart = |index: usize, new: &Outline<'_>| {
        let own = &old[index];
        let mut others = old.iter().enumerate().filter(|(other, _)| *other != index);
        tags.iter().any(|tag| new.known_values(own, tag).is_some())
            || others.all(|(_, other)| new.is_refused_by(other, own))
    };
    let outlines = pairs.iter().map(|(_, new)| Outline::of(model, new));
    outlines.enumerate().map(|(index, new)| new.is_some_and(|new| is_apart(index, &new))).collect()
}

/// Whether each variant, in both versions, requires a member that no other variant's writers write. Then only its own
/// branch accepts a value, in any reading.
pub(super) fn have_own_members(model: &Model, variants: &[[Variant; 2]]) -> bool {
    let outline = |(index, variant)| Some((index / 2, Outline::of(model, variant)?));
    let outlines: Option<Vec<_>> = variants.iter().flatten().enumerate().map(outline).collect();
    let Some(outlines) = outlines else { return false };
    let mut writers: HashMap<&str, BTreeSet<usize>> = HashMap::new();
    for (index, outline) in &outlines {
        outline.members.keys().for_each(|name| _ = writers.entry(name).or_default().insert(*index));
    }
    outlines.iter().all(|(_, outline)| {
        outline.writes_only_declared
            && outline.members.iter().any(|(name, mark)| mark.is_required && writers[name].len() == 1)
    })
}

/// The members for which every branch lists values of its own. With one, the branches need not be compared in pairs.
fn tags<'m>(outlines: &[Outline<'m>]) -> Vec<&'m str> {
    let is_tag = |name: &&str| {
        let mut owners = HashMap::new();
        outlines.iter().enumerate().all(|(index, outline)| {
            let values = outline.members.get(name).and_then(|mark| mark.values.as_ref());
            values.is_some_and(|values| values.iter().all(|value| owners.insert(value, index).is_none()))
        })
    };
    outlines.iter().take(1).flat_map(|first| first.members.keys().copied()).filter(is_tag).collect()
}

impl<'m> Outline<'m> {
    fn of(model: &'m Model, variant: &Variant) -> Option<Outline<'m>> {
        let Kind::Record(record) = model.shape(&variant.parts).kind else { return None };
        // A reader picks a branch by that branch's own keywords, not by those around the union.
        let own = model.shape(&Parts::of(variant.branch?).within(variant.types));
        let Kind::Record(own) = own.kind else { return None };
        let unmarked = || Mark { is_required: false, types: Types::ANY, values: None };
        let mut members: BTreeMap<_, _> = record.members.iter().map(|member| (member.name, unmarked())).collect();
        for member in &own.members {
            let shape = model.shape(&member.parts);
            let values = match &shape.kind {
                Kind::Enum(values) => Some(values.iter().map(|known| normal_text(known.value)).collect()),
                _ => None,
            };
            let is_required = member.required.is_some();
            members.insert(member.name, Mark { is_required, types: shape.types, values });
        }
        Some(Outline { members, writes_only_declared: record.others.openness != Openness::Open })
    }

    /// The values of a required member, if the branch's earlier version `own` lists them all. A value that it does not
    /// list contradicts that branch as much as any other.
    fn known_values(&self, own: &Outline<'_>, name: &str) -> Option<&BTreeSet<String>> {
        let (mark, known) = (self.members.get(name)?, own.members.get(name)?.values.as_ref()?);
        mark.values.as_ref().filter(|values| mark.is_required && values.is_subset(known))
    }

    fn is_refused_by(&self, reader: &Outline<'_>, own: &Outline<'_>) -> bool {
        reader.members.iter().any(|(name, asked)| match self.members.get(name) {
            None => asked.is_required && self.writes_only_declared,
            Some(written) => {
                let is_contradicted = |values: &BTreeSet<String>| {
                    self.known_values(own, name).is_some_and(|written| written.is_disjoint(values))
                };
                (written.is_required && !written.types.intersects(asked.types))
                    || asked.values.as_ref().is_some_and(is_contradicted)
            }
        })
    }
}
