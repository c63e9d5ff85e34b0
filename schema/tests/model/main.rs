//! Lowering, evaluating and writing out schemas.

mod alarms;
mod changes;
mod corpus;
mod lowering;
mod readers;
mod readings;
mod writing;

use evolvent_schema::{Model, NodeId};
use serde_json::Value;

fn lower(schema: &Value) -> (Model, NodeId) {
    let mut model = Model::default();
    let root = model.add_json(schema).unwrap_or_else(|problem| panic!("{schema}: {problem}"));
    (model, root)
}
