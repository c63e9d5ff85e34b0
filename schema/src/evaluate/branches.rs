//! `anyOf` and `oneOf`.

use super::Evaluator;
use crate::{Instance, NodeId, Reading, Types, excerpt};

impl Evaluator<'_> {
    pub(super) fn union(
        &mut self,
        branches: &[NodeId],
        is_exclusive: bool,
        value: Instance<'_>,
        reading: Reading,
    ) -> bool {
        let mut accepting = (0..branches.len()).filter(|&index| self.quietly(branches[index], value, Reading::Strict));
        if let Some(first) = accepting.next() {
            let second = if is_exclusive { accepting.next() } else { None };
            return second.is_none_or(|second| {
                self.fail("oneOf", || format!("expected exactly one branch to match, but {first} and {second} both do"))
            });
        }
        if reading == Reading::Strict && self.wanted == 0 {
            return false;
        }
        self.unmatched_union(branches, if is_exclusive { "oneOf" } else { "anyOf" }, value, reading)
    }

    /// Handles a value that no branch accepts strictly: accepts it tolerantly, or reports the likeliest branch's error.
    fn unmatched_union(
        &mut self,
        branches: &[NodeId],
        rule: &'static str,
        value: Instance<'_>,
        reading: Reading,
    ) -> bool {
        if Types::of(value) == Types::OBJECT
            && let Some(discriminator) = self.model.discriminator(branches)
            && let Some(tag) = value.get(&discriminator.tag).and_then(Instance::as_str)
        {
            let unknown = || format!("expected one of {:?}, found {tag:?}", discriminator.values.concat());
            return match discriminator.values.iter().position(|values| values.iter().any(|known| known == tag)) {
                Some(index) => self.remembering(branches[index], value, reading),
                None => reading > Reading::Strict || self.within(&discriminator.tag, |this| this.fail(rule, unknown)),
            };
        }
        if reading > Reading::Strict && branches.iter().any(|&branch| self.quietly(branch, value, reading)) {
            return true;
        }
        if self.wanted == 0 {
            return false;
        }
        let of_its_type: Vec<&NodeId> =
            branches.iter().filter(|&&branch| self.model.types(branch).contains(Types::of(value))).collect();
        match of_its_type[..] {
            [&only] => self.node(only, value, reading),
            _ => self.fail(rule, || format!("none of the {} branches matches {}", branches.len(), excerpt(value))),
        }
    }
}
