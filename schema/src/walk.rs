//! Ways through the model that several of its readers take.

use std::collections::HashSet;

use crate::{Constraint, Members, Model, NodeId};

impl Model {
    /// Every schema that `root` leads to, itself first, each once.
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

    /// The schema that `id` stands for, past any that hold nothing but a `$ref`.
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

    /// Whether these keywords describe an ordinary object, whose writer keeps to the declared members.
    /// An `unevaluatedProperties` that applies to the same value is for the caller to weigh.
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
