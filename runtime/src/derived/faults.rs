//! `Faults` for a plain serde type.

use serde::Serialize;

use super::proving_writer::{Nulls, ProvingWriter};
use super::{Prepared, Schema};
use crate::{Error, Event, Reading};

impl Schema {
    /// `Faults::faults`.
    pub fn faults<E: Event + Serialize>(&self, event: &E) -> Vec<Error> {
        let Err(first) = event.validate() else { return Vec::new() };
        match self.with(|prepared| prepared.unchecked(event)) {
            Ok(json) => self.all_after(first, &json),
            Err(_) => vec![first],
        }
    }

    /// `Faults::faults_in_json`.
    pub fn faults_in_json<E: Event>(&self, json: &[u8]) -> Vec<Error> {
        match E::from_json_strict(json) {
            Ok(_) => Vec::new(),
            Err(first) if json.len() > E::MAX_BYTES => vec![first],
            Err(first) => self.all_after(first, json),
        }
    }

    fn all_after(&self, first: Error, json: &[u8]) -> Vec<Error> {
        let Some(Ok(Prepared { evaluator, secrets, .. })) = self.prepared.get() else { return vec![first] };
        crate::faults::listed(json, first, self.event, secrets, |value| {
            evaluator.model.faults(evaluator.root, value, Reading::Strict)
        })
    }
}

impl Prepared {
    /// The text that a refusal to write is about: a `None` is `null` only where its member is required.
    fn unchecked<T: Serialize>(&self, event: &T) -> Result<Vec<u8>, Error> {
        let mut writer = ProvingWriter::new(&self.plan, Nulls::Required, Vec::new());
        writer.whole(event).map(|()| writer.out)
    }
}
