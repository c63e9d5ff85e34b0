//! Every fault of an event, not only the first.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use evolvent_schema::secrets::Secrets;
use evolvent_schema::{EventValidator, Fault, Instance};

use crate::codec::{self, Codec, Evaluator, parse_exact};
use crate::{Contract, Descriptor, Error, Event, Reading};

/// Lists every fault of an event, where [`Event`] stops at the first: for a form, an API's answer or a dead letter.
///
/// Derived events have it, and generated ones from `edition: 2` on. **Do not implement this trait by hand.**
///
/// A valid event costs what [`Event`] takes for it, and only an invalid one is looked at again. The list ends at about
/// a hundred faults. What is not JSON at all, such as a syntax error or a NaN, is reported alone.
pub trait Faults: Event {
    /// The faults of this event. The list is empty exactly when [`validate`](Event::validate) passes.
    fn faults(&self) -> Vec<Error>;

    /// The faults of a payload. The list is empty exactly when [`from_json_strict`](Event::from_json_strict) reads it.
    fn faults_in_json(json: &[u8]) -> Vec<Error>;
}

#[doc(hidden)]
impl<E: Contract + Codec> Faults for E {
    fn faults(&self) -> Vec<Error> {
        let Err(first) = self.validate() else { return Vec::new() };
        match codec::write_unchecked(self) {
            Ok(json) => of_generated(E::SCHEMA, E::DESCRIPTOR, &json, first),
            Err(_) => vec![first],
        }
    }

    fn faults_in_json(json: &[u8]) -> Vec<Error> {
        match E::from_json_strict(json) {
            Ok(_) => Vec::new(),
            Err(first) if json.len() > E::MAX_BYTES => vec![first],
            Err(first) => of_generated(E::SCHEMA, E::DESCRIPTOR, json, first),
        }
    }
}

fn of_generated(schema: &'static str, event: &Descriptor<'_>, json: &[u8], first: Error) -> Vec<Error> {
    let Some(parsed) = parsed(schema) else { return vec![first] };
    let (Evaluator { model, root, .. }, secrets) = &*parsed;
    listed(json, first, event, secrets, |value| EventValidator::new(model).faults(*root, value, Reading::Strict))
}

/// `None` if the schema is unusable.
type Parsed = Option<Arc<(Evaluator, Secrets)>>;

/// A generated event's schema, parsed at its first fault. A generic function can have no static for each type.
fn parsed(schema: &'static str) -> Parsed {
    static BY_ADDRESS: Mutex<BTreeMap<usize, Parsed>> = Mutex::new(BTreeMap::new());
    let parse = || {
        let evaluator = Evaluator::new(schema).ok()?;
        let secrets = evaluator.model.secrets(evaluator.root);
        Some(Arc::new((evaluator, secrets)))
    };
    let mut known = BY_ADDRESS.lock().unwrap_or_else(PoisonError::into_inner);
    known.entry(schema.as_ptr().addr()).or_insert_with(parse).clone()
}

/// What `find` finds in `json`. Where that is nothing, the fault is not the schema's, and only `first` tells of it.
pub(crate) fn listed(
    json: &[u8],
    first: Error,
    event: &Descriptor<'_>,
    secrets: &Secrets,
    find: impl FnOnce(Instance<'_>) -> Vec<Fault>,
) -> Vec<Error> {
    let faults: Vec<Error> = match parse_exact(json) {
        Ok(value) => find(value.root()).into_iter().map(codec::error_of).collect(),
        Err(malformed) => vec![malformed],
    };
    if faults.is_empty() {
        return vec![first];
    }
    faults.into_iter().map(|fault| fault.hiding(secrets.rows()).of_event(event)).collect()
}
