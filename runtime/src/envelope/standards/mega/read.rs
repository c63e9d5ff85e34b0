//! Reads a document that has MEGA's markers.

use std::borrow::Cow;
use std::collections::HashSet;

use super::{check_object, whole_number};
use crate::envelope::members::Section;
use crate::envelope::metadata::Origin;
use crate::envelope::outline::Node;
use crate::envelope::standards::refusals::{absent, expected};
use crate::envelope::standards::{trace, values};
use crate::envelope::{Data, Format, Metadata, RawEvent};
use crate::json::{Json, Object};
use crate::{Error, Timestamp, WireVersion};

#[derive(Default)]
struct Document<'o, 'a> {
    metadata: Metadata,
    name: Option<String>,
    major: Option<u64>,
    attributes: Option<Json<'a>>,
    unlisted: Vec<(&'o str, Json<'a>)>,
}

pub fn read<'a>(root: Node<'_, 'a>) -> Result<RawEvent<'a>, Error> {
    let mut document = Document::default();
    root.each(|member| match member.name {
        "protocol" | "version" => Ok(()),
        "object" | "extra" if member.value.is_null() => Ok(()),
        "event" => member.each(|inner| document.read_event(inner)),
        "extra" if !member.value.is_empty_object() => member.each(|inner| document.read_extra(inner)),
        "object" => check_object(member.value).and_then(|()| document.keep(Section::Mega, member)),
        _ => document.keep(Section::Mega, member),
    })?;
    document.finish()
}

impl<'o, 'a> Document<'o, 'a> {
    fn read_event(&mut self, member: Node<'o, 'a>) -> Result<(), Error> {
        let (metadata, value) = (&mut self.metadata, member.value);
        match member.name {
            "name" => self.name = Some(values::non_empty(value)?.into_owned()),
            "timestamp" => metadata.time = Some(timestamp(value)?),
            "version" | "domain" | "subject" | "publisher" | "attributes" if value.is_null() => {}
            "version" => self.major = Some(whole_number(value)?),
            "domain" => values::string(value).and_then(|_| self.keep(Section::MegaEvent, member))?,
            "subject" if value.is_number() => metadata.subject = Some(value.text.to_owned()),
            "subject" => metadata.subject = Some(values::string(value)?.into_owned()),
            "publisher" => metadata.source = Some(values::string(value)?.into_owned()),
            "attributes" => self.attributes = Some(values::object(value)?),
            name => self.unlisted.push((name, value)),
        }
        Ok(())
    }

    fn read_extra(&mut self, member: Node<'_, 'a>) -> Result<(), Error> {
        let metadata = &mut self.metadata;
        let slot = match member.name {
            "event_id" => &mut metadata.id,
            "correlation_id" => &mut metadata.correlation_id,
            "causation_id" => &mut metadata.causation_id,
            "traceparent" => &mut metadata.traceparent,
            "tracestate" => &mut metadata.tracestate,
            _ => return self.keep(Section::Extensions, member),
        };
        *slot = member.value.as_str().map(Cow::into_owned);
        if slot.is_none() && !member.value.is_null() { self.keep(Section::MegaExtra, member) } else { Ok(()) }
    }

    fn keep(&mut self, section: Section, member: Node<'_, 'a>) -> Result<(), Error> {
        self.metadata.members.push(section, member.name, member.value);
        Ok(())
    }

    fn finish(self) -> Result<RawEvent<'a>, Error> {
        let mut metadata = self.metadata;
        let name = self.name.ok_or_else(|| absent(Format::Mega, "/event/name"))?;
        metadata.time.ok_or_else(|| absent(Format::Mega, "/event/timestamp"))?;
        let version = WireVersion { major: Some(self.major.unwrap_or(1)), minor: None, patch: None };
        let name_len = name.len();
        let mut origin = Origin::new(Format::Mega, name, name_len, version);
        origin.implied.version = self.major.is_none();
        origin.implied.data = self.attributes.is_none();
        metadata.origin = Some(origin);
        trace::warn_of_fault(&mut metadata);
        let attributes = self.attributes.unwrap_or(Json::known("{}"));
        let data =
            if self.unlisted.is_empty() { attributes.text.into() } else { fold(attributes, self.unlisted)?.into() };
        Ok(RawEvent::received(metadata, Data::Json(data)))
    }
}

/// Merges the members of `event` that MEGA does not define into `attributes`. An attribute of the same name wins.
fn fold(attributes: Json<'_>, unlisted: Vec<(&str, Json<'_>)>) -> Result<String, Error> {
    let mut out = String::new();
    let mut object = Object::new(&mut out);
    let mut explicit = HashSet::new();
    for (name, value) in attributes.children() {
        object.others([(&*name, value)]);
        explicit.insert(name);
    }
    object.others(unlisted.into_iter().filter(|(name, _)| !explicit.contains(*name)));
    drop(object);
    // The unlisted keys now lie one level deeper.
    Json::scan(&out).map_err(|broken| broken.cause_in(&out).within("event"))?;
    Ok(out)
}

/// ISO 8601 as publishers write it: no zone means UTC, and an offset may lack its colon or its minutes.
fn timestamp(value: Json<'_>) -> Result<Timestamp, Error> {
    let text = values::string(value)?.replacen(' ', "T", 1);
    let offset = text.get(19..).and_then(|rest| rest.find(['+', '-']).map(|sign| rest.len() - sign));
    let spelled = match (offset, text.split_at_checked(text.len().saturating_sub(2))) {
        (None, _) if !text.ends_with(['Z', 'z']) => format!("{text}Z"),
        (Some(3), _) => format!("{text}:00"),
        (Some(5), Some((hours, minutes))) => format!("{hours}:{minutes}"),
        _ => text,
    };
    spelled.parse().map_err(|_| expected("timestamp", "an ISO 8601 date and time", value))
}
