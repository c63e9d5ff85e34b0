//! Validates with the schema crate's evaluator, for the keywords that have no faster check.

use std::sync::OnceLock;

use evolvent_schema::picking::{Branch, Marks};
use evolvent_schema::{Fault, Instance, Model, NodeId, pointer};
use serde_json::Value;

use super::{Result, parse_exact};
use crate::{Error, ErrorKind, Reading};

/// A parsed schema.
pub(crate) struct Evaluator {
    pub model: Model,
    pub root: NodeId,
    /// Whether the schema's numbers may have been rounded to floats, so that a value's must be rounded to match.
    rounds: bool,
}

impl Evaluator {
    /// Parses the text of a self-contained schema, or says why it is unusable.
    pub fn new(json: &str) -> std::result::Result<Evaluator, String> {
        Evaluator::parse(json, true)
    }

    fn parse(json: &str, is_exact: bool) -> std::result::Result<Evaluator, String> {
        let mut model = Model::default();
        let schema = parse_exact(json.as_bytes()).map_err(|error| error.to_string())?;
        let root = model.add_located(schema.root().to_located()).map_err(|problem| problem.message)?;
        Ok(Evaluator { model, root, rounds: !is_exact && may_be_rounded(schema.root()) })
    }

    pub fn check(&self, value: Instance<'_>, reading: Reading) -> Result<()> {
        let outcome = self.model.check(self.root, self.rounded(value).as_ref().map_or(value, Instance::from), reading);
        outcome.map_err(error_of)
    }

    pub fn rounded(&self, value: Instance<'_>) -> Option<Value> {
        self.rounds.then(|| serde_json::from_str(&value.to_string()).ok()).flatten()
    }
}

pub(crate) fn error_of(fault: Fault) -> Error {
    let kind = if ["limit", "range"].contains(&fault.rule) { ErrorKind::Limit } else { ErrorKind::Invalid };
    let steps: Vec<String> = pointer::steps(&fault.pointer).collect();
    steps.iter().rfold(Error::new(kind, fault.rule, fault.message), Error::within)
}

/// Whether the value has a number that is no 64-bit integer, and has all the digits or the size of a rounded one.
fn may_be_rounded(value: Instance<'_>) -> bool {
    let is_float = |number: &evolvent_schema::Decimal| number.to_value().is_f64();
    value.number().filter(is_float).is_some_and(|number| number.is_integer() || number.precision() >= f64::DIGITS)
        || value.items().chain(value.members().map(|(_, member)| member)).any(may_be_rounded)
}

/// A schema in generated code, parsed on first use.
pub struct Schema {
    json: &'static str,
    is_exact: bool,
    parsed: OnceLock<std::result::Result<Evaluator, String>>,
    marks: OnceLock<Marks>,
}

impl Schema {
    /// Takes the text of a self-contained schema.
    pub const fn exact(json: &'static str) -> Schema {
        Schema { json, is_exact: true, parsed: OnceLock::new(), marks: OnceLock::new() }
    }

    /// The same for the generator of release 0.1.0, which rounds a schema's long numbers to floats.
    pub const fn new(json: &'static str) -> Schema {
        Schema { json, is_exact: false, parsed: OnceLock::new(), marks: OnceLock::new() }
    }

    /// The schema as a branch of an untagged union.
    pub(super) fn branch(&self) -> Result<Branch<'_>> {
        let Evaluator { model, root, .. } = self.evaluator()?;
        Ok(Branch { model, schema: *root, marks: self.marks.get_or_init(|| Marks::of(model, *root)) })
    }

    pub(super) fn evaluator(&self) -> Result<&Evaluator> {
        let parsed = self.parsed.get_or_init(|| Evaluator::parse(self.json, self.is_exact));
        parsed.as_ref().map_err(|cause| Error::new(ErrorKind::Limit, "schema", cause))
    }
}
