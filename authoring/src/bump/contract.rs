//! The edits that turn a contract into its next version, or retire it.

use evolvent_registry::{Contract, Error, Status};
use evolvent_schema::{Data, Located};
use semver::Version;

use crate::edit::Editable;
use crate::tree::{list, object, text};

/// The keys that describe the step to one version, and are not copied to the next.
const OF_ONE_STEP: [&str; 2] = ["waivers", "meaning_changed"];
/// The keys that go on changing after a version is published.
const LIFECYCLE: [&str; 3] = ["status", "deprecation", "yanked"];
/// A new key is inserted after these.
const LEADING: [&str; 3] = ["version", "name", "status"];

/// Turns the text of `old` into that of `version`. If that text is an edit of `published`, the waivers and the change
/// of meaning that the edit added stay.
pub(super) fn renumber(
    file: &mut Editable,
    old: &Contract,
    (version, status): (&Version, Status),
    published: Option<&Editable>,
) -> Result<(), Error> {
    file.set("version", text(version.to_string()), &[])?;
    for key in OF_ONE_STEP {
        let Some(now) = file.root().get(key) else { continue };
        let Some(before) = published.map_or(Some(now), |published| published.root().get(key)) else { continue };
        let is_added = |item: &&Located| items(before).iter().all(|old| old.to_value() != item.to_value());
        let added: Vec<Located> = items(now).iter().filter(is_added).cloned().collect();
        if added.is_empty() {
            file.remove(key)?;
        } else if added.len() < items(now).len() {
            file.set(key, list(added), &LEADING)?;
        }
    }
    file.remove("yanked")?;
    if status != Status::Deprecated {
        file.remove("deprecation")?;
    }
    if status != old.status {
        file.set("status", text(status.name()), &LEADING)?;
    }
    Ok(())
}

fn items(value: &Located) -> &[Located] {
    match &value.data {
        Data::Array(items) => items,
        _ => std::slice::from_ref(value),
    }
}

/// The status of a version that someone makes from `old`. Within a deprecated major it is deprecated too.
pub(super) fn next_status(old: &Contract, is_major: bool, draft: bool) -> Status {
    match old.status {
        _ if draft => Status::Draft,
        Status::Deprecated if is_major => Status::Stable,
        Status::Removed => Status::Stable,
        unchanged => unchanged,
    }
}

/// Marks a version as deprecated, unless it is a draft or removed. A notice that it has stays.
pub(super) fn deprecate(file: &mut Editable, notice: &str, successor: &Version) -> Result<(), Error> {
    let status = file.root().get("status").and_then(Located::as_str);
    if [Status::Draft, Status::Removed].iter().any(|it| status == Some(it.name())) {
        return Ok(());
    }
    if status != Some(Status::Deprecated.name()) {
        file.set("status", text(Status::Deprecated.name()), &LEADING)?;
    }
    if file.root().get("deprecation").is_none_or(|value| value.data == Data::Null) {
        let deprecation = object([("notice", text(notice)), ("successor", text(successor.to_string()))]);
        file.set("deprecation", deprecation, &LEADING)?;
    }
    Ok(())
}

/// Gives an earlier content of a file the status that the file has today, which may not be committed yet.
pub(super) fn carry_lifecycle(path: &str, today: &str, earlier: &mut Editable) -> Result<(), Error> {
    let today = Editable::new(path, today)?;
    for key in LIFECYCLE {
        match today.root().get(key) {
            Some(value) if earlier.root().get(key).is_some_and(|old| old.to_value() == value.to_value()) => {}
            Some(value) => earlier.set(key, value.clone(), &LEADING)?,
            None => earlier.remove(key)?,
        }
    }
    Ok(())
}
