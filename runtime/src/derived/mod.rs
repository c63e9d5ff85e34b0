//! Holds a type that only has serde's traits to its contract. Derived code and the typify backend call it.
//!
//! A plan proves most events valid while their bytes go by. It never refuses one: what it cannot prove
//! goes to the model's evaluator, which has the last word and gives the error.

#[cfg(feature = "derive")]
pub mod fit;

mod compound;
mod plan;
mod read;
mod rules;
mod scan;
mod serializer;
mod write;

use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;

use evolvent_schema::{Model, NodeId};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::codec::Reader;
use crate::{Descriptor, Error, ErrorKind, Reading};
pub use plan::Plan;
pub use scan::proves;

/// The deepest nesting that `serde_json` reads.
const MAX_DEPTH: usize = 127;

/// An event's schema, prepared on first use.
pub struct Schema {
    event: &'static Descriptor<'static>,
    json: fn() -> String,
    prepared: OnceLock<Result<Prepared, Error>>,
}

struct Prepared {
    model: Model,
    root: NodeId,
    plan: Plan,
    /// Room for an event like the last one written, so that its buffer need not grow.
    capacity: AtomicUsize,
}

impl Schema {
    /// `json` gives a self-contained JSON Schema.
    pub const fn new(event: &'static Descriptor<'static>, json: fn() -> String) -> Schema {
        Schema { event, json, prepared: OnceLock::new() }
    }

    /// `Event::read_json`.
    pub fn read<T: DeserializeOwned>(&self, json: &[u8], reading: Reading) -> Result<T, Error> {
        self.with(|prepared| prepared.read(json, reading))
    }

    /// `Event::write_json`.
    pub fn write<T: Serialize>(&self, event: &T, out: &mut Vec<u8>) -> Result<(), Error> {
        self.with(|prepared| prepared.write(event, out))
    }

    /// `Event::validate`.
    pub fn validate<T: Serialize>(&self, event: &T) -> Result<(), Error> {
        self.write(event, &mut Vec::new())
    }

    /// Whether `json` is found valid without the evaluator.
    pub fn proves(&self, json: &str) -> bool {
        self.with(|prepared| Ok(proves(&prepared.plan, json))).unwrap_or(false)
    }

    fn with<R>(&self, work: impl FnOnce(&Prepared) -> Result<R, Error>) -> Result<R, Error> {
        let prepared = self.prepared.get_or_init(|| Prepared::new(&(self.json)()));
        prepared.as_ref().map_err(Error::clone).and_then(work).map_err(|error| error.of_event(self.event))
    }
}

impl Prepared {
    fn new(json: &str) -> Result<Prepared, Error> {
        let unusable =
            |cause: String| Error::new(ErrorKind::Invalid, "schema", format!("the schema is unusable: {cause}"));
        let schema = serde_json::from_str(json).map_err(|cause| unusable(cause.to_string()))?;
        let mut model = Model::default();
        let root = model.add_json(&schema).map_err(|problem| unusable(problem.message))?;
        Ok(Prepared { plan: Plan::new(&model, root), model, root, capacity: AtomicUsize::new(0) })
    }

    /// Parses `text` and holds it against the schema.
    fn evaluate(&self, text: &str, reading: Reading) -> Result<Value, Error> {
        let value = parse(text)?;
        let Err(fault) = self.model.check(self.root, &value, reading) else { return Ok(value) };
        let kind = if fault.rule == "limit" { ErrorKind::Limit } else { ErrorKind::Invalid };
        let steps: Vec<String> = evolvent_schema::pointer::steps(&fault.pointer).collect();
        Err(steps.iter().rfold(Error::new(kind, fault.rule, fault.message), Error::within))
    }
}

/// As generated code parses: a repeated key is an error.
pub fn parse(text: &str) -> Result<Value, Error> {
    let mut reader = Reader::new(text.as_bytes(), Reading::Strict)?;
    let value = reader.value()?;
    reader.finish().map(|()| value)
}

fn too_deep() -> Error {
    Error::new(ErrorKind::Limit, "depth", format!("the JSON is nested deeper than {MAX_DEPTH}"))
}
