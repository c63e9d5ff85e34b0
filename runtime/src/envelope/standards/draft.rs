//! An event that is being written: the input of every writer, and the warnings about what it drops.

use std::borrow::Cow;

use evolvent_schema::Format as TextFormat;

use super::trace;
use crate::envelope::index::agrees;
use crate::envelope::members::Section;
use crate::envelope::metadata::Origin;
use crate::envelope::report::{quoted, refuse};
use crate::envelope::{Data, Encoding, Format, Message, Metadata, Warning};
use crate::json::Json;
use crate::{Descriptor, Error, Timestamp, Version, WireVersion};

/// What to do with an optional value that the format does not allow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unfit {
    Refuse,
    Drop,
}

pub struct Draft<'a> {
    pub metadata: &'a Metadata,
    pub contract: Option<&'a Descriptor<'a>>,
    pub data: &'a Data<'a>,
    pub encoding: Encoding,
    /// The type, without its version.
    pub name: &'a str,
    pub version: WireVersion,
    /// Set if the event is written in the format that it was read from, with the same type.
    pub kept: Option<&'a Origin>,
    pub warnings: Vec<Warning>,
    unfit: Unfit,
    /// Whether the contract may supply the parts of the version that the message lacked.
    completes_version: bool,
}

/// What a writer gives.
pub struct Written {
    pub message: Message,
    pub wire_type: String,
}

