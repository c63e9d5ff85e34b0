//! Records and maps.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::kind::{KeywordId, Kind, Member, Openness, Others, Parts, RecordShape};
use super::view::{View, is_unconstrained};
use crate::{Constraint, Members, NodeId, Reading};

/// A schema's `properties`, `patternProperties` and `additionalProperties`.
type Layout<'m> = (NodeId, &'m Members);

impl<'m> View<'m> {
    pub(super) fn object(&mut self) -> Kind<'m> {
        let mut layouts: Vec<Layout<'m>> = Vec::new();
        for (id, keyword) in self.keywords().collect::<Vec<_>>() {
            match &keyword.constraint {
                Constraint::Members(members) => layouts.push((id.0, members)),
                Constraint::Required(_) => {}
                _ => continue,
            }
            self.claimed.push(id);
        }
        let mut members = self.members(&layouts);
        let others = self.others(&layouts, &members);
        if others.openness == Openness::Ordinary {
            self.add_conditional_members(&mut members);
        }
        let (tag, outer_tags) = (self.parts.tag.clone(), self.parts.outer_tags.clone());
        let own = tag.iter().map(|tag| (tag, self.tag_values(tag)));
        for (tag, values) in Vec::from_iter(own.chain(outer_tags.iter().map(|(tag, it)| (tag, vec![it.clone()])))) {
            if let Some(index) = members.iter().position(|member| member.name == tag) {
                self.check_tag(&members.remove(index), &values);
            }
        }
        let dependencies = self.dependencies(&members);
        if members.is_empty() && tag.is_none() && others.openness == Openness::Open {
            return Kind::Map(others);
        }
        Kind::Record(RecordShape { members, others, tag, outer_tags, dependencies })
    }

    fn members(&mut self, layouts: &[Layout<'m>]) -> Vec<Member<'m>> {
        let mut members: Vec<Member<'m>> = Vec::new();
        let mut positions: HashMap<&str, usize> = HashMap::new();
        let mut declare = |members: &mut Vec<Member<'m>>, name: &'m str, place| {
            *positions.entry(name).or_insert_with(|| {
                members.push(Member { name, place, required: None, parts: Parts::all(Vec::new()) });
                members.len() - 1
            })
        };
        let mut declared_by: Vec<Vec<NodeId>> = Vec::new();
        for (owner, layout) in layouts {
            for property in &layout.properties {
                let index = declare(&mut members, &property.name, property.place);
                members[index].parts.nodes.push(property.schema);
                declared_by.resize(members.len(), Vec::new());
                declared_by[index].push(*owner);
            }
        }
        for (_, keyword) in self.keywords() {
            let Constraint::Required(names) = &keyword.constraint else { continue };
            for name in names {
                let index = declare(&mut members, &name.name, name.place);
                members[index].required.get_or_insert(name.place);
            }
        }
        declared_by.resize(members.len(), Vec::new());
        for (member, declared_by) in members.iter_mut().zip(declared_by) {
            for layout in layouts {
                self.apply_unnamed(member, layout, declared_by.contains(&layout.0));
            }
        }
        members
    }

    /// Writers of an ordinary object can only set fields. So a member that appears only in a dependency, a conditional
    /// or a branch needs a field too. The validator checks its value.
    fn add_conditional_members(&self, members: &mut Vec<Member<'m>>) {
        let mut pending: Vec<&Constraint> = self.keywords().map(|(_, keyword)| &keyword.constraint).collect();
        let (mut seen, mut named) = (HashSet::new(), Vec::new());
        pending.retain(|constraint| !matches!(constraint, Constraint::Members(_) | Constraint::Required(_)));
        while let Some(constraint) = pending.pop() {
            match constraint {
                Constraint::Members(layout) => {
                    named.extend(layout.properties.iter().map(|it| (it.name.as_str(), it.place)))
                }
                Constraint::Required(names) | Constraint::DependentRequired { names, .. } => {
                    named.extend(names.iter().map(|it| (it.name.as_str(), it.place)));
                }
                Constraint::Not(_) => {}
                _ => {
                    let unseen = constraint.in_place().into_iter().filter(|&node| seen.insert(node));
                    pending.extend(unseen.flat_map(|node| self.model[node].constraints()));
                }
            }
        }
        named.sort();
        for (name, place) in named {
            if members.iter().all(|member| member.name != name) {
                members.push(Member { name, place, required: None, parts: Parts::all(Vec::new()) });
            }
        }
    }

    /// Adds the `patternProperties` and `additionalProperties` schemas of `layout` that apply to a declared member.
    fn apply_unnamed(&mut self, member: &mut Member<'m>, &(owner, layout): &Layout<'m>, mut is_covered: bool) {
        for (pattern, schema) in &layout.patterns {
            match pattern.matches(member.name) {
                Some(true) => member.parts.nodes.push(*schema),
                Some(false) => continue,
                None => self.evaluated.push(owner),
            }
            is_covered = true;
        }
        match layout.additional.filter(|_| !is_covered) {
            // Only strict reading rejects the member, so it keeps its type.
            Some(additional) if self.model.is_false(additional) => self.evaluated.push(owner),
            Some(additional) => member.parts.nodes.push(additional),
            None => {}
        }
    }

    fn others(&mut self, layouts: &[Layout<'m>], members: &[Member<'m>]) -> Others<'m> {
        let model = self.model;
        let is_ordinary = layouts.iter().any(|(_, layout)| model.is_ordinary(layout));
        let openness = if is_ordinary { Openness::Ordinary } else { Openness::Open };
        let mut others = Others { openness, values: Parts::all(Vec::new()), names: Vec::new() };
        let (mut is_closed, mut owners) = (false, Vec::new());
        let mut rests: Vec<(NodeId, NodeId)> = self.unevaluated(members);
        for &(owner, layout) in layouts {
            let closes = layout.additional.is_some_and(|additional| model.is_false(additional));
            match layout.patterns.as_slice() {
                [] => rests.extend(layout.additional.map(|additional| (owner, additional))),
                [(pattern, schema)] if closes && others.names.is_empty() => {
                    others.names.push(pattern);
                    others.values.nodes.push(*schema);
                    owners.push(owner);
                }
                patterns => {
                    if closes && others.names.is_empty() {
                        others.names = patterns.iter().map(|(pattern, _)| pattern).collect();
                    }
                    others.openness = Openness::Open;
                    self.evaluated.push(owner);
                }
            }
        }
        for (owner, rest) in rests {
            if model.is_false(rest) {
                is_closed = true;
            } else if !is_unconstrained(model, &[rest]) {
                others.values.nodes.push(rest);
                owners.push(owner);
            }
        }
        // A member that the reader drops must still be validated against the other schemas.
        if is_closed || (!others.names.is_empty() && others.values.nodes.len() > 1) {
            self.evaluated.extend(&owners);
        }
        if is_closed {
            return Others { openness: Openness::Closed, values: Parts::all(Vec::new()), names: Vec::new() };
        }
        if !owners.is_empty() {
            others.openness = Openness::Open;
        }
        others
    }

    /// Claims each `unevaluatedProperties` that applies to exactly the undeclared members. Returns the schema that has
    /// the keyword, and the keyword's subschema.
    fn unevaluated(&mut self, members: &[Member<'m>]) -> Vec<(NodeId, NodeId)> {
        let mut found = Vec::new();
        for (id, keyword) in self.keywords().collect::<Vec<_>>() {
            if let Constraint::UnevaluatedProperties(schema) = keyword.constraint
                && let Some(names) = self.always_evaluated(id)
                && members.iter().all(|member| names.contains(&member.name))
            {
                self.claimed.push(id);
                found.push((id.0, schema));
            }
        }
        found
    }

    /// The members that count as evaluated for the keyword `at`, if that is the same fixed list for every value.
    fn always_evaluated(&self, at: KeywordId) -> Option<Vec<&'m str>> {
        let (mut names, mut pending) = (Vec::new(), self.model.conjuncts(at.0));
        while let Some(node) = pending.pop() {
            for (index, constraint) in self.model[node].constraints().enumerate() {
                match constraint {
                    Constraint::Members(layout) if layout.patterns.is_empty() && layout.additional.is_none() => {
                        names.extend(layout.properties.iter().map(|property| property.name.as_str()));
                    }
                    Constraint::AnyOf(_) | Constraint::OneOf(_) => {
                        let taken = self.taken((node, index)).filter(|taken| taken.alone)?;
                        pending.extend(self.model.conjuncts(taken.branch));
                    }
                    Constraint::UnevaluatedProperties(_) if (node, index) != at => return None,
                    Constraint::Members(_) | Constraint::If { .. } | Constraint::DependentSchema { .. } => return None,
                    _ => {}
                }
            }
        }
        Some(names)
    }

    /// Claims each `dependentRequired` that names only fields, and returns its pairs.
    fn dependencies(&mut self, members: &[Member<'m>]) -> Vec<(&'m str, &'m str)> {
        let is_field = |name: &str| members.iter().any(|member| member.name == name);
        let mut pairs = Vec::new();
        for (id, keyword) in self.keywords().collect::<Vec<_>>() {
            if let Constraint::DependentRequired { trigger, names } = &keyword.constraint
                && is_field(trigger)
                && names.iter().all(|name| is_field(&name.name))
            {
                self.claimed.push(id);
                pairs.extend(names.iter().map(|name| (&**trigger, name.name.as_str())));
            }
        }
        pairs
    }

    /// Selecting the variant normally validates the tag. If another keyword rejects a tag value, the validator is
    /// needed.
    fn check_tag(&mut self, tag: &Member<'m>, values: &[String]) {
        let accepted = |value: &String| {
            let value = Value::from(value.as_str());
            tag.parts.nodes.iter().all(|&node| self.model.accepts(node, &value, Reading::Strict))
        };
        if !values.iter().all(accepted) {
            self.evaluated.extend(&self.parts.nodes);
        }
    }
}
