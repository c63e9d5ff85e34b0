//! Orders in which to visit schemas. Both are iterative, because a chain of references can be of any length.

use super::{Map, Set};
use crate::{Constraint, Model, NodeId};

/// The strongly connected components under `root`, dependencies first (Tarjan's algorithm).
///
/// Schemas that are `done` are left out.
pub(super) fn groups(model: &Model, root: NodeId, done: impl Fn(NodeId) -> bool) -> Vec<Vec<NodeId>> {
    const GROUPED: usize = usize::MAX;
    struct Visit {
        start: usize,
        lowest: usize,
        children: Vec<NodeId>,
    }
    let mut found = Vec::new();
    let mut open: Vec<NodeId> = Vec::new();
    let mut positions: Map<NodeId, usize> = Map::default();
    let mut path = vec![Visit { start: GROUPED, lowest: GROUPED, children: vec![root] }];
    while let Some(visit) = path.last_mut() {
        match visit.children.pop() {
            Some(child) if done(child) => {}
            Some(child) if positions.contains_key(&child) => visit.lowest = visit.lowest.min(positions[&child]),
            Some(child) => {
                let children = model[child].constraints().flat_map(Constraint::children).collect();
                positions.insert(child, open.len());
                path.push(Visit { start: open.len(), lowest: open.len(), children });
                open.push(child);
            }
            None => {
                let (start, lowest) = (visit.start, visit.lowest);
                path.pop();
                let Some(parent) = path.last_mut() else { break };
                if lowest < start {
                    parent.lowest = parent.lowest.min(lowest);
                } else {
                    positions.extend(open[start..].iter().map(|&id| (id, GROUPED)));
                    found.push(open.split_off(start));
                }
            }
        }
    }
    found
}

/// `roots` and their in-place subschemas that are `wanted`, in post-order.
pub fn in_place(model: &Model, roots: &[NodeId], wanted: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
    let (mut found, mut seen) = (Vec::new(), Set::default());
    let mut pending: Vec<(NodeId, bool)> = roots.iter().map(|&root| (root, false)).collect();
    while let Some((id, expanded)) = pending.pop() {
        if expanded {
            found.push(id);
        } else if wanted(id) && seen.insert(id) {
            pending.push((id, true));
            pending.extend(model[id].constraints().flat_map(Constraint::in_place).map(|child| (child, false)));
        }
    }
    found
}
