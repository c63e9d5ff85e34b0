//! Named scalars that `x-newtype` makes types of their own.

use super::{Identity, Kind, Parts, Shape};
use crate::{Constraint, Model, NodeId, Origin, Types};

impl Model {
    /// The value that `node` describes, without `null`, if it is a string, a number or a boolean.
    pub fn scalar(&self, node: NodeId) -> Option<(Parts, Shape<'_>)> {
        let parts = Parts::of(node).within(!Types::NULL);
        let shape = self.shape(&parts);
        shape.kind.is_scalar().then_some((parts, shape))
    }

    /// As [`scalar`](Self::scalar), for the root of a file or an entry of `$defs`.
    pub fn named_scalar(&self, node: NodeId) -> Option<(Parts, Shape<'_>)> {
        self.scalar(node).filter(|_| self[node].origin != Origin::Inline)
    }

    /// The outermost newtype among the schemas of a scalar. Keywords beside the `$ref` are no part of it.
    pub fn newtype_of(&self, value: &Shape<'_>) -> Option<(Parts, Shape<'_>)> {
        let is_marked = |node: &&NodeId| self[**node].notes().newtype.is_some();
        value.nodes.iter().find(is_marked).filter(|_| value.kind.is_scalar())?;
        value.nodes.iter().take_while(|&&node| !self.has_rival(node, value)).filter(is_marked).find_map(|&node| {
            let (parts, shape) = self.named_scalar(node).filter(|(_, own)| own.types == value.types)?;
            // A scalar may have no keyword but `type`, so only the mark tells two of them apart.
            let identity = Identity { nodes: vec![node], types: shape.types, taken: Vec::new(), ..shape.identity };
            Some((parts, Shape { identity, ..shape }))
        })
    }

    /// Whether `node` is a branch of an `anyOf` in which another can hold the value too, so that it may be either.
    fn has_rival(&self, node: NodeId, value: &Shape<'_>) -> bool {
        let is_rival = |branch: &NodeId| *branch != node && self.types(*branch).intersects(value.types);
        value.nodes.iter().flat_map(|&outer| self[outer].constraints()).any(|constraint| {
            matches!(constraint, Constraint::AnyOf(branches) if branches.contains(&node) && branches.iter().any(is_rival))
        })
    }
}

impl Kind<'_> {
    /// Whether this is a string, a number or a boolean, and no enum.
    pub fn is_scalar(&self) -> bool {
        matches!(self, Kind::String(_) | Kind::Integer(_) | Kind::Number | Kind::Boolean)
    }
}
