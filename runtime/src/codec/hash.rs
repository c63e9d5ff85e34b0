//! `Hash` for the fields that hold floats.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

/// Gives equal values equal hashes. JSON has no NaN, so a valid event equals itself.
pub trait HashFloats {
    /// Feeds the value to `state`.
    fn hash_floats<H: Hasher>(&self, state: &mut H);
}

impl HashFloats for f64 {
    fn hash_floats<H: Hasher>(&self, state: &mut H) {
        // Adding zero turns -0.0 into the 0.0 that it equals.
        (self + 0.0).to_bits().hash(state);
    }
}

impl<T: HashFloats> HashFloats for Option<T> {
    fn hash_floats<H: Hasher>(&self, state: &mut H) {
        self.is_some().hash(state);
        self.iter().for_each(|value| value.hash_floats(state));
    }
}

impl<T: HashFloats> HashFloats for Vec<T> {
    fn hash_floats<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|item| item.hash_floats(state));
    }
}

impl<T: HashFloats> HashFloats for BTreeMap<String, T> {
    fn hash_floats<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        for (name, value) in self {
            name.hash(state);
            value.hash_floats(state);
        }
    }
}
