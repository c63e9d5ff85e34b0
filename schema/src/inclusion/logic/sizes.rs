//! The range of lengths that some facts allow.

use super::{Atom, Term, Terms};

/// The sizes that a string, an array or an object may have, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sizes {
    pub min: u64,
    pub max: u64,
}

impl Sizes {
    /// The range that `facts` allow. `None` if it is empty.
    pub fn of(terms: &Terms, facts: &[Term]) -> Option<Sizes> {
        let (mut min, mut max) = (0, u64::MAX);
        for &fact in facts {
            match (&terms[fact], fact.is_positive()) {
                (Atom::AtLeast(_, size), true) => min = min.max(*size),
                (Atom::AtLeast(_, size), false) => max = max.min(size.checked_sub(1)?),
                (Atom::AtMost(_, size), true) => max = max.min(*size),
                (Atom::AtMost(_, size), false) => min = min.max(size.checked_add(1)?),
                _ => {}
            }
        }
        (min <= max).then_some(Sizes { min, max })
    }
}
