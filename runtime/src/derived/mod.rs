//! Validates a plain serde type against its contract, for `#[derive(Event)]` and the typify backend.
//!
//! The schema is compiled to a *plan*: a fast path that proves most events valid in one pass over their JSON.
//! A plan never rejects an event. One that it cannot prove goes to the evaluator, which decides and builds the error.

#[cfg(feature = "derive")]
pub mod type_check;

mod compound;
mod faults;
mod objects;
mod plan;
mod prove;
mod proving_writer;
mod read;
mod rules;
mod serializer;
mod write;

use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;

use evolvent_schema::Tape;
use evolvent_schema::secrets::Secrets;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::codec::{Evaluator, parse_exact};
use crate::json::MAX_DEPTH;
use crate::{Descriptor, Error, ErrorKind, Reading};
pub use plan::Plan;
pub use prove::proves;

/// An event's schema, prepared on first use.
pub struct Schema {
    event: &'static Descriptor<'static>,
    json: fn() -> String,
    prepared: OnceLock<Result<Prepared, Error>>,
}

struct Prepared {
    evaluator: Evaluator,
    plan: Plan,
    secrets: Secrets,
    /// The size to preallocate for writing, taken from the last event written.
    capacity: AtomicUsize,
}

impl Schema {
    /// `json` returns a self-contained JSON Schema.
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

    /// `Event::write_json` and `Event::validate` for a view.
    pub fn refuse_view(&self) -> Result<(), Error> {
        let message = "this type is a view of the event, and can only be read";
        Err(Error::new(ErrorKind::Invalid, "view", message).of_event(self.event))
    }

    /// Whether the plan alone proves `json` valid.
    pub fn proves(&self, json: &str) -> bool {
        self.with(|prepared| Ok(proves(&prepared.plan, json))).unwrap_or(false)
    }

    fn with<R>(&self, work: impl FnOnce(&Prepared) -> Result<R, Error>) -> Result<R, Error> {
        let prepared = self.prepared.get_or_init(|| Prepared::new(&(self.json)()));
        let hiding = |prepared: &Prepared| work(prepared).map_err(|error| error.hiding(prepared.secrets.rows()));
        prepared.as_ref().map_err(Error::clone).and_then(hiding).map_err(|error| error.of_event(self.event))
    }
}

impl Prepared {
    fn new(json: &str) -> Result<Prepared, Error> {
        let unusable = |cause| Error::new(ErrorKind::Invalid, "schema", format!("the schema is unusable: {cause}"));
        let evaluator = Evaluator::new(json).map_err(unusable)?;
        let secrets = evaluator.model.secrets(evaluator.root);
        Ok(Prepared {
            plan: Plan::new(&evaluator.model, evaluator.root),
            secrets,
            evaluator,
            capacity: AtomicUsize::new(0),
        })
    }

    /// Parses `json` and validates it with the evaluator.
    fn evaluate(&self, json: &[u8], reading: Reading) -> Result<Tape, Error> {
        let value = parse_exact(json)?;
        self.evaluator.check(value.root(), reading).map(|()| value)
    }
}

fn too_deep() -> Error {
    Error::new(ErrorKind::Limit, "depth", format!("the JSON is nested deeper than {MAX_DEPTH}"))
}
