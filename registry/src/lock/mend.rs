//! Reads a lock that a merge has damaged, as all that either side published.

use std::cmp::Reverse;
use std::collections::btree_map::Entry as Slot;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use evolvent_schema::{Data, Entry, FileId, Located, Place};

use super::definition::{Definition, ORIGIN};
use super::entries::{Format, Lock, Published};
use super::read::{name, published};
use super::unmerged::{Line, lines};
use crate::format::reader::{Read, Reader};
use crate::interface::rust::split_owner;
use crate::text::TextError;
use crate::{Finding, LOCK_FILE, Language, Standard};

/// The rule of the finding that writing the lock puts right.
pub(crate) const UNMERGED: &str = "lock-unmerged";

/// A merge can move a line under another heading, so a line's section is told by its form.
#[derive(PartialEq)]
enum Section {
    Head,
    Versions,
    Types,
    SharedNames,
    Definitions,
}

impl Line {
    fn section(&self) -> Section {
        match self.entry.value.as_str() {
            _ if !self.is_indented => Section::Head,
            Some(text) if text.starts_with("sha256:") => Section::Types,
            Some(_) => Section::SharedNames,
            None if self.entry.key.contains('@') => Section::Versions,
            None => Section::Definitions,
        }
    }
}

/// The lock in `text`, which failed to parse with `fault`. `None`, with no finding, if a merge is not the cause.
pub(crate) fn mend(text: &str, fault: &TextError, file: FileId, reader: &mut Reader<'_>) -> Option<Lock> {
    let lines = lines(text, file, fault.rule == "duplicate-key")?;
    let section = |wanted: Section| lines.iter().filter(move |line| line.section() == wanted);
    let findings_before = reader.finding_count();
    let Some(mut lock) = head(section(Section::Head), file, reader) else { return Some(Lock::default()) };
    let definitions = section(Section::Definitions)
        .filter_map(|line| Some((line.entry.key.clone(), Arc::<Definition>::read(&line.entry.value, reader)?)));
    let definitions = definitions.collect();
    for Line { entry, .. } in section(Section::Versions) {
        let format = if entry.value.get("interface").is_some() { Format::Two } else { Format::One };
        let Some((key, line)) = name(entry, reader).zip(published(entry, format, &definitions, reader)) else {
            continue;
        };
        match lock.versions.entry(key) {
            Slot::Vacant(slot) => drop(slot.insert(line)),
            Slot::Occupied(mut slot) => match joined(slot.get(), &line) {
                Some(both) => drop(slot.insert(both)),
                None => {
                    claimed_twice(entry, slot.get().place, reader);
                    // The file matches one line at most, which is no edit to report.
                    slot.get_mut().digest.clear();
                }
            },
        }
    }
    lock.types = agreed_types(section(Section::Types));
    shared_names(section(Section::SharedNames), &mut lock, reader);
    if reader.finding_count() == findings_before {
        let finding = Finding::error(UNMERGED, format!("{LOCK_FILE} has conflict markers or a repeated line"));
        let first_marker = text.lines().zip(1..).find(|(line, _)| line.starts_with("<<<<<<<"));
        let place = first_marker.map_or(fault.place, |(_, line)| Place { file, line, column: 1, width: 7 });
        reader.refuse::<()>(Place { file, ..place }, finding.help("run `evolvent lock`, which mends it"));
    }
    Some(lock)
}

/// The lock without its sections: the later format, the one namespace, and the lists of both sides.
fn head<'l>(lines: impl Iterator<Item = &'l Line>, file: FileId, reader: &mut Reader<'_>) -> Option<Lock> {
    let (mut entries, mut standards, mut unversioned_types) = (Vec::<Entry>::new(), Vec::new(), Vec::new());
    for Line { entry, .. } in lines {
        match (entry.key.as_str(), entries.iter_mut().find(|first| first.key == entry.key)) {
            ("standards", _) => standards.extend(Vec::<Standard>::read(&entry.value, reader)?),
            ("unversioned_types", _) => unversioned_types.extend(Vec::<String>::read(&entry.value, reader)?),
            (_, None) => entries.push(entry.clone()),
            ("format", Some(first)) => {
                if Format::read(&first.value, reader)? == Format::One {
                    *first = entry.clone();
                }
                Format::read(&entry.value, reader)?;
            }
            (_, Some(first)) if first.value.to_value() == entry.value.to_value() => {}
            (key, Some(first)) => {
                let help = "keep the line that agrees with evolvent.yaml, and run `evolvent lock`";
                conflict(format!("the lock has two values for `{key}`"), entry, first.place, help, reader);
            }
        }
    }
    let place = Place { file, line: 1, column: 1, width: 0 };
    Some(Lock { standards, unversioned_types, ..Lock::read(&Located { place, data: Data::Object(entries) }, reader)? })
}

