//! What a reader needs to pick the branch of an untagged union, as `evolvent_schema::picking::pick` does.

use evolvent_registry::interface::Def;
use evolvent_schema::picking::{self, Flaw, Mark, Marks};

use super::checks::without_spelling;
use super::{Plan, SchemaId};

/// One branch. A reader takes the first that accepts the value strictly and misses no mark of the flaw `Range`.
/// Failing that, of those that accept it in the current reading, it takes the first with the least list of counts for
/// [`Flaw::ALL`].
pub struct Branch {
    pub schema: SchemaId,
    /// Each mark, with the flaw of a value that misses it.
    pub marks: Vec<(Mark, Flaw)>,
}

impl Plan<'_> {
    /// The branches of a `Body::Union`, one for each slot. Empty if the JSON type alone selects the variant.
    pub fn branches(&mut self, def: &Def) -> Vec<Branch> {
        let model = self.model;
        let marked: Vec<_> =
            def.slots.iter().filter_map(|slot| slot.branch).map(|it| (it, Marks::of(model, it))).collect();
        let all: Vec<_> =
            marked.iter().map(|(schema, marks)| picking::Branch { model, schema: *schema, marks }).collect();
        let branches = all.iter().enumerate().map(|(index, branch)| {
            let weighed = |mark: &Mark| {
                (Mark { types: without_spelling(mark.types), ..mark.clone() }, Flaw::of(mark, index, &all))
            };
            Branch { schema: self.schema(branch.schema), marks: branch.marks.iter().map(weighed).collect() }
        });
        branches.collect()
    }
}
