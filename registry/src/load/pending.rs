//! Schemas that are parsed but not yet lowered into the model.

use evolvent_schema::{Data, Document, Located};

use crate::Declaration;

/// A schema that is not yet lowered.
pub(super) struct Pending {
    pub document: Document,
    pub role: Role,
}

pub(super) enum Role {
    Contract {
        declaration: Box<Declaration>,
        outline: Located,
        is_sound: bool,
    },
    /// The payload of an invalid contract. It is lowered only to report its errors.
    Refused,
    Shared,
    /// A file under `events/` that is not a contract. It becomes a shared type if a `$ref` refers to it.
    BesideContracts,
}

impl Pending {
    pub fn new(path: &str, root: Located, role: Role) -> Pending {
        Pending { document: Document { path: path.to_owned(), root }, role }
    }
}

/// Takes the value of `key` out of a mapping, leaving `null` in its place.
pub(super) fn take(mapping: &mut Located, key: &str) -> Option<Located> {
    let Data::Object(entries) = &mut mapping.data else { return None };
    let entry = entries.iter_mut().find(|entry| entry.key == key)?;
    Some(std::mem::replace(&mut entry.value, Located { place: entry.place, data: Data::Null }))
}
