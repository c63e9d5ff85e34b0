//! Reads an OEC document, and refuses one that does not conform.

use std::borrow::Cow;

use super::{ID_SHAPE, check_member, is_id};
use crate::envelope::members::Section;
use crate::envelope::metadata::Origin;
use crate::envelope::outline::Node;
use crate::envelope::standards::refusals::{absent, expected, require};
use crate::envelope::standards::{trace, values};
use crate::envelope::{Data, Format, Metadata, RawEvent};
use crate::json::Json;
use crate::{Error, Version};

#[derive(Default)]
struct Document<'a> {
    metadata: Metadata,
    has_spec: bool,
    name: Option<Cow<'a, str>>,
    version: Option<Version>,
    data: Option<Json<'a>>,
    trace_id: Option<Json<'a>>,
    span_id: Option<Json<'a>>,
    /// The first string of an array `causation`.
    first_cause: Option<Cow<'a, str>>,
}

pub fn read<'a>(root: Node<'_, 'a>) -> Result<RawEvent<'a>, Error> {
    let mut document = Document::default();
    root.each(|member| document.read(member))?;
    document.finish()
}

impl<'a> Document<'a> {
    fn read(&mut self, member: Node<'_, 'a>) -> Result<(), Error> {
        let value = member.value;
        match member.name {
            "event" => self.has_spec = version(value).map(|_| true)?,
            "id" if value.as_str().is_some_and(|id| is_id(&id)) => self.name = value.as_str(),
            "id" => return Err(expected("event-type", &format!("a type {ID_SHAPE}"), value)),
            "version" => self.version = Some(version(value)?),
            "timestamp" => self.metadata.time = Some(values::timestamp(value)?),
            "causality" | "metadata" if value.is_empty_object() => self.keep(Section::Oec, member)?,
            "source" => member.each(|inner| self.read_inner(Section::OecSource, inner))?,
            "causality" => member.each(|inner| self.read_inner(Section::OecCausality, inner))?,
            "payload" => member.each(|inner| self.read_inner(Section::OecPayload, inner))?,
            "metadata" => member.each(|inner| self.read_metadata(inner))?,
            _ => self.keep(Section::Oec, member)?,
        }
        Ok(())
    }

    fn read_inner(&mut self, section: Section, member: Node<'_, 'a>) -> Result<(), Error> {
        let value = member.value;
        let text = || values::string(value).map(|text| Some(text.into_owned()));
        match (section, member.name) {
            (Section::OecSource, "capability") => self.metadata.source = text()?,
            (Section::OecCausality, "correlation_id") => self.metadata.correlation_id = text()?,
            (Section::OecCausality, "causation_id") => self.metadata.causation_id = text()?,
            (Section::OecCausality, "trace_id") => self.trace_id = values::string(value).map(|_| Some(value))?,
            (Section::OecCausality, "span_id") => self.span_id = values::string(value).map(|_| Some(value))?,
            (Section::OecPayload, "data") => self.data = Some(values::object(value)?),
            _ => self.keep(section, member)?,
        }
        Ok(())
    }

    fn read_metadata(&mut self, member: Node<'_, 'a>) -> Result<(), Error> {
        let metadata = &mut self.metadata;
        let slot = match member.name {
            "event_id" => &mut metadata.id,
            "subject" => &mut metadata.subject,
            "traceparent" => &mut metadata.traceparent,
            "tracestate" => &mut metadata.tracestate,
            _ => return self.keep(Section::Extensions, member),
        };
        *slot = member.value.as_str().map(Cow::into_owned);
        if slot.is_none() { self.keep(Section::OecMetadata, member) } else { Ok(()) }
    }

    fn keep(&mut self, section: Section, Node { name, value, .. }: Node<'_, 'a>) -> Result<(), Error> {
        check_member(section, name, value)?;
        if name == "causation" && value.is_array() && matches!(section, Section::Oec | Section::OecCausality) {
            self.first_cause = value.children().find_map(|(_, cause)| cause.as_str());
        }
        self.metadata.members.push(section, name, value);
        Ok(())
    }

    fn finish(mut self) -> Result<RawEvent<'a>, Error> {
        let missing = |pointer| absent(Format::Oec, pointer);
        let has = |section, name| self.metadata.members.get(section, name).is_some();
        require(
            Format::Oec,
            [
                (self.has_spec, "/event"),
                (has(Section::Oec, "name"), "/name"),
                (has(Section::Oec, "status"), "/status"),
                (self.metadata.source.is_some(), "/source/capability"),
                (self.metadata.time.is_some(), "/timestamp"),
                (has(Section::OecPayload, "type"), "/payload/type"),
            ],
        )?;
        let name = self.name.take().ok_or_else(|| missing("/id"))?.into_owned();
        let version = self.version.ok_or_else(|| missing("/version"))?;
        let data = self.data.ok_or_else(|| missing("/payload/data"))?;
        let name_len = name.len();
        let mut origin = Origin::new(Format::Oec, name, name_len, version.into());
        origin.implied.traceparent = self.settle_trace();
        let mut metadata = self.metadata;
        metadata.origin = Some(origin);
        metadata.causation_id = metadata.causation_id.or(self.first_cause.map(Cow::into_owned));
        trace::warn_of_fault(&mut metadata);
        Ok(RawEvent::received(metadata, Data::Json(data.text.into())))
    }

    /// Builds a missing trace parent from `trace_id` and `span_id`, and says whether it did.
    /// An id that differs from the trace parent is stored as a member.
    fn settle_trace(&mut self) -> bool {
        let Metadata { traceparent, members, .. } = &mut self.metadata;
        let is_implied = traceparent.is_none();
        if is_implied
            && let (Some(trace), Some(span)) =
                (self.trace_id.and_then(Json::as_str), self.span_id.and_then(Json::as_str))
        {
            *traceparent = Some(format!("00-{trace}-{span}-00")).filter(|parent| trace::ids(parent).is_some());
        }
        let (trace, span) = traceparent.as_deref().and_then(trace::ids).unzip();
        for (name, stated, derived) in [("trace_id", self.trace_id, trace), ("span_id", self.span_id, span)] {
            if let Some(stated) = stated.filter(|stated| stated.as_str().as_deref() != derived) {
                members.push(Section::OecCausality, name, stated);
            }
        }
        is_implied && traceparent.is_some()
    }
}

fn version(value: Json<'_>) -> Result<Version, Error> {
    value
        .as_str()
        .and_then(|text| values::version(&text))
        .ok_or_else(|| expected("version", "a version such as \"1.2.0\"", value))
}
