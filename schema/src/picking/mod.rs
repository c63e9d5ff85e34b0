//! Which branch of an untagged union a reader takes. `docs/generated-code.md` states the rule.
//!
//! Readers call [`pick`], and the comparison reasons about the same flaws, so the two cannot drift apart.

mod marks;

use crate::{Instance, Model, NodeId, Reading};
pub use marks::{Expected, Mark, Marks, Step};

/// One branch of a union.
#[derive(Clone, Copy)]
pub struct Branch<'a> {
    /// The model that has its schema.
    pub model: &'a Model,
    /// Its schema.
    pub schema: NodeId,
    /// The marks of that schema.
    pub marks: &'a Marks,
}

/// A way in which a value does not fit a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The branch refuses the value in this reading.
    Refused(Reading),
    /// A value is not listed, at a place where other branches list only other values.
    Tag,
    /// A value differs from a `const`.
    Constant,
    /// An integer is past the range of its type.
    Range,
    /// A value is not in an `enum`.
    Unlisted,
    /// A closed object has members that it does not declare.
    Undeclared,
}

impl Flaw {
    /// From the worst to the mildest.
    pub const ALL: [Flaw; 7] = [
        Flaw::Refused(Reading::Strict),
        Flaw::Tag,
        Flaw::Constant,
        Flaw::Range,
        Flaw::Unlisted,
        Flaw::Undeclared,
        Flaw::Refused(Reading::Tolerant),
    ];

    /// The flaw of a value that misses `mark`, which belongs to the branch at `index`.
    pub fn of(mark: &Mark, index: usize, branches: &[Branch<'_>]) -> Flaw {
        let own = match &mark.expected {
            Expected::Listed(values) => values,
            Expected::Held(_) => return Flaw::Range,
            Expected::Absent => return Flaw::Undeclared,
        };
        let others = branches.iter().enumerate().filter(|(other, _)| *other != index);
        let mut lists = others.flat_map(|(_, other)| other.marks.lists_at(&mark.path)).peekable();
        if lists.peek().is_some() && lists.all(|list| list.keys().all(|value| !own.contains_key(value))) {
            Flaw::Tag
        } else if own.len() == 1 {
            Flaw::Constant
        } else {
            Flaw::Unlisted
        }
    }
}

/// The index of the branch that a reader takes: of those that accept `value` in this reading, the one with the fewest
/// of the worst flaws, and of equals the first.
pub fn pick(branches: &[Branch<'_>], value: Instance<'_>, reading: Reading) -> Option<usize> {
    let accepts = |index: usize, reading| branches[index].model.accepts(branches[index].schema, value, reading);
    let is_flawless = |&index: &usize| {
        let mut ranges = branches[index].marks.iter().filter(|mark| matches!(mark.expected, Expected::Held(_)));
        accepts(index, Reading::Strict) && !ranges.any(|mark| mark.is_missed_by(value))
    };
    let flaws = |&index: &usize| {
        let missed = branches[index].marks.iter().filter(|mark| mark.is_missed_by(value));
        let found: Vec<Flaw> = missed.map(|mark| Flaw::of(mark, index, branches)).collect();
        Flaw::ALL.map(|flaw| match flaw {
            Flaw::Refused(reading) => usize::from(!accepts(index, reading)),
            _ => found.iter().filter(|&&other| other == flaw).count(),
        })
    };
    let indices = || 0..branches.len();
    indices().find(is_flawless).or_else(|| indices().filter(|&index| accepts(index, reading)).min_by_key(flaws))
}
