//! Traversals of the model.

use std::collections::HashSet;

use crate::{Constraint, Members, Model, Name, NodeId, Property};

impl Model {
    /// Every schema reachable from `root`, each once, starting with `root`.
    pub fn reachable(&self, root: NodeId) -> Vec<NodeId> {
        self.closure(root, Constraint::children)
    }

    /// `root` and the schemas that always apply with it, through `$ref` and `allOf`, each once.
    pub fn conjuncts(&self, root: NodeId) -> Vec<NodeId> {
        self.closure(root, |constraint| match constraint {
            Constraint::Ref(_) | Constraint::AllOf(_) => constraint.in_place(),
            _ => Vec::new(),
        })
    }

    /// Follows schemas that consist of only a `$ref`, and returns the first that has anything else.
    pub fn resolve(&self, mut id: NodeId) -> NodeId {
        while let [only] = self[id].keywords.as_slice()
            && let Constraint::Ref(target) = only.constraint
        {
            id = target;
        }
        id
    }

    /// Whether the schema is `false`, or only a reference to `false`.
    pub fn is_false(&self, id: NodeId) -> bool {
        self[self.resolve(id)].is_never()
    }

    /// Whether these keywords describe an *ordinary* object: one in which writers write only the declared members. The
    /// caller must also check for an `unevaluatedProperties` on the same value.
    pub fn is_ordinary(&self, members: &Members) -> bool {
        let only_tolerant = |id: NodeId| self.open_objects_are_ordinary && self[self.resolve(id)].keywords.is_empty();
        members.has_properties && members.patterns.is_empty() && members.additional.is_none_or(only_tolerant)
    }

    /// Depth first, in the order of the file.
    fn closure(&self, root: NodeId, follow: impl Fn(&Constraint) -> Vec<NodeId>) -> Vec<NodeId> {
        let mut pending: Vec<NodeId> = self[root].constraints().flat_map(&follow).collect();
        let mut found = vec![root];
        if pending.is_empty() {
            return found;
        }
        pending.reverse();
        let mut seen = HashSet::from([root]);
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                found.push(id);
                let before = pending.len();
                pending.extend(self[id].constraints().flat_map(&follow));
                pending[before..].reverse();
            }
        }
        found
    }
}

/// Whether every name in `names` is one of `properties`.
pub fn are_among<'m>(names: &[Name], properties: impl Iterator<Item = &'m Property>) -> bool {
    let mut declared: Vec<&str> = properties.map(|property| property.name.as_str()).collect();
    declared.sort_unstable();
    names.iter().all(|it| declared.binary_search(&it.name.as_str()).is_ok())
}
