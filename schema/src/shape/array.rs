//! Lists and tuples.

use super::view::View;
use super::{Kind, Parts, Tuple};
use crate::{Constraint, NodeId};

impl<'m> View<'m> {
    pub(super) fn array(&mut self) -> Kind<'m> {
        let mut layouts: Vec<(&[NodeId], Option<NodeId>)> = Vec::new();
        let (mut least, mut most) = (0, u64::MAX);
        for (id, keyword) in self.keywords().collect::<Vec<_>>() {
            match &keyword.constraint {
                Constraint::Items { prefix, rest } => {
                    layouts.push((prefix, *rest));
                    self.claimed.push(id);
                }
                Constraint::MinItems(count) => least = least.max(*count),
                Constraint::MaxItems(count) => most = most.min(*count),
                _ => {}
            }
        }
        let item = |index: usize| {
            Parts::all(layouts.iter().filter_map(|(prefix, rest)| prefix.get(index).copied().or(*rest)).collect())
        };
        let length = layouts.iter().map(|(prefix, _)| prefix.len()).max().unwrap_or(0);
        let rest = item(length);
        if length == 0 {
            return Kind::List(rest);
        }
        let is_closed = most <= length as u64 || rest.nodes.iter().any(|&node| self.model.is_false(node));
        Kind::Tuple(Tuple {
            items: (0..length).map(item).collect(),
            required: least.min(length as u64) as usize,
            rest: (!is_closed).then_some(rest),
        })
    }
}
