//! `x-sensitive`: which values of an event must never be shown.
//!
//! A mark counts wherever its schema may apply, whether or not the value matches the branch or the condition that
//! leads to it. An invalid value matches nothing, and is the one that an error would quote.

mod hide;
mod table;

use std::collections::{BTreeSet, HashMap, HashSet};

pub use hide::{REDACTED, Row, Step, hide};
pub use table::Secrets;

use crate::{Constraint, Model, NodeId, Notes};

pub(crate) const KEYWORD: &str = "x-sensitive";

impl Notes {
    /// Whether the schema has `x-sensitive: true`.
    pub fn is_sensitive(&self) -> bool {
        self.other.iter().any(|(key, value)| key == KEYWORD && *value == true)
    }
}

/// Every schema that may apply to one value.
pub type Applying = BTreeSet<NodeId>;

/// Finds the sensitive values under some schemas.
pub struct Sensitivity<'m> {
    model: &'m Model,
    /// The schemas that are marked, or that reach one that is.
    holders: HashSet<NodeId>,
}

impl<'m> Sensitivity<'m> {
    /// `None` if nothing that `roots` reach is sensitive.
    pub fn of(model: &'m Model, roots: impl IntoIterator<Item = NodeId>) -> Option<Sensitivity<'m>> {
        if !model.has_sensitive {
            return None;
        }
        let (mut pending, mut seen) = (Vec::from_iter(roots), HashSet::new());
        let mut parents: HashMap<NodeId, Vec<NodeId>> = HashMap::new();
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                for child in model[node].constraints().flat_map(Constraint::children) {
                    parents.entry(child).or_default().push(node);
                    pending.push(child);
                }
            }
        }
        pending.extend(seen.into_iter().filter(|&node| model[node].notes().is_sensitive()));
        let mut holders = HashSet::new();
        while let Some(node) = pending.pop() {
            if holders.insert(node) {
                pending.extend(parents.remove(&node).unwrap_or_default());
            }
        }
        (!holders.is_empty()).then_some(Sensitivity { model, holders })
    }

    /// `schemas`, and all that they may apply to the same value. Of a union with a branch in `chosen`, only that counts.
    pub fn applying(&self, schemas: impl IntoIterator<Item = NodeId>, chosen: &[NodeId]) -> Applying {
        let (mut pending, mut found) = (Vec::from_iter(schemas), Applying::new());
        while let Some(node) = pending.pop() {
            if found.insert(node) {
                for constraint in self.model[node].constraints() {
                    let mut next = constraint.in_place();
                    let is_union = matches!(constraint, Constraint::AnyOf(_) | Constraint::OneOf(_));
                    if is_union && next.iter().any(|branch| chosen.contains(branch)) {
                        next.retain(|branch| chosen.contains(branch));
                    }
                    pending.extend(next);
                }
            }
        }
        found
    }

    /// Whether the value as a whole is sensitive.
    pub fn is_marked(&self, value: &Applying) -> bool {
        value.iter().any(|&node| self.model[node].notes().is_sensitive())
    }

    /// Whether the schema makes a value sensitive whichever branch it takes.
    pub fn always_marks(&self, schema: NodeId) -> bool {
        self.is_marked(&self.model.conjuncts(schema).into_iter().collect())
    }

    /// Whether the value is sensitive, or has anything sensitive in it.
    pub fn holds_any(&self, value: &Applying) -> bool {
        value.iter().any(|node| self.holders.contains(node))
    }

    /// Whether `value` makes something sensitive that `other` may not.
    pub fn adds_to(&self, value: &Applying, other: &Applying) -> bool {
        value.difference(other).any(|&node| {
            self.model[node].notes().is_sensitive() || self.parts(node).any(|part| self.holders.contains(&part))
        })
    }

    /// Whether the names of the value's undeclared members are sensitive.
    pub fn hides_names(&self, value: &Applying) -> bool {
        self.constraints(value).any(|it| matches!(it, Constraint::PropertyNames(names) if self.holders.contains(names)))
    }

    /// The schemas of all of the value's items, members and names together.
    pub fn inside(&self, value: &Applying) -> Applying {
        self.applying(value.iter().flat_map(|&node| self.parts(node)), &[])
    }

    /// The schemas of the member or item at `step`. `None` stands for any that no schema lists.
    pub fn at(&self, value: &Applying, step: Option<&str>) -> Applying {
        let mut schemas = Vec::new();
        for &node in value {
            let before = schemas.len();
            let (mut unevaluated, mut counted) = (Vec::new(), Vec::new());
            for constraint in self.model[node].constraints() {
                match constraint {
                    Constraint::Members(members) => {
                        let declared = step.and_then(|name| members.property(name)).map(|property| property.schema);
                        let may_match =
                            |pattern: &crate::Pattern| step.is_none_or(|it| pattern.matches(it) != Some(false));
                        counted.extend(members.patterns.iter().filter(|it| may_match(&it.0)).map(|it| it.1));
                        schemas.extend(declared.or(members.additional));
                    }
                    Constraint::Items { prefix, rest } => {
                        schemas
                            .extend(step.and_then(|index| prefix.get(index.parse::<usize>().ok()?)).or(rest.as_ref()));
                    }
                    Constraint::Contains { schema, .. } => counted.push(*schema),
                    Constraint::UnevaluatedItems(schema) | Constraint::UnevaluatedProperties(schema) => {
                        unevaluated.push(*schema);
                    }
                    _ => {}
                }
            }
            if schemas.len() == before {
                schemas.extend(unevaluated);
            }
            schemas.extend(counted);
        }
        self.applying(schemas, &[])
    }

    fn constraints(&self, value: &Applying) -> impl Iterator<Item = &'m Constraint> {
        let model = self.model;
        value.iter().flat_map(move |&node| model[node].constraints())
    }

    /// The subschemas that apply to the items, members or names of a value.
    fn parts(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.model[node].constraints().filter(|it| it.in_place().is_empty()).flat_map(Constraint::children)
    }
}
