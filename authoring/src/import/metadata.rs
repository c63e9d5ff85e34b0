//! Moving an event's title, description, examples and deprecation from its schema to its contract.

use evolvent_schema::Located;
use semver::Version;

use super::batch::{Batch, Head};
use crate::names;
use crate::tree::{Tree, text};

/// Restores the contract keys that `evolvent export` recorded, and removes the title and the description that it copied
/// into the schema.
pub(super) fn exported_head(batch: &mut Batch, mut keys: Located, schema: &mut Located) -> Option<Head> {
    let (id, version) = (keys.remove("id")?, keys.remove("version"));
    let name = batch.sources.spelling(&id).to_owned();
    let version = version.and_then(|version| names::version(batch.sources.spelling(&version)));
    for (key, keyword) in [("name", "title"), ("description", "description")] {
        if keys.text_of(key).is_some() && keys.text_of(key) == schema.text_of(keyword) {
            schema.remove(keyword);
        }
    }
    let id = if names::is_id(&name) { batch.prefixed(name) } else { batch.id_for(&name, id.place)? };
    Some(Head { keys, ..Head::new(id, version.unwrap_or(Version::new(1, 0, 0))) })
}

/// Moves the title, the description, the examples and the deprecation from a schema's root to the contract.
pub(super) fn lift_prose(mut head: Head, schema: &mut Located) -> Head {
    for (keyword, key) in [("title", "name"), ("description", "description")] {
        if schema.text_of(keyword).is_some() && head.keys.get(key).is_none() {
            head.keys.set_some(key, schema.remove(keyword));
        }
    }
    if !schema.list_of("examples").is_empty() && head.keys.get("examples").is_none() {
        head.keys.set_some("examples", schema.remove("examples"));
    }
    if schema.is_set("deprecated") {
        schema.remove("deprecated");
        deprecate(&mut head, "The imported schema is marked as deprecated.");
    }
    head
}

pub(super) fn deprecate(head: &mut Head, notice: &str) {
    head.keys.set("status", text("deprecated"));
    head.keys.set("deprecation", crate::tree::object([("notice", text(notice))]));
}
