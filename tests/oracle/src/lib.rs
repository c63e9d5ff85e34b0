//! Seeded random schemas, edits of them, and values for them.
//!
//! ```
//! use oracle_tests::{Draft, Generator};
//!
//! let mut generator = Generator::new(7, Draft::Draft2020);
//! let old = generator.event();
//! let new = generator.relax(&old);
//! assert_ne!(old, new);
//! ```

mod editions;
mod edits;
mod events;
pub mod hard;
mod overlaps;
mod tangles;
mod values;
mod vocabulary;

use fastrand::Rng;
use serde_json::{Map, Value};

type Object = Map<String, Value>;

/// The dialect in which schemas are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[expect(missing_docs)]
pub enum Draft {
    Draft4,
    Draft7,
    Draft2019,
    Draft2020,
}

impl Draft {
    /// Every dialect, the oldest first.
    pub const ALL: [Draft; 4] = [Draft::Draft4, Draft::Draft7, Draft::Draft2019, Draft::Draft2020];

    fn uri(self) -> &'static str {
        match self {
            Draft::Draft4 => "http://json-schema.org/draft-04/schema#",
            Draft::Draft7 => "http://json-schema.org/draft-07/schema#",
            Draft::Draft2019 => "https://json-schema.org/draft/2019-09/schema",
            Draft::Draft2020 => "https://json-schema.org/draft/2020-12/schema",
        }
    }

    fn definitions(self) -> &'static str {
        if self < Draft::Draft2019 { "definitions" } else { "$defs" }
    }
}

/// A source of schemas, edits and values. One seed always gives one sequence.
#[derive(Debug)]
pub struct Generator {
    rng: Rng,
    draft: Draft,
    /// The targets that a `$ref` may have from within a member or an item.
    references: Vec<String>,
    /// How many of those, from the first on, it may also have in place without closing a cycle.
    acyclic: usize,
}

impl Generator {
    /// A generator that writes its schemas in `draft`.
    pub fn new(seed: u64, draft: Draft) -> Generator {
        Generator { rng: Rng::with_seed(seed), draft, references: Vec::new(), acyclic: 0 }
    }

    /// True in `percent` of a hundred calls.
    pub fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.u32(..items.len() as u32) as usize].clone()
    }

    /// From one to `most` different items.
    fn some<T: Clone>(&mut self, items: &[T], most: u32) -> Vec<T> {
        let mut items = items.to_vec();
        self.rng.shuffle(&mut items);
        items.truncate(self.rng.u32(1..=most) as usize);
        items
    }

    fn times<T>(&mut self, least: u32, most: u32, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.u32(least..=most)).map(|_| make(self)).collect()
    }

    /// `root` as a document, with its dialect and its definitions.
    fn document(&self, mut root: Object, definitions: Object) -> Value {
        root.insert("$schema".into(), self.draft.uri().into());
        if !definitions.is_empty() {
            root.insert(self.draft.definitions().into(), definitions.into());
        }
        root.into()
    }
}

fn object(value: Value) -> Object {
    match value {
        Value::Object(object) => object,
        _ => Object::new(),
    }
}
