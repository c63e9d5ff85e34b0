//! Changes outside the payload: the declared meaning, the wire and Rust names, the payload type, keys and channels.

use evolvent_schema::changes::Bump;
use semver::Version;

use super::comparison::Change;
use crate::interface::{Key, rust};
use crate::{Contract, Language, Major, Settings, Standard};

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
    let [before, after] = [old, new].map(|it| rust::type_name(settings, &it.id, it.rust_name.as_deref()));
    if before != after && settings.lists(Language::Rust) {
        let message = format!("the Rust type was `{before}`, and is now `{after}`");
        add("type-name-changed", "/rust_name", "", message, "give every version of the major the same `rust_name`");
    }
    if let Some(before) = &old.payload_type
        && new.payload_type.as_deref().is_none_or(|after| series(after) != series(before))
    {
        let message = format!("the payload type was `{before}`, and is now {}", or_gone(new.payload_type.as_deref()));
        add("payload-type-changed", "/payload_type", "", message, "keep the type, and its major");
    }
    for message in new.channels.breaks(&old.channels) {
        add("channel-changed", "/channels", "", message, "keep the earlier channels, and append the new ones");
    }
    let mut first = Vec::new();
    for key in [Key::Subject, Key::Partition, Key::Ordering] {
        // A key that neither version sets only follows the subject.
        if key.given_by(old).is_none() && key.given_by(new).is_none() {
            continue;
        }
        let (pointer, values, key) =
            (format!("/{}", key.name()), (key.of(old), key.of(new)), key.name().replace('_', " "));
        match values {
            (Some(before), after) if Some(before) != after => {
                let message = format!("the {key} was `{before}`, and is now {}", or_gone(after));
                add("key-changed", &pointer, before, message, "keep the key");
            }
            (None, Some(after)) => first.push((pointer, after, format!("there was no {key}, and it is now `{after}`"))),
            _ => {}
        }
    }
    if let (None, Some(after)) = (&old.payload_type, &new.payload_type) {
        first.push(("/payload_type".to_owned(), "", format!("there was no payload type, and it is now `{after}`")));
    }
    changes.extend(first.into_iter().map(|(pointer, path, message)| Change {
        path: path.to_owned(),
        bump: Bump::Minor,
        ..Change::new("key-added", new.place_of(&pointer), message, "")
    }));
    changes
}

/// The id and the major in a `payload_type`. Its later numbers move with the payload, which is compared itself.
fn series(payload_type: &str) -> (&str, Option<Major>) {
    let parsed = payload_type.rsplit_once('@').and_then(|(id, version)| Some((id, Version::parse(version).ok()?)));
    parsed.map_or((payload_type, None), |(id, version)| (id, Some(Major::of(&version))))
}

fn or_gone(value: Option<&str>) -> String {
    value.map_or("gone".to_owned(), |value| format!("`{value}`"))
}
