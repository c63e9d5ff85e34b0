//! Reads a CDEvent of any version of the specification.

use std::borrow::Cow;

use evolvent_standards::cdevents as vocabulary;

use super::{encoded_custom_data, links};
use crate::Error;
use crate::envelope::members::Section;
use crate::envelope::metadata::Origin;
use crate::envelope::outline::{Node, Outline};
use crate::envelope::standards::refusals::{absent, expected, require};
use crate::envelope::standards::{trace, values};
use crate::envelope::{Data, Format, Metadata, RawEvent, Warning, media};
use crate::json::Json;

#[derive(Default)]
struct Document<'a> {
    metadata: Metadata,
    has_spec: bool,
    has_custom_bytes: bool,
    wire_type: Option<String>,
    content: Option<Json<'a>>,
}

pub fn read<'a>(root: Node<'_, 'a>) -> Result<RawEvent<'a>, Error> {
    let mut document = Document::default();
    root.each(|member| match member.name {
        "context" => member.each(|inner| document.read_context(inner)),
        "subject" => member.each(|inner| document.read_subject(inner)),
        "customData" if member.children().next().is_some() => member.each(|inner| document.read_custom(inner)),
        name => {
            if name == "customDataContentType" {
                values::string(member.value)?;
            }
            document.has_custom_bytes |= name == "customData";
            document.keep(Section::CdEvent, member)
        }
    })?;
    document.finish()
}

impl<'a> Document<'a> {
    fn read_context(&mut self, member: Node<'_, 'a>) -> Result<(), Error> {
        let (metadata, value) = (&mut self.metadata, member.value);
        let text = || values::non_empty(value).map(|text| Some(text.into_owned()));
        match member.name {
            "id" => metadata.id = text()?,
            "source" => metadata.source = Some(values::uri_reference(value)?.into_owned()),
            "type" => self.wire_type = text()?,
            "timestamp" => metadata.time = Some(values::timestamp(value)?),
            "chainId" => metadata.correlation_id = text()?,
            "chain_id" => metadata.correlation_id = metadata.correlation_id.take().or(text()?),
            "links" => self.read_links(member)?,
            name => {
                match name {
                    "specversion" | "version" => self.has_spec = values::non_empty(value).map(|_| true)?,
                    "schemaUri" => drop(values::uri(value)?),
                    _ => {}
                }
                self.keep(Section::CdContext, member)?;
            }
        }
        Ok(())
    }

    fn read_links(&mut self, links: Node<'_, 'a>) -> Result<(), Error> {
        if !links.value.is_array() {
            return Err(expected("link", "an array of links", links.value));
        }
        if let Some((index, link)) = links.children().enumerate().find(|(_, link)| !link.value.is_object()) {
            return Err(expected("link", "a link", link.value).within(index));
        }
        if let Some((id, is_alone)) = links::cause(links) {
            self.metadata.causation_id = id.as_str().map(Cow::into_owned);
            if is_alone && id.is_string() {
                return Ok(());
            }
        }
        self.keep(Section::CdContext, links)
    }

    fn read_subject(&mut self, member: Node<'_, 'a>) -> Result<(), Error> {
        match member.name {
            "id" => self.metadata.subject = Some(values::non_empty(member.value)?.into_owned()),
            "content" => self.content = Some(values::object(member.value)?),
            "source" => values::uri_reference(member.value).and_then(|_| self.keep(Section::CdSubject, member))?,
            "type" => values::string(member.value).and_then(|_| self.keep(Section::CdSubject, member))?,
            _ => self.keep(Section::CdSubject, member)?,
        }
        Ok(())
    }

    fn read_custom(&mut self, member: Node<'_, 'a>) -> Result<(), Error> {
        let slot = match member.name {
            "traceparent" => &mut self.metadata.traceparent,
            "tracestate" => &mut self.metadata.tracestate,
            _ => return self.keep(Section::Extensions, member),
        };
        *slot = member.value.as_str().map(Cow::into_owned);
        if slot.is_none() { self.keep(Section::CdCustomData, member) } else { Ok(()) }
    }