/// One entry that holds a version to both of its lines. `None` if they contradict each other.
fn joined(first: &Published, second: &Published) -> Option<Published> {
    // Of two editions the earlier is kept, so that the check shows the move again.
    let rank = |line: &Published| (line.format() == Format::Two, Reverse(line.edition));
    let (kept, other) = if rank(second) >= rank(first) { (second, first) } else { (first, second) };
    let comparable = if kept.edition == other.edition { &other.definitions } else { &kept.definitions };
    let mut both = kept.clone();
    if kept.format() != other.format() {
        let has_another = both.format_1_digest.replace(other.digest.clone()).is_some_and(|it| it != other.digest);
        if has_another {
            return None;
        }
    } else if (&kept.digest, &kept.keys, kept.definitions.len()) != (&other.digest, &other.keys, comparable.len()) {
        return None;
    }
    // One side may have added a language, a channel or a first wire name.
    if both.portable.is_empty() {
        both.portable.clone_from(&other.portable);
    }
    let is_late = |it: &Language| [kept, other].iter().any(|side| side.predates.contains(it) || !side.records(*it));
    both.predates = Language::ALL.into_iter().filter(|it| *it != Language::Rust).filter(is_late).collect();
    let portable = both.portable.iter_mut().zip(&other.portable);
    for (ours, theirs) in both.definitions.iter_mut().zip(comparable).chain(portable) {
        (ours.kind == theirs.kind).then_some(())?;
        let mut sections = theirs.sections.clone();
        // One side may have moved the file.
        sections.retain(|name, _| name != ORIGIN || !ours.sections.contains_key(ORIGIN));
        add_agreeing(&mut Arc::make_mut(ours).sections, &sections)?;
    }
    if kept.channels.first().zip(other.channels.first()).is_some_and(|(ours, theirs)| ours != theirs) {
        return None;
    }
    both.channels.append_missing(&other.channels);
    add_agreeing(&mut both.names, &other.names)?;
    both.skips.extend(other.skips.iter().cloned());
    both.format_1_digest = both.format_1_digest.or_else(|| other.format_1_digest.clone());
    both.status = kept.status.max(other.status);
    both.is_from_format_1 |= other.is_from_format_1;
    Some(both)
}

/// Adds the entries of `theirs`. `None` if a key has another value in `ours`.
fn add_agreeing<T: Clone + PartialEq>(ours: &mut BTreeMap<String, T>, theirs: &BTreeMap<String, T>) -> Option<()> {
    theirs.iter().all(|(key, value)| ours.entry(key.clone()).or_insert_with(|| value.clone()) == value).then_some(())
}

/// The digests on which the sides agree. A type with two is still protected by the versions that use it.
fn agreed_types<'l>(lines: impl Iterator<Item = &'l Line>) -> BTreeMap<String, String> {
    let mut digests: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for Line { entry, .. } in lines {
        digests.entry(&entry.key).or_default().extend(entry.value.as_str());
    }
    let agreed = digests.into_iter().filter(|(_, digests)| digests.len() == 1);
    agreed.map(|(path, digests)| (path.to_owned(), digests.into_iter().collect())).collect()
}

fn shared_names<'l>(lines: impl Iterator<Item = &'l Line>, lock: &mut Lock, reader: &mut Reader<'_>) {
    let mut claims: BTreeMap<&str, Vec<&Line>> = BTreeMap::new();
    lines.for_each(|line| claims.entry(&line.entry.key).or_default().push(line));
    let owner = |line: &'l Line| line.entry.value.as_str().unwrap_or_default();
    for (key, lines) in claims {
        let first = lines[0];
        let name = lock.add_shared_name(key, owner(first).to_owned());
        if let Some(rival) = lines.iter().find(|line| !is_same_type(owner(first), owner(line))) {
            let help = "delete the line of the type that gives up the name, and run `evolvent lock`";
            let languages = if name == key { "Rust" } else { "TypeScript and Python" };
            let message = format!("two shared types are published under the {languages} name `{name}`");
            conflict(message, &rival.entry, first.entry.place, help, reader);
        }
        if (lines.len() == 1 && first.is_in_conflict) || lines.iter().any(|line| owner(line) != owner(first)) {
            lock.unsettled_names.insert(name.to_owned());
        }
    }
}

/// Whether two owners of a name are one type, which has moved or has gained a version on one side.
fn is_same_type(first: &str, second: &str) -> bool {
    let [(first, first_keys), (second, second_keys)] = [first, second].map(split_owner);
    let [first, second] = [first, second].map(|path| crate::stem(path).split('@').next());
    first_keys == second_keys || first == second
}

fn claimed_twice(entry: &Entry, other: Place, reader: &mut Reader<'_>) {
    let help = "take the lock and this version's file from the branch that is in use, give the other file the next \
                number, and run `evolvent lock`";
    let message = format!("{} is published twice, with different contents", entry.key.replace('@', " "));
    conflict(message, entry, other, help, reader);
}

fn conflict(message: String, entry: &Entry, other: Place, help: &str, reader: &mut Reader<'_>) {
    let finding = Finding::error("lock-conflict", message).label(format!("the other is on line {}", other.line));
    reader.refuse::<()>(entry.place, finding.help(help));
}
