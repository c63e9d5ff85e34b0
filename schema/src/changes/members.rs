//! Changes to an object's members.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde_json::Value;

use super::keywords::is_same_check;
use super::renames::Renames;
use super::walk::Direction::{self, Backward, Forward};
use super::walk::{Pair, Position, Walk};
use super::{Change, rules};
use crate::inclusion::PathStep;
use crate::shape::{Member, Openness, Others, Parts, RecordShape, Shape};
use crate::{Constraint, Name, Place};

impl<'m> Walk<'_, 'm> {
    pub(super) fn compare_records(&mut self, pair: &Pair<'m>, old: &RecordShape<'m>, new: &RecordShape<'m>) {
        let mut unmatched: HashMap<&str, &Member<'m>> =
            old.members.iter().map(|member| (member.name, member)).collect();
        let mut added = Vec::new();
        for member in &new.members {
            match unmatched.remove(member.name) {
                Some(before) => self.member_kept(&pair.at, before, member),
                None => added.push(member),
            }
        }
        let removed: Vec<_> = old.members.iter().filter(|member| unmatched.contains_key(member.name)).collect();
        let Renames { likely, former } = self.renames(&removed, &added);
        let path = |index: usize| pair.at.member(removed[index].name).path;
        for (index, member) in removed.iter().enumerate() {
            let change = match likely.iter().find(|(old, _)| *old == index) {
                Some(&(_, successor)) => self.member_renamed(pair, &new.others, member, added[successor]),
                None => self.member_removed(pair, &new.others, member),
            };
            let was_renamed = former.iter().any(|(old, _)| *old == index);
            let rule = if was_renamed { rules::MEMBER_RENAMED } else { rules::MEMBER_REMOVED };
            change.formerly = (rule != change.rule).then(|| (rule, path(index)));
        }
        for index in (0..added.len()).filter(|index| likely.iter().all(|(_, new)| new != index)) {
            let change = self.member_added(pair, old, added[index]);
            if let Some(&(removed, _)) = former.iter().find(|(_, new)| *new == index) {
                change.formerly = Some((rules::MEMBER_RENAMED, path(removed)));
            }
        }
        self.compare_conditional_members(pair, old, new);
        self.compare_others(pair, &old.others, &new.others);
    }

    fn member_kept(&mut self, object: &Position, old: &Member<'m>, new: &Member<'m>) {
        if old.required.is_some() == new.required.is_some() && self.is_same_leaf(&old.parts, &new.parts) {
            return;
        }
        let at = object.member(new.name);
        match (old.required, new.required) {
            (None, Some(place)) => _ = self.required_added(object, new.name, place),
            (Some(_), None) => {
                let witness = self.lacking(Forward, object, old);
                let (message, help) =
                    (format!("{} is no longer required", at.name()), format!("keep `{}` required", new.name));
                self.report(rules::REQUIRED_REMOVED, &at, new.place, message, help).shown_by(Forward, witness);
            }
            _ => {}
        }
        self.visit(at, [&old.parts, &new.parts], new.place);
    }

    /// A fast path: most members are unchanged scalars, and computing their shapes would take most of the time.
    fn is_same_leaf(&self, old: &Parts, new: &Parts) -> bool {
        let (&[old], &[new]) = (old.nodes(), new.nodes()) else { return false };
        let (old, new) = (&self.model[old], &self.model[new]);
        old.notes() == new.notes()
            && old.keywords.len() == new.keywords.len()
            && old.constraints().zip(new.constraints()).all(|(old, new)| is_same_check(old, new))
    }

    fn required_added(&mut self, object: &Position, name: &str, place: Place) -> &mut Change {
        let (at, witness) = (object.member(name), self.witness(Backward, object, &required(name)));
        let (message, help) = (format!("{} is now required", at.name()), format!("make `{name}` optional"));
        self.report(rules::REQUIRED_ADDED, &at, place, message, help).shown_by(Backward, witness)
    }

    fn member_added(&mut self, pair: &Pair<'m>, old: &RecordShape<'m>, member: &Member<'m>) -> &mut Change {
        let object = &pair.at;
        if let Some(place) = member.required {
            return self.required_added(object, member.name, place);
        }
        let at = object.member(member.name);
        let (backward, forward) =
            (self.refused_by(Backward, &at, &member.parts), self.undeclared(Forward, &at, &old.others));
        if backward.is_none() {
            self.compare_with_entries(&at, &old.others, member);
        }
        let has_patterns = |constraint: &Constraint| matches!(constraint, Constraint::Members(members) if !members.patterns.is_empty());
        let is_free = old.others.openness == Openness::Open
            && old.others.values.nodes().is_empty()
            && !pair.old.nodes.iter().flat_map(|&node| self.model[node].constraints()).any(has_patterns);
        let (rule, help) = match (&backward, is_free) {
            (None, _) => (rules::MEMBER_ADDED, format!("leave `{}` out", member.name)),
            (Some(_), true) => (
                rules::OPEN_OBJECT_MEMBER_ADDED,
                "if `additionalProperties: true` only asks readers for tolerance, set `open_objects: ordinary` in evolvent.yaml".into(),
            ),
            (Some(_), false) => (rules::MAP_KEY_DECLARED, "let it take every value that an older writer may put there".into()),
        };
        let message = match backward {
            None => format!("the optional member {} is new", at.name()),
            Some(_) => format!("{} is new, but older writers may already use that name", at.name()),
        };
        self.report(rule, &at, member.place, message, help).shown_by(Backward, backward).shown_by(Forward, forward)
    }

    fn member_removed(&mut self, pair: &Pair<'m>, others: &Others<'m>, member: &Member<'m>) -> &mut Change {
        let at = pair.at.member(member.name);
        let (backward, forward) = (self.undeclared(Backward, &at, others), self.lacking(Forward, &pair.at, member));
        let (message, help) =
            (format!("{} was removed", at.name()), format!("keep `{}` and mark it `deprecated: true`", member.name));
        self.report(rules::MEMBER_REMOVED, &at, pair.place, message, help)
            .shown_by(Backward, backward)
            .shown_by(Forward, forward)
    }

    fn member_renamed(
        &mut self,
        pair: &Pair<'m>,
        others: &Others<'m>,
        old: &Member<'m>,
        new: &Member<'m>,
    ) -> &mut Change {
        let at = pair.at.member(old.name);
        let backward = self.lacking(Backward, &pair.at, new).or_else(|| self.undeclared(Backward, &at, others));
        let forward = self.lacking(Forward, &pair.at, old);
        let message = format!("{} was removed, and likely renamed to `{}`", at.name(), new.name);
        let help = format!("keep `{}`, and add `{}` beside it as an optional member", old.name, new.name);
        self.report(rules::MEMBER_RENAMED, &at, new.place, message, help)
            .shown_by(Backward, backward)
            .shown_by(Forward, forward)
    }

    /// A counterexample that lacks a member which the reader requires.
    fn lacking(&mut self, direction: Direction, object: &Position, member: &Member<'m>) -> Option<Value> {
        member.required.and_then(|_| self.witness(direction, object, &required(member.name)))
    }

    /// A counterexample with a member that the reader does not declare and rejects.
    fn undeclared(&mut self, direction: Direction, at: &Position, others: &Others<'m>) -> Option<Value> {
        match others.openness {
            Openness::Closed => self.witness(direction, at, &Constraint::Never),
            Openness::Open => self.refused_by(direction, at, &others.values),
            Openness::Ordinary => None,
        }
    }

    pub(super) fn compare_others(&mut self, Pair { at, place, .. }: &Pair<'m>, old: &Others<'m>, new: &Others<'m>) {
        let other = at.step("*", PathStep::OtherMember);
        let rank = |others: &Others<'m>| {
            [Openness::Closed, Openness::Ordinary, Openness::Open].iter().position(|known| *known == others.openness)
        };
        if rank(old) == rank(new) {
            if !(old.values.nodes().is_empty() && new.values.nodes().is_empty()) {
                self.visit(other, [&old.values, &new.values], *place);
            }
            return;
        }
        let (backward, forward) = (self.undeclared(Backward, &other, new), self.undeclared(Forward, &other, old));
        let (rule, does) = match (new.openness, rank(new) < rank(old)) {
            (Openness::Closed, _) => (rules::OBJECT_CLOSED, "no longer allows"),
            (Openness::Ordinary, true) => (rules::OBJECT_CLOSED, "no longer lets writers add"),
            (Openness::Ordinary, false) => (rules::OBJECT_OPENED, "now allows"),
            (Openness::Open, _) => (rules::OBJECT_OPENED, "now lets writers add"),
        };
        let message = format!("{} {does} undeclared members", at.name());
        self.report(rule, at, *place, message, "keep `additionalProperties` as it was")
            .shown_by(Backward, backward)
            .shown_by(Forward, forward);
    }

    /// Compares the members that only a branch declares. They have no field, but writers may write them.
    fn compare_conditional_members(&mut self, pair: &Pair<'m>, old: &RecordShape<'m>, new: &RecordShape<'m>) {
        let (before, now) = (self.conditional_members(&pair.old), self.conditional_members(&pair.new));
        let is_field = |name: &str| {
            [old, new].iter().any(|record| {
                record.tag.as_deref() == Some(name) || record.members.iter().any(|member| member.name == name)
            })
        };
        for (name, place) in now.iter().filter(|(name, _)| !before.contains_key(*name) && !is_field(name)) {
            let at = pair.at.member(name);
            let message = format!("the member {} is new in a branch", at.name());
            self.report(rules::MEMBER_ADDED, &at, *place, message, format!("leave `{name}` out"));
        }
        for name in before.keys().filter(|name| !now.contains_key(*name) && !is_field(name)) {
            let at = pair.at.member(name);
            let message = format!("{} was removed from a branch", at.name());
            self.report(rules::MEMBER_REMOVED, &at, pair.place, message, format!("keep `{name}`"));
        }
    }

    /// The members that the shape's branches declare, each with the position of one declaration.
    fn conditional_members(&self, shape: &Shape<'m>) -> BTreeMap<&'m str, Place> {
        let (mut found, mut seen) = (BTreeMap::new(), HashSet::new());
        let mut pending: Vec<&Constraint> =
            self.leftover_keywords(shape).into_iter().map(|keyword| &keyword.constraint).collect();
        while let Some(constraint) = pending.pop() {
            let applied = match constraint {
                Constraint::Members(members) => {
                    found.extend(members.properties.iter().map(|property| (property.name.as_str(), property.place)));
                    continue;
                }
                Constraint::Not(_) => continue,
                Constraint::If { then, otherwise, .. } => then.iter().chain(otherwise).copied().collect(),
                other => other.in_place(),
            };
            pending.extend(
                applied.into_iter().filter(|&node| seen.insert(node)).flat_map(|node| self.model[node].constraints()),
            );
        }
        found
    }
}

fn required(name: &str) -> Constraint {
    Constraint::Required(vec![Name { name: name.to_owned(), place: Place::default() }])
}