    #[inline]
    fn keep(&mut self, section: Section, member: Node<'_, 'a>) -> Result<(), Error> {
        self.metadata.members.push(section, member.name, member.value);
        Ok(())
    }

    fn finish(self) -> Result<RawEvent<'a>, Error> {
        let missing = |pointer| absent(Format::CdEvents, pointer);
        let mut metadata = self.metadata;
        require(
            Format::CdEvents,
            [
                (self.has_spec, "/context/specversion"),
                (metadata.id.is_some(), "/context/id"),
                (metadata.source.is_some(), "/context/source"),
                (metadata.time.is_some(), "/context/timestamp"),
                (metadata.subject.is_some(), "/subject/id"),
            ],
        )?;
        let wire_type = self.wire_type.ok_or_else(|| missing("/context/type"))?;
        let content = self.content.ok_or_else(|| missing("/subject/content"))?;
        if self.has_custom_bytes
            && let Some(text) = encoded_custom_data(&metadata)
        {
            media::from_base64(&*text).map_err(|error| error.within("customData"))?;
        }
        let (name_len, version) = vocabulary::split_version(&wire_type);
        metadata.origin = Some(Origin::new(Format::CdEvents, wire_type, name_len, version.into()));
        trace::warn_of_fault(&mut metadata);
        Ok(RawEvent::received(metadata, Data::Json(content.text.into())))
    }
}

/// Whether a CloudEvent has a CDEvent as its data.
#[inline]
pub fn is_carried_by(wrapper: &RawEvent<'_>) -> bool {
    let wire_type = wrapper.metadata.wire_type().unwrap_or_default();
    (wire_type.starts_with(vocabulary::STANDARD) || wire_type.starts_with(vocabulary::CUSTOM))
        // With `.vN` it is the payload alone, as any contract is written as a CloudEvent.
        && wrapper.metadata.type_name() == Some(wire_type)
        && wrapper.json().is_ok_and(|data| Json::known(data).child("context").is_some())
}

/// The CDEvent in a CloudEvent. The wrapper's other attributes stay with it as members.
pub fn unwrap<'a>(wrapper: &RawEvent<'a>) -> Result<RawEvent<'a>, Error> {
    match wrapper.data {
        Data::Json(Cow::Borrowed(text)) => read_wrapped(text, &wrapper.metadata),
        _ => read_wrapped(wrapper.json()?, &wrapper.metadata).map(RawEvent::into_owned),
    }
}

fn read_wrapped<'a>(text: &'a str, outer: &Metadata) -> Result<RawEvent<'a>, Error> {
    let outline = Outline::scan(text).map_err(|broken| broken.in_text(text))?;
    let mut event = read(outline.root())?;
    let inner = &mut event.metadata;
    let comparisons = [
        ("id", outer.id == inner.id),
        ("source", outer.source == inner.source),
        ("type", outer.wire_type() == inner.wire_type()),
        ("time", outer.time.is_none() || outer.time == inner.time),
        ("subject", outer.subject.is_none() || outer.subject == inner.subject),
    ];
    for (name, _) in comparisons.into_iter().filter(|(_, agrees)| !agrees) {
        let message = format!("the CloudEvent's `{name}` differs from that of the CDEvent in it, which counts");
        inner.warnings.push(Warning::new("binding", message));
    }
    inner.warnings.extend(outer.warnings.iter().cloned());
    outer.members.all().for_each(|(_, name, value)| inner.members.push(Section::CloudEvent, name, value));
    let slots = [
        ("correlationid", &outer.correlation_id),
        ("causationid", &outer.causation_id),
        ("traceparent", &outer.traceparent),
        ("tracestate", &outer.tracestate),
    ];
    for (name, text) in slots.into_iter().filter_map(|(name, text)| Some((name, text.as_deref()?))) {
        inner.members.push(Section::CloudEvent, name, Json::known(&crate::json::string(text)));
    }
    Ok(event)
}
