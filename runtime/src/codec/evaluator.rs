//! Validates with the schema crate's evaluator, for the keywords that have no faster check.

use std::sync::OnceLock;

use evolvent_schema::{Model, NodeId, pointer};
use serde_json::Value;

use super::Result;
use crate::{Error, ErrorKind, Reading};

/// A parsed schema.
pub(crate) struct Evaluator {
    pub model: Model,
    pub root: NodeId,
}

impl Evaluator {
    /// Parses the text of a self-contained schema, or says why it is unusable.
    pub fn new(json: &str) -> std::result::Result<Evaluator, String> {
        let mut model = Model::default();
        let schema = serde_json::from_str(json).map_err(|error| error.to_string())?;
        let root = model.add_json(&schema).map_err(|problem| problem.message)?;
        Ok(Evaluator { model, root })
    }

    pub fn accepts(&self, value: &Value, reading: Reading) -> bool {
        self.model.accepts(self.root, value, reading)
    }

    pub fn check(&self, value: &Value, reading: Reading) -> Result<()> {
        self.model.check(self.root, value, reading).map_err(|fault| {
            let kind = if fault.rule == "limit" { ErrorKind::Limit } else { ErrorKind::Invalid };
            let steps: Vec<String> = pointer::steps(&fault.pointer).collect();
            steps.iter().rfold(Error::new(kind, fault.rule, fault.message), Error::within)
        })
    }
}

/// A schema in generated code, parsed on first use.
pub struct Schema {
    json: &'static str,
    parsed: OnceLock<std::result::Result<Evaluator, String>>,
}

impl Schema {
    /// Takes the text of a self-contained schema.
    pub const fn new(json: &'static str) -> Schema {
        Schema { json, parsed: OnceLock::new() }
    }

    pub(super) fn evaluator(&self) -> Result<&Evaluator> {
        let parsed = self.parsed.get_or_init(|| Evaluator::new(self.json));
        parsed.as_ref().map_err(|cause| Error::new(ErrorKind::Limit, "schema", cause))
    }
}
