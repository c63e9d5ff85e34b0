//! Exports one self-contained JSON Schema for each version.

use std::collections::HashSet;

use evolvent_schema::Located;

use super::job::Job;
use crate::constants::CONTRACT_KEY;
use crate::layout::arrange_schema;
use crate::tree::{Tree, object, text};

/// A file for each contract's payload, and for each shared type that no payload uses.
pub(super) fn files(job: &Job<'_>) -> Vec<(String, Located)> {
    let (mut files, mut used) = (Vec::new(), HashSet::new());
    for contract in &job.contracts {
        let mut schema = job.bundle(contract.payload);
        // Code generators use these for a type's name and documentation.
        for (keyword, prose) in [("title", &contract.name), ("description", &contract.description)] {
            schema.set_some(keyword, prose.as_ref().filter(|_| schema.get(keyword).is_none()).map(text));
        }
        arrange_schema(&mut schema);
        schema.set(CONTRACT_KEY, job.keys_of(contract));
        files.push((format!("{}/{}.json", contract.id, contract.version), schema));
        used.extend(job.registry.types_used_by(contract.payload).into_iter().map(|shared| shared.file));
    }
    for shared in job.registry.types().iter().filter(|shared| job.is_whole_registry() && !used.contains(&shared.file)) {
        let mut schema = job.bundle(shared.schema);
        schema.set(CONTRACT_KEY, object([("type", text(shared.file_name()))]));
        files.push((format!("types/{}.json", shared.file_name()), schema));
    }
    files
}
