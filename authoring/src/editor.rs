//! Editor support: the JSON Schemas in `.evolvent/`, and the comment that links a file to its schema.

use std::path::Path;

use crate::names;
use crate::plan::Plan;
use crate::render::to_json;

const FOLDER: &str = ".evolvent";
pub(super) const LINE_START: &str = "# yaml-language-server:";

/// The first line of the file at `path`, whose `kind` is `contract`, `service` or `settings`.
pub(super) fn line(kind: &str, path: &str) -> String {
    format!("{LINE_START} $schema={}\n", names::relative(path, &format!("{FOLDER}/{kind}.schema.json")))
}

/// Adds the missing schema files. With `refresh`, also overwrites the existing ones.
pub(super) fn add_schemas(plan: &mut Plan, root: &Path, refresh: bool) {
    for (kind, schema) in evolvent_registry::editor_schemas() {
        let path = root.join(FOLDER).join(format!("{kind}.schema.json"));
        if refresh || !path.exists() {
            plan.replace(path, to_json(&(&schema).into()));
        }
    }
}
