//! `unevaluatedItems` and `unevaluatedProperties`.

use std::collections::HashSet;

use serde_json::Value;

use super::Evaluator;
use crate::{Constraint, NodeId, Reading};

impl Evaluator<'_> {
    pub(super) fn unevaluated(&mut self, owner: NodeId, schema: NodeId, value: &Value, reading: Reading) -> bool {
        let evaluated = self.evaluated(owner, value, reading);
        match value {
            Value::Object(object) => self.all(object.iter().zip(evaluated), |this, (member, is_evaluated)| {
                is_evaluated || this.undeclared("unevaluatedProperties", schema, member, reading)
            }),
            Value::Array(items) => self.all(items.iter().enumerate(), |this, (index, item)| {
                evaluated[index] || this.within(&index, |this| this.node(schema, item, reading))
            }),
            _ => true,
        }
    }

    /// For each member or item, whether it is evaluated by `owner` or by one of its in-place subschemas.
    fn evaluated(&mut self, owner: NodeId, value: &Value, reading: Reading) -> Vec<bool> {
        use Constraint as C;
        let length = value.as_array().map(Vec::len).or(value.as_object().map(|object| object.len()));
        let mut marks = vec![false; length.unwrap_or(0)];
        let (mut pending, mut seen) = (vec![owner], HashSet::new());
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            for constraint in self.model[id].constraints() {
                match (constraint, value) {
                    (C::UnevaluatedItems(_), Value::Array(_)) | (C::UnevaluatedProperties(_), Value::Object(_))
                        if id != owner =>
                    {
                        marks.fill(true)
                    }
                    (C::Items { prefix, rest }, Value::Array(_)) => {
                        let covered = if rest.is_some() { marks.len() } else { prefix.len().min(marks.len()) };
                        marks[..covered].fill(true);
                    }
                    (C::Contains { schema, evaluates: true, .. }, Value::Array(items)) => {
                        for (mark, item) in marks.iter_mut().zip(items) {
                            *mark |= self.quietly(*schema, item, reading);
                        }
                    }
                    (C::Members(members), Value::Object(object)) => {
                        marks.iter_mut().zip(object.keys()).for_each(|(mark, name)| {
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
    fn applying(&mut self, constraint: &Constraint, value: &Value, reading: Reading) -> Vec<NodeId> {
        use Constraint as C;
        match constraint {
            C::Ref(_) | C::AllOf(_) => constraint.in_place(),
            C::AnyOf(branches) | C::OneOf(branches) => {
                branches.iter().copied().filter(|&branch| self.quietly(branch, value, reading)).collect()
            }
            C::DependentSchema { trigger, schema } if value.get(&**trigger).is_some() => vec![*schema],
            C::If { condition, then, .. } if self.quietly(*condition, value, Reading::Strict) => {
                [*condition].into_iter().chain(*then).collect()
            }
            C::If { otherwise, .. } => Vec::from_iter(*otherwise),
            _ => Vec::new(),
        }
    }
}