impl<'a> Draft<'a> {
    pub fn new(
        metadata: &'a Metadata,
        contract: Option<&'a Descriptor<'a>>,
        data: &'a Data<'a>,
        encoding: Encoding,
        unfit: Unfit,
    ) -> Draft<'a> {
        let format = encoding.format;
        let origin = metadata.origin.as_ref().filter(|_| contract.is_none_or(|contract| metadata.is_of(contract)));
        let name = contract.map(|contract| format.type_name(contract)).or(origin.map(Origin::name)).unwrap_or_default();
        let kept = origin.filter(|origin| {
            origin.format == format || (origin.format.family() == format.family() && origin.name() == name)
        });
        let version = origin.map_or(contract.map(|contract| contract.version).into(), |origin| origin.version);
        let name = kept.map_or(name, Origin::name);
        let warnings = Vec::new();
        Draft { metadata, contract, data, encoding, name, version, kept, warnings, unfit, completes_version: true }
    }

    /// The payload was checked against `contract`, so its version is written, whichever version was read.
    pub fn checked_against(mut self, contract: &Descriptor<'a>) -> Draft<'a> {
        if !self.kept.is_some_and(|origin| origin.format == self.format() && agrees(origin.version, contract.version)) {
            (self.kept, self.name, self.version) = (None, self.format().type_name(contract), contract.version.into());
        }
        self
    }

    /// The payload may be past what the contract allows, so it must not take any part of that version.
    pub fn at_received_version(self) -> Draft<'a> {
        Draft { completes_version: false, ..self }
    }

    pub fn format(&self) -> Format {
        self.encoding.format
    }

    /// The format requires `what`, and the event lacks it.
    #[cold]
    pub fn missing(&self, rule: &'static str, what: &str) -> Error {
        refuse(rule, "", format!("{} requires {what}, and the event has none", self.format().title()))
    }

    pub fn id(&self) -> Result<&'a str, Error> {
        self.metadata.id.as_deref().filter(|id| !id.is_empty()).ok_or_else(|| self.missing("id", "an id"))
    }

    pub fn source(&self) -> Result<&'a str, Error> {
        self.metadata.source.as_deref().ok_or_else(|| self.missing("source", "a source"))
    }

    pub fn source_uri(&self) -> Result<&'a str, Error> {
        let source = self.source()?;
        if source.is_empty() || !TextFormat::UriReference.accepts(source) {
            let title = self.format().title();
            return Err(refuse(
                "source",
                "",
                format!("{title} requires a URI reference as the source, not {}", quoted(source)),
            ));
        }
        Ok(source)
    }

    pub fn time(&self) -> Result<Timestamp, Error> {
        self.metadata.time.ok_or_else(|| self.missing("time", "a time"))
    }

    pub fn subject(&self) -> Option<Cow<'a, str>> {
        let derived = || self.member_at(|contract| contract.subject).filter(|_| self.kept.is_none());
        self.metadata.subject.as_deref().map(Cow::Borrowed).or_else(derived)
    }

    /// The text of the payload's member that the contract points to.
    pub fn member_at(&self, pointer: fn(&Descriptor<'a>) -> Option<&'a str>) -> Option<Cow<'a, str>> {
        let pointer = pointer(self.contract?)?;
        let payload = Json::known(self.data.json(self.metadata.content_type()).ok()?);
        payload.pointer(pointer)?.as_scalar().filter(|text| !text.is_empty())
    }

    /// The version, its unknown parts taken from the contract if that agrees with the known ones.
    pub fn completed_version(&self) -> WireVersion {
        let contract = self.contract.map(|contract| contract.version).filter(|&ours| agrees(self.version, ours));
        contract.filter(|_| self.completes_version).map_or(self.version, WireVersion::from)
    }

    pub fn whole_version(&self) -> Result<Version, Error> {
        match self.completed_version() {
            WireVersion { major: Some(major), minor: Some(minor), patch: Some(patch) } => {
                Ok(Version::new(major, minor, patch))
            }
            _ => Err(self.version_unknown("a whole version")),
        }
    }

    #[cold]
    pub fn version_unknown(&self, wanted: &str) -> Error {
        let title = self.format().title();
        refuse("version", "", format!("{title} requires {wanted}, and the event's is {}", self.version))
    }

    /// The type is not one that the format allows.
    #[cold]
    pub fn illegal_type(&self, wire_type: &str, wanted: &str) -> Error {
        let title = self.format().title();
        refuse("event-type", "", format!("{title} requires a type {wanted}, not {}", quoted(wire_type)))
    }

    pub fn object_data(&self) -> Result<Json<'a>, Error> {
        let unfit = |found: &str| {
            refuse("data", "", format!("{} requires a JSON object as data, but {found}", self.format().title()))
        };
        let data = self.data.json(self.metadata.content_type()).map_err(|error| match self.metadata.content_type() {
            Some(other) if error.rule() == "datacontenttype" => unfit(&format!("it is {}", quoted(other))),
            _ => unfit(error.message()),
        });
        let data = Json::known(data?);
        if data.is_object() { Ok(data) } else { Err(unfit(&format!("it is {}", data.kind()))) }
    }

    /// The stored members of `section`, except those that describe a type or a version that is not being written.
    pub fn members(&self, section: Section) -> impl Iterator<Item = (&'a str, Json<'a>)> + use<'a> {
        let family = section.place().map(|(format, _)| format);
        let is_kept = self.kept.is_some();
        let has_new_version = !is_kept && self.metadata.format().map(Format::family) == family;
        let has_new_type = has_new_version && self.contract.is_some_and(|contract| !self.metadata.is_of(contract));
        self.metadata.members.of(section).filter(move |(name, _)| match (section, *name) {
            (Section::CloudEvent, "dataversion" | "minorversion") => is_kept,
            (Section::Oec, "status") | (Section::OecPayload, "type") => !has_new_version,
            (Section::Oec, "name" | "classification")
            | (Section::CdSubject, "type")
            | (Section::CdContext, "specversion" | "version") => !has_new_type,
            _ => true,
        })
    }

    pub fn member(&self, section: Section, name: &str) -> Option<Json<'a>> {
        self.members(section).find(|member| member.0 == name).map(|(_, value)| value)
    }

    /// The extensions. One whose name the format gives to something else is an error, and so is one
    /// that is nested deeper than a reader goes.
    pub fn extensions(&self, taken: &[&str]) -> Result<impl Iterator<Item = (&'a str, Json<'a>)> + use<'a>, Error> {
        for (name, value) in self.metadata.members.of(Section::Extensions) {
            if value.is_object() || value.is_array() {
                Json::scan(value.text).map_err(|broken| broken.cause_in(value.text).within(name))?;
            }
        }
        match self.metadata.extension_names().find(|name| taken.contains(name)) {
            None => Ok(self.metadata.members.of(Section::Extensions)),
            Some(name) => {
                let title = self.format().title();
                Err(refuse(
                    "collision",
                    "",
                    format!("the extension `{name}` has a name that {title} uses for something else"),
                ))
            }
        }
    }

    /// The trace parent and state, if they may be written.
    pub fn trace(&mut self) -> Result<[Option<&'a str>; 2], Error> {
        // Outside CloudEvents they are ordinary extra data, which is written back unchecked.
        let passes_on = self.kept.is_some() && self.format().family() != Format::CloudEvents;
        match trace::fault(self.metadata) {
            Some((rule, why)) if !passes_on => self.unfit(rule, "the trace", &why).map(|()| [None, None]),
            _ => Ok([self.metadata.traceparent.as_deref(), self.metadata.tracestate.as_deref()]),
        }
    }

    /// Refuses `what`, or drops it if this is a conversion.
    #[cold]
    pub fn unfit(&mut self, rule: &'static str, what: &str, why: &str) -> Result<(), Error> {
        if self.unfit == Unfit::Refuse {
            return Err(refuse(rule, "", format!("{} cannot carry {what}: {why}", self.format().title())));
        }
        self.dropped(&format!("{what}: {why}"));
        Ok(())
    }

    #[cold]
    pub fn dropped(&mut self, what: &str) {
        self.warnings.push(Warning::new("dropped", format!("{} cannot carry {what}", self.format().title())));
    }

    /// Warns that a conversion loses a part of the version. A producer chose its format, so it gets no warning.
    pub fn dropped_version_part(&mut self, part: Option<u64>, what: &str) {
        if self.unfit == Unfit::Drop && part.is_some() {
            self.dropped(what);
        }
    }
}
