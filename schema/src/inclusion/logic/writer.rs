//! The writer's rule: in an ordinary object, a writer writes only declared members.
//!
//! Which members are declared depends on the branches that apply. So each schema gets a *guide*, a term made of marks,
//! and the search collects the marks of the branches that it takes.

use super::{Atom, Logic, Mark, Mode, Term};
use crate::value::distinct;
use crate::{Constraint, Members, NodeId};

impl Logic<'_> {
    /// The term for the values that a writer may write. The schema must already be translated.
    pub(super) fn written(&mut self, id: NodeId) -> Term {
        match (self.term(id, Mode::Strict), self.term(id, Mode::Guide)) {
            (strict, Term::TRUE) => strict,
            (strict, guide) => self.terms.atom(Atom::Written { strict, guide }),
        }
    }

    /// The guide of a schema: its marks and those of its subschemas. `not` and the condition of an `if` add none.
    pub(super) fn guide(&mut self, id: NodeId) -> Term {
        let model = self.model;
        let (mut parts, mut declared) = (Vec::new(), Vec::<&str>::new());
        for constraint in model[id].constraints() {
            parts.extend(self.mark(constraint).map(|mark| self.terms.atom(Atom::Mark(mark))));
            match constraint {
                Constraint::Members(members) => {
                    declared.extend(members.properties.iter().map(|property| property.name.as_str()));
                    self.members(members, Mode::Guide, &mut parts);
                }
                Constraint::Required(names) => declared.extend(names.iter().map(|name| name.name.as_str())),
                Constraint::DependentRequired { trigger, names } => {
                    declared.push(trigger);
                    declared.extend(names.iter().map(|name| name.name.as_str()));
                }
                Constraint::DependentSchema { trigger, schema } => {
                    declared.push(trigger);
                    let present = self.present(trigger);
                    parts.push(self.conditional_guide(present, Some(*schema), None));
                }
                Constraint::Items { prefix, rest } => self.items(prefix, *rest, Mode::Guide, &mut parts),
                Constraint::Contains { schema, min, .. } => {
                    let item = self.inner(*schema, Mode::Guide);
                    parts.extend((item != Term::TRUE).then(|| self.terms.atom(Atom::CountAtLeast(*min, item))));
                }
                Constraint::UnevaluatedProperties(schema) => {
                    parts.push(self.unevaluated_members(id, *schema, Mode::Guide))
                }
                Constraint::UnevaluatedItems(schema) => parts.push(self.unevaluated_items(id, *schema, Mode::Guide)),
                Constraint::Ref(schema) => parts.push(self.term(*schema, Mode::Guide)),
                Constraint::AllOf(schemas) => {
                    parts.extend(schemas.iter().map(|&schema| self.term(schema, Mode::Guide)))
                }
                Constraint::AnyOf(branches) => self.union_guide(branches, false, &mut parts),
                Constraint::OneOf(branches) => self.union_guide(branches, true, &mut parts),
                Constraint::If { condition, then, otherwise } => {
                    parts.push(self.conditional_guide(self.term(*condition, Mode::Strict), *then, *otherwise));
                }
                _ => {}
            }
        }
        if !declared.is_empty() {
            let names = distinct(declared.into_iter().map(|name| self.terms.symbol(name)).collect());
            parts.push(self.terms.atom(Atom::Mark(Mark::Declares(names.into()))));
        }
        self.terms.all(parts)
    }

    fn mark(&self, constraint: &Constraint) -> Option<Mark> {
        match constraint {
            Constraint::Members(members) if self.model.is_ordinary(members) => Some(Mark::Ordinary),
            Constraint::Members(members) if self.keeps_to_properties(members) => None,
            Constraint::Members(_) | Constraint::UnevaluatedProperties(_) => Some(Mark::Open),
            Constraint::MinProperties(1..) => Some(Mark::Crowded),
            Constraint::Enum(choices) => choices
                .iter()
                .any(|choice| choice.value.is_object() || choice.value.is_array())
                .then_some(Mark::Demanding),
            Constraint::Not(_)
            | Constraint::OneOf(_)
            | Constraint::If { .. }
            | Constraint::UniqueItems
            | Constraint::Contains { .. } => Some(Mark::Demanding),
            _ => None,
        }
    }

    /// Whether only declared members are valid anyway, so that the rule has nothing to add.
    fn keeps_to_properties(&self, members: &Members) -> bool {
        members.patterns.is_empty() && members.additional.is_some_and(|id| self.model.is_false(id))
    }

    /// The writer picks a branch. In an `anyOf` it may add the members of others that the value satisfies.
    fn union_guide(&mut self, branches: &[NodeId], exclusive: bool, parts: &mut Vec<Term>) {
        let guided = |logic: &Self, branch: NodeId| logic.term(branch, Mode::Guide) != Term::TRUE;
        if !branches.iter().any(|&branch| guided(self, branch)) {
            return;
        }
        let written: Vec<Term> = branches.iter().map(|&branch| self.written(branch)).collect();
        if !exclusive && !self.model.discriminator(branches).is_some_and(|found| found.is_required) {
            for (&branch, &term) in branches.iter().zip(&written) {
                parts.extend(guided(self, branch).then(|| self.terms.atom(Atom::Perhaps(term))));
            }
        }
        parts.push(self.terms.any(written));
    }

    fn conditional_guide(&mut self, condition: Term, then: Option<NodeId>, otherwise: Option<NodeId>) -> Term {
        if then.iter().chain(&otherwise).all(|&branch| self.term(branch, Mode::Guide) == Term::TRUE) {
            return Term::TRUE;
        }
        let cases = [(condition, then), (!condition, otherwise)].map(|(condition, branch)| {
            let written = branch.map_or(Term::TRUE, |branch| self.written(branch));
            self.terms.all([condition, written])
        });
        self.terms.any(cases)
    }
}
