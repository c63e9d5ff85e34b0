//! The schemas and the comment by which an editor completes and checks a registry's files.

use std::path::Path;

use super::plan::Plan;
use super::{names, to_json};

const FOLDER: &str = ".evolvent";
pub(super) const LINE_START: &str = "# yaml-language-server:";

/// The first line of the file at `path`, whose `kind` is `contract`, `service` or `settings`.
pub(super) fn line(kind: &str, path: &str) -> String {
    format!("{LINE_START} $schema={}\n", names::relative(path, &format!("{FOLDER}/{kind}.schema.json")))
}

/// Adds the schemas that the registry lacks. With `refresh`, those of another release are replaced too.
pub(super) fn add_schemas(plan: &mut Plan, root: &Path, refresh: bool) {
    for (kind, schema) in evolvent_registry::editor_schemas() {
        let path = root.join(FOLDER).join(format!("{kind}.schema.json"));
        if refresh || !path.exists() {
            plan.replace(path, to_json(&(&schema).into()));
        }
    }
}
