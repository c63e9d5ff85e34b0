//! `unevaluatedItems` and `unevaluatedProperties`.

use std::collections::HashSet;

use super::Evaluator;
use crate::{Constraint, Form, Instance, NodeId, Reading};

impl Evaluator<'_> {
    pub(super) fn unevaluated(&mut self, owner: NodeId, schema: NodeId, value: Instance<'_>, reading: Reading) -> bool {
        let evaluated = self.evaluated(owner, value, reading);
        match value.form() {
            Form::Object(_) => self.all(value.members().zip(evaluated), |this, (member, is_evaluated)| {
                is_evaluated || this.undeclared("unevaluatedProperties", schema, member, reading)
            }),
            Form::Array(_) => self.all(value.items().enumerate(), |this, (index, item)| {
                evaluated[index] || this.within(&index, |this| this.node(schema, item, reading))
            }),
            _ => true,
        }
    }

    /// For each member or item, whether it is evaluated by `owner` or by one of its in-place subschemas.
    fn evaluated(&mut self, owner: NodeId, value: Instance<'_>, reading: Reading) -> Vec<bool> {
        use Constraint as C;
        let length = if let Form::Array(count) | Form::Object(count) = value.form() { count } else { 0 };
        let mut marks = vec![false; length];
        let (mut pending, mut seen) = (vec![owner], HashSet::new());
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            for constraint in self.model[id].constraints() {
                match (constraint, value.form()) {
                    (C::UnevaluatedItems(_), Form::Array(_)) | (C::UnevaluatedProperties(_), Form::Object(_))
                        if id != owner =>
                    {
                        marks.fill(true)
                    }
                    (C::Items { prefix, rest }, Form::Array(_)) => {
                        let covered = if rest.is_some() { marks.len() } else { prefix.len().min(marks.len()) };
                        marks[..covered].fill(true);
                    }
                    (C::Contains { schema, evaluates: true, .. }, Form::Array(_)) => {
                        for (mark, item) in marks.iter_mut().zip(value.items()) {
                            *mark |= self.quietly(*schema, item, reading);
                        }
                    }
                    (C::Members(members), Form::Object(_)) => {
                        marks.iter_mut().zip(value.members()).for_each(|(mark, (name, _))| {
                            *mark |= members.additional.is_some()
                                || members.property(name).is_some()
                                || members.patterns.iter().any(|(pattern, _)| self.matches(pattern, name));
                        })
                    }
                    _ => pending.extend(self.applying(constraint, value, reading)),
                }
            }
        }
        marks
    }

    /// The schemas of an in-place applicator whose annotations count for `value`.
    fn applying(&mut self, constraint: &Constraint, value: Instance<'_>, reading: Reading) -> Vec<NodeId> {
        use Constraint as C;
        match constraint {
            C::Ref(_) | C::AllOf(_) => constraint.in_place(),
            C::AnyOf(branches) | C::OneOf(branches) => {
                branches.iter().copied().filter(|&branch| self.quietly(branch, value, reading)).collect()
            }
            C::DependentSchema { trigger, schema } if value.get(trigger).is_some() => vec![*schema],
            C::If { condition, then, .. } if self.quietly(*condition, value, Reading::Strict) => {
                [*condition].into_iter().chain(*then).collect()
            }
            C::If { otherwise, .. } => Vec::from_iter(*otherwise),
            _ => Vec::new(),
        }
    }
}
