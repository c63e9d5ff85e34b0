//! Rejects reference cycles that never descend into a member or an item. Validating them would not terminate.

use super::Problem;
use crate::{Constraint, Model, NodeId};

/// The longest chain of schemas that may apply to the same value. Code that walks the model recurses this deep.
const MAX_DEPTH: u32 = 128;

#[derive(Clone, Copy)]
enum Visit {
    New,
    Open,
    Done { depth: u32 },
}

/// In the nodes from `first` on, reports and removes each keyword that closes a cycle or nests too deeply.
pub(super) fn cut(model: &mut Model, first: usize, problems: &mut Vec<Problem>) {
    let mut visits = vec![Visit::New; model.nodes.len() - first];
    let slot = |id: NodeId| id.0 as usize - first;
    let mut pending: Vec<(NodeId, bool)> =
        (first..model.nodes.len()).rev().map(|id| (NodeId(id as u32), false)).collect();
    while let Some((id, is_leaving)) = pending.pop() {
        if !is_leaving {
            if matches!(visits[slot(id)], Visit::New) {
                visits[slot(id)] = Visit::Open;
                pending.push((id, true));
                pending.extend(model[id].constraints().flat_map(Constraint::in_place).map(|child| (child, false)));
            }
            continue;
        }
        let mut depth = 0;
        model.nodes[id.0 as usize].keywords.retain(|keyword| {
            let below =
                keyword.constraint.in_place().into_iter().try_fold(0, |most, child| match visits[slot(child)] {
                    Visit::Done { depth } => Some(most.max(depth + 1)),
                    Visit::New | Visit::Open => None,
                });
            let problem = match below {
                Some(below @ ..=MAX_DEPTH) => {
                    depth = depth.max(below);
                    return true;
                }
                Some(_) => {
                    let message = format!("references and branches nest deeper than the limit of {MAX_DEPTH}");
                    Problem::error("invalid-schema", keyword.place, message)
                }
                None => {
                    let message = "this leads back to itself with nothing in between".into();
                    Problem::error("ref-cycle", keyword.place, message)
                        .help("a schema may refer to itself only from inside a member or an item")
                }
            };
            problems.push(problem);
            false
        });
        visits[slot(id)] = Visit::Done { depth };
    }
}
