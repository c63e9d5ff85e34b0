//! The members of an envelope that have no field in `Metadata`, kept as their original JSON text.

use std::fmt;

use super::Format;
use crate::json::Json;

/// An object in a standard's document that can hold such members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    /// The extensions, which every standard has a place for.
    Extensions,
    CloudEvent,
    Oec,
    OecSource,
    OecCausality,
    OecPayload,
    OecMetadata,
    CdEvent,
    CdContext,
    CdSubject,
    CdCustomData,
    Mega,
    MegaEvent,
    MegaExtra,
}

const PLACES: [(Section, Format, &str); 13] = [
    (Section::CloudEvent, Format::CloudEvents, ""),
    (Section::Oec, Format::Oec, ""),
    (Section::OecSource, Format::Oec, "/source"),
    (Section::OecCausality, Format::Oec, "/causality"),
    (Section::OecPayload, Format::Oec, "/payload"),
    (Section::OecMetadata, Format::Oec, "/metadata"),
    (Section::CdEvent, Format::CdEvents, ""),
    (Section::CdContext, Format::CdEvents, "/context"),
    (Section::CdSubject, Format::CdEvents, "/subject"),
    (Section::CdCustomData, Format::CdEvents, "/customData"),
    (Section::Mega, Format::Mega, ""),
    (Section::MegaEvent, Format::Mega, "/event"),
    (Section::MegaExtra, Format::Mega, "/extra"),
];

impl Section {
    /// The standard and the pointer to the object, unless these are the extensions.
    pub fn place(self) -> Option<(Format, &'static str)> {
        PLACES.iter().find(|place| place.0 == self).map(|&(_, format, pointer)| (format, pointer))
    }

    /// The innermost section that `pointer` leads into, the member's name, and the rest of the pointer.
    pub fn of(format: Format, pointer: &str) -> Option<(Section, String, &str)> {
        PLACES.iter().rev().filter(|place| place.1 == format.family()).find_map(|&(section, _, prefix)| {
            let below = pointer.strip_prefix(prefix).filter(|below| below.starts_with('/'))?;
            let (step, rest) = below.split_at(below[1..].find('/').map_or(below.len(), |slash| slash + 1));
            Some((section, evolvent_schema::pointer::steps(step).next()?, rest))
        })
    }
}

/// All names and values share one buffer, so that reading any number of them allocates about twice.
#[derive(Clone, Default)]
pub struct Members {
    text: String,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    section: Section,
    name: usize,
    value: usize,
    end: usize,
}

impl Members {
    /// Adds a member that is known not to be there.
    pub fn push(&mut self, section: Section, name: &str, value: Json<'_>) {
        if self.entries.is_empty() {
            self.entries.reserve(8);
            self.text.reserve(256 + value.text.len());
        }
        let start = self.text.len();
        self.text.push_str(name);
        self.text.push_str(value.text);
        self.entries.push(Entry { section, name: start, value: start + name.len(), end: self.text.len() });
    }

    pub fn set(&mut self, section: Section, name: &str, value: Json<'_>) {
        self.remove(section, name);
        self.push(section, name, value);
    }

    pub fn remove(&mut self, section: Section, name: &str) {
        if self.get(section, name).is_some() {
            let old = std::mem::take(self);
            let others = old.all().filter(|member| (member.0, member.1) != (section, name));
            others.for_each(|(section, name, value)| self.push(section, name, value));
        }
    }

    pub fn get(&self, section: Section, name: &str) -> Option<Json<'_>> {
        let is_it = |entry: &&Entry| entry.section == section && &self.text[entry.name..entry.value] == name;
        self.entries.iter().find(is_it).map(|entry| Json::known(&self.text[entry.value..entry.end]))
    }

    /// The value at a JSON pointer into a document of `format`.
    pub fn at(&self, format: Format, pointer: &str) -> Option<Json<'_>> {
        let (section, name, rest) = Section::of(format, pointer)?;
        self.get(section, &name)?.pointer(rest)
    }

    pub fn of(&self, section: Section) -> impl Iterator<Item = (&str, Json<'_>)> {
        self.all().filter(move |member| member.0 == section).map(|(_, name, value)| (name, value))
    }

    pub fn all(&self) -> impl Iterator<Item = (Section, &str, Json<'_>)> {
        self.entries.iter().map(|entry| {
            (entry.section, &self.text[entry.name..entry.value], Json::known(&self.text[entry.value..entry.end]))
        })
    }

    fn sorted(&self) -> Vec<(Section, &str, &str)> {
        let mut members: Vec<_> = self.all().map(|(section, name, value)| (section, name, value.text)).collect();
        members.sort_unstable();
        members
    }
}

impl PartialEq for Members {
    fn eq(&self, other: &Members) -> bool {
        self.sorted() == other.sorted()
    }
}

impl fmt::Debug for Members {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.sorted()).finish()
    }
}
