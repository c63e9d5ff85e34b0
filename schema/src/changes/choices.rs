//! Changes to enums and unions.

use std::collections::{HashMap, HashSet};

use super::apart::told_apart;
use super::rules;
use super::variants::Untagged;
use super::walk::Direction::{self, Backward, Forward};
use super::walk::{Pair, Position, Walk};
use crate::shape::{Case, EnumValue, Tagged, Variant};
use crate::{Choice, Constraint, NodeId, Place, excerpt, normal_text};

/// How many values a message lists.
const LISTED: usize = 5;

impl<'m> Walk<'_, 'm> {
    pub(super) fn compare_enums(&mut self, pair: &Pair<'m>, old: &[EnumValue<'m>], new: &[EnumValue<'m>]) -> bool {
        let is_of_strings = |values: &[EnumValue<'m>]| values.iter().all(|known| known.value.is_string());
        if is_of_strings(old) != is_of_strings(new) {
            self.retyped(pair);
            return false;
        }
        let choices = |values: &[EnumValue<'m>]| {
            values.iter().map(|known| Choice { value: known.value.clone(), place: known.place }).collect()
        };
        if old.iter().map(|known| known.value).ne(new.iter().map(|known| known.value)) {
            self.compare_values(pair, &pair.at, [choices(old), choices(new)], "value");
        }
        true
    }

    pub(super) fn compare_cases(&mut self, pair: &Pair<'m>, old: &Tagged, new: &Tagged) {
        let branch = |case: &Case| case.parts.nodes().last().copied();
        let tags = |tagged: &Tagged| {
            let place = |case: &Case| branch(case).map_or(pair.place, |branch| self.model[branch].place);
            let tags = tagged.cases.iter().flat_map(|case| case.values.iter().map(move |tag| (tag, case)));
            tags.map(|(tag, case)| Choice { value: tag.as_str().into(), place: place(case) }).collect()
        };
        self.compare_values(pair, &pair.at.member(&new.tag), [tags(old), tags(new)], "variant");
        let by_tag: HashMap<&String, &Case> =
            new.cases.iter().flat_map(|case| case.values.iter().map(move |tag| (tag, case))).collect();
        for before in &old.cases {
            for now in before.values.iter().filter_map(|tag| by_tag.get(tag)) {
                self.visit(pair.at.taking([branch(before), branch(now)]), [&before.parts, &now.parts], pair.place);
            }
        }
    }

    /// Compares the values of an enum or of a union's tag. `holder` is the position of the enum or the tag.
    fn compare_values(&mut self, pair: &Pair<'m>, holder: &Position, [old, new]: [Vec<Choice>; 2], noun: &str) {
        let is_variant = holder.path != pair.at.path;
        for direction in [Backward, Forward] {
            let (writer, reader) = direction.roles([&old, &new]);
            let known: HashSet<String> = reader.iter().map(|choice| normal_text(&choice.value)).collect();
            let unknown: Vec<&Choice> =
                writer.iter().filter(|choice| !known.contains(&normal_text(&choice.value))).collect();
            let Some(first) = unknown.first() else { continue };
            let listed = list(unknown.iter().map(|choice| &choice.value));
            let values = format!("the {noun}{} {listed}", if unknown.len() == 1 { "" } else { "s" });
            let (rule, place, message, help) = match direction {
                Direction::Backward => (
                    if is_variant { rules::VARIANT_REMOVED } else { rules::ENUM_VALUE_REMOVED },
                    self.enum_place(pair).unwrap_or(pair.place),
                    format!("{} lost {values}", pair.at.name()),
                    format!("keep {listed}"),
                ),
                Direction::Forward => (
                    if is_variant { rules::VARIANT_ADDED } else { rules::ENUM_VALUE_ADDED },
                    first.place,
                    format!("{} gained {values}", pair.at.name()),
                    format!("leave {listed} out"),
                ),
            };
            let witness = self.witness(direction, holder, &Constraint::Enum(reader.clone()));
            self.report(rule, &pair.at, place, message, help).shown_by(direction, witness);
        }
    }

    fn enum_place(&self, pair: &Pair<'m>) -> Option<Place> {
        let mut keywords = pair.new.nodes.iter().flat_map(|&node| &self.model[node].keywords);
        let lists = |constraint: &Constraint| {
            matches!(constraint, Constraint::Enum(_) | Constraint::OneOf(_) | Constraint::AnyOf(_))
        };
        keywords.find(|keyword| lists(&keyword.constraint)).map(|keyword| keyword.place)
    }

    pub(super) fn compare_variants(&mut self, pair: &Pair<'m>, old: &[Variant], new: &[Variant]) -> bool {
        let Some(pairs) = self.match_variants(old, new) else {
            self.retyped(pair);
            return false;
        };
        let variants = pairs.iter().map(|&(old, new)| [old.clone(), new.clone()]).collect();
        self.untagged.push(Untagged { at: pair.at.clone(), place: pair.place, variants });
        let is_one_of =
            old.first().and_then(|it| it.branch).is_some_and(|it| self.is_one_of_branch(&pair.old.nodes, it));
        let is_apart = if is_one_of { told_apart(self.model, &pairs) } else { vec![true; pairs.len()] };
        for ((old, new), is_apart) in pairs.into_iter().zip(is_apart) {
            let mut at = pair.at.taking([old.branch, new.branch]);
            at.is_in_untagged_one_of |= is_one_of;
            at.is_in_ambiguous_branch |= !is_apart;
            self.visit(at, [&old.parts, &new.parts], pair.place);
        }
        true
    }

    /// Each old variant with the new one that continues it.
    fn match_variants<'v>(&self, old: &'v [Variant], new: &'v [Variant]) -> Option<Vec<(&'v Variant, &'v Variant)>> {
        let branches = |variants: &[Variant]| variants.iter().map(|it| it.branch).collect::<Option<Vec<_>>>();
        let successors = match (branches(old), branches(new)) {
            (Some(old), Some(new)) => self.model.match_branches(&old, &new)?,
            (None, None) if old.iter().map(|it| &it.key).eq(new.iter().map(|it| &it.key)) => (0..old.len()).collect(),
            _ => return None,
        };
        Some(old.iter().zip(successors).map(|(old, successor)| (old, &new[successor])).collect())
    }

    fn is_one_of_branch(&self, nodes: &[NodeId], branch: NodeId) -> bool {
        let mut constraints = nodes.iter().flat_map(|&node| self.model[node].constraints());
        constraints.any(|constraint| matches!(constraint, Constraint::OneOf(branches) if branches.contains(&branch)))
    }
}

fn list<'a>(values: impl ExactSizeIterator<Item = &'a crate::Literal>) -> String {
    let more = values.len().saturating_sub(LISTED);
    let listed = values.take(LISTED).map(excerpt).collect::<Vec<_>>().join(", ");
    if more == 0 { listed } else { format!("{listed} and {more} more") }
}
