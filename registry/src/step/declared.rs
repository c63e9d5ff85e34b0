//! Changes outside the payload: the declared meaning, the wire and Rust names, and the keys.

use super::comparison::Change;
use crate::{Contract, Settings, Standard};

pub(crate) fn changes(settings: &Settings, old: &Contract, new: &Contract) -> Vec<Change> {
    let mut changes = Vec::new();
    let mut add = |rule, pointer: &str, path: &str, message: String, help: &str| {
        let change = Change::new(rule, new.place_of(pointer), message, help);
        changes.push(Change { path: path.to_owned(), breaks_programs: true, ..change });
    };
    // A new version often starts as a copy of the previous one, so an unchanged `meaning_changed` is ignored.
    if let Some(what) = new.meaning_changed.as_ref().filter(|_| new.meaning_changed != old.meaning_changed) {
        let help = "give the new meaning a member of its own";
        add("meaning-changed", "/meaning_changed", "", what.trim().to_owned(), help);
    }
    for standard in Standard::ALL.into_iter().filter(|standard| old.wire.get(*standard) != new.wire.get(*standard)) {
        let (before, after) = (settings.wire_name(old, standard), settings.wire_name(new, standard));
        if before != after {
            let message = format!("the {} type was `{before}`, and is now `{after}`", standard.title());
            let help = "give every version of the major the same name";
            add("wire-name-changed", &format!("/wire/{standard}"), "", message, help);
        }
    }
    if old.rust_name != new.rust_name {
        let spelt =
            |name: &Option<String>| name.as_ref().map_or("named after the id".to_owned(), |name| format!("`{name}`"));
        let message = format!("the Rust type was {}, and is now {}", spelt(&old.rust_name), spelt(&new.rust_name));
        add("type-name-changed", "/rust_name", "", message, "give every version of the major the same `rust_name`");
    }
    for ((key, before), (_, after)) in keys(old).into_iter().zip(keys(new)) {
        if let Some(before) = before.filter(|before| Some(*before) != after) {
            let message = format!(
                "the {key} was `{before}`, and is now {}",
                after.map_or("gone".to_owned(), |it| format!("`{it}`"))
            );
            add("key-changed", &format!("/{}", key.replace(' ', "_")), before, message, "keep the key");
            break;
        }
    }
    changes
}

/// Both keys default to the subject.
fn keys(contract: &Contract) -> [(&'static str, Option<&str>); 3] {
    let subject = contract.subject.as_deref();
    [
        ("subject", subject),
        ("partition key", contract.partition_key.as_deref().or(subject)),
        ("ordering key", contract.ordering_key.as_deref().or(subject)),
    ]
}
