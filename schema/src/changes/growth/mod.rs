//! Recognises the common compatible steps without the solver.
//!
//! A schema *grows* into another if both are the same graph of subschemas, but for new optional members, enum values
//! and tagged variants, and raised maximums. Walking both graphs shows that far faster than the solver proves it. The
//! walk can only accept a step: whatever it does not recognise gets the full comparison.

mod keywords;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};

use super::{Bump, Differ};
use crate::{FileId, Model, NodeId};

/// Which of a sequence of schemas grow into which later ones.
///
/// Only neighbours are compared, because growth is transitive. Each step maps the older schema's subschemas one to one
/// onto the newer one's, and so does the composition of two steps. What the steps add to one subschema adds up to
/// members, values, variants and a maximum that one step could have added. Whether a subschema may grow depends on the
/// keywords around it, which no step removes.
pub struct Lineage {
    /// For each schema, how many of the steps up to it were not growth, and how many were minors.
    counts: Vec<(usize, usize)>,
}

impl Lineage {
    /// A bump that is enough from the schema at `old` to the later one at `new`, if every step between is growth.
    pub fn sufficient_bump(&self, old: usize, new: usize) -> Option<Bump> {
        let ((old_breaks, old_minors), (new_breaks, new_minors)) = (self.counts[old], self.counts[new]);
        let bump = if old_minors == new_minors { Bump::Patch } else { Bump::Minor };
        (old <= new && old_breaks == new_breaks).then_some(bump)
    }
}

impl Differ<'_> {
    /// A bump that is certainly enough for the step, or `None` if only [`Differ::diff`] can tell. With `Some`, the step
    /// is backward compatible, and `diff` asks for no higher bump.
    pub fn sufficient_bump(&mut self, old: NodeId, new: NodeId) -> Option<Bump> {
        let model = self.model;
        let (successors, claimed, shared, files) = Default::default();
        let pending = vec![(old, new, true)];
        let mut growth = Growth { model, pending, successors, claimed, shared, files, bump: Bump::Patch };
        while let Some((old, new, may_grow)) = growth.pending.pop() {
            growth.pair(old, new, may_grow)?;
        }
        // A shared schema that leads back to one version's own schemas gives the other version two copies of a type.
        for &shared in &growth.shared {
            let reached = self
                .reached_files
                .entry(shared)
                .or_insert_with(|| model.reachable(shared).into_iter().map(|node| model[node].place.file).collect());
            reached.is_disjoint(&growth.files).then_some(())?;
        }
        Some(growth.bump)
    }

    /// Compares each of `schemas` with the next.
    pub fn lineage(&mut self, schemas: &[NodeId]) -> Lineage {
        let (mut counts, mut breaks, mut minors) = (vec![(0, 0)], 0, 0);
        for pair in schemas.windows(2) {
            let bump = self.sufficient_bump(pair[0], pair[1]);
            breaks += usize::from(bump.is_none());
            minors += usize::from(bump == Some(Bump::Minor));
            counts.push((breaks, minors));
        }
        Lineage { counts }
    }
}

struct Growth<'m> {
    model: &'m Model,
    /// Each old and new schema, and whether it may grow. It may not where that could narrow its parent, as in a `not`.
    pending: Vec<(NodeId, NodeId, bool)>,
    /// For each old schema, the new one, and whether all of its uses so far let it grow.
    successors: HashMap<NodeId, (NodeId, bool)>,
    /// The new schemas in `successors`.
    claimed: HashSet<NodeId>,
    /// The schemas that both versions refer to.
    shared: Vec<NodeId>,
    /// The files of the schemas in `successors`.
    files: HashSet<FileId>,
    bump: Bump,
}

impl Growth<'_> {
    fn pair(&mut self, old: NodeId, new: NodeId, may_grow: bool) -> Option<()> {
        if old == new {
            self.shared.push(old);
            return Some(());
        }
        match self.successors.get(&old) {
            Some(&(successor, _)) if successor != new => return None,
            Some(&(_, was_free)) if may_grow || !was_free => return Some(()),
            Some(_) => {}
            None => self.claimed.insert(new).then_some(())?,
        }
        self.successors.insert(old, (new, may_grow));
        self.files.extend([old, new].map(|node| self.model[node].place.file));
        self.schemas(&self.model[old], &self.model[new], may_grow)
    }
}
