//! Writes a CloudEvent in any mode.

use std::borrow::Cow;
use std::collections::HashSet;

use super::headers::{self, Binding};
use super::{Attribute, BAD_TEXT, SAFE_SIZE, TAKEN, extension_fault, is_attribute_text, oep41, oversized};
use crate::envelope::members::Section;
use crate::envelope::report::{quoted, refuse};
use crate::envelope::standards::draft::Written;
use crate::envelope::standards::{Draft, trace, values};
use crate::envelope::{Data, Format, Message, MessageRef, Mode, Warning, media};
use crate::json::{self, Json, Object};
use crate::{Error, ErrorKind, WireVersion};

type List<'a> = Vec<(&'a str, Attribute<'a>)>;

pub fn write(draft: &mut Draft<'_>) -> Result<Written, Error> {
    let (wire_type, version) = match draft.format() {
        Format::Oep41 => {
            oep41::check(draft).map(|(name, minor)| (name, Some(("minorversion", Attribute::Number(minor)))))?
        }
        _ => (wire_type(draft)?, version_attribute(draft.version)),
    };
    let mut list = core(draft, &wire_type)?;
    list.extend(version);
    let metadata = draft.metadata;
    let [traceparent, tracestate] = draft.trace()?;
    let is_keyed = metadata.origin.is_some() || metadata.members.get(Section::Extensions, "partitionkey").is_some();
    let optional = [
        ("correlationid", metadata.correlation_id.as_deref().map(Cow::from)),
        ("causationid", metadata.causation_id.as_deref().map(Cow::from)),
        ("traceparent", traceparent.map(Cow::from)),
        ("tracestate", tracestate.map(Cow::from)),
        ("partitionkey", if is_keyed { None } else { draft.member_at(|contract| contract.partition_key) }),
    ];
    for (name, text) in optional {
        push_optional(draft, &mut list, name, text)?;
    }
    let extensions = draft.extensions(TAKEN)?;
    push_members(draft, &mut list, extensions)?;
    let content_type = content_type(draft)?;
    let claimed = claimed_json(draft).map_err(|error| error.within("data"))?;
    let message = finish(draft, &list, content_type, claimed.as_ref().unwrap_or(draft.data))?;
    Ok(Written { message, wire_type })
}

/// A CloudEvent whose data is another standard's whole document.
pub fn wrap(draft: &mut Draft<'_>, wire_type: &str, document: String) -> Result<Message, Error> {
    // The document's own levels now count against the limit on nesting.
    Json::scan(&document).map_err(|broken| broken.cause_in(&document))?;
    let mut list = core(draft, wire_type)?;
    push_members(draft, &mut list, std::iter::empty())?;
    finish(draft, &list, Some(media::JSON), &Data::Json(document.into()))
}

fn wire_type(draft: &Draft<'_>) -> Result<String, Error> {
    let wire_type = match (draft.kept, draft.completed_version().major) {
        (Some(origin), _) => origin.wire_type.clone(),
        (None, Some(major)) => format!("{}.v{major}", draft.name),
        (None, None) => draft.name.to_owned(),
    };
    if draft.name.is_empty() {
        return Err(draft.illegal_type(&wire_type, "that is not empty"));
    }
    Ok(wire_type)
}

fn version_attribute(version: WireVersion) -> Option<(&'static str, Attribute<'static>)> {
    match version {
        WireVersion { patch: Some(_), .. } => Some(("dataversion", Attribute::Text(version.to_string().into()))),
        WireVersion { minor, .. } => Some(("minorversion", Attribute::Number(minor?))),
    }
}

fn core<'d: 'a, 'a>(draft: &mut Draft<'d>, wire_type: &'a str) -> Result<List<'a>, Error> {
    if !is_attribute_text(wire_type) {
        return Err(refuse("event-type", "", format!("the type {} cannot be written: {BAD_TEXT}", quoted(wire_type))));
    }
    let id = draft.id()?;
    if !is_attribute_text(id) {
        return Err(refuse("id", "", format!("the id {} cannot be written: {BAD_TEXT}", quoted(id))));
    }
    let required = [("specversion", "1.0"), ("id", id), ("source", draft.source_uri()?), ("type", wire_type)];
    let mut list = Vec::with_capacity(12);
    list.extend(required.map(|(name, text)| (name, Attribute::Text(text.into()))));
    if let Some(time) = draft.metadata.time {
        let time = if draft.format() == Format::Oep41 { values::utc(time, 0) } else { time.to_string() };
        list.push(("time", Attribute::Text(time.into())));
    }
    push_optional(draft, &mut list, "subject", draft.subject())?;
    Ok(list)
}

fn push_optional<'a>(
    draft: &mut Draft<'_>,
    list: &mut List<'a>,
    name: &'static str,
    text: Option<Cow<'a, str>>,
) -> Result<(), Error> {
    match text {
        Some(text) if text.is_empty() => draft.unfit("non-empty", &format!("the {name}"), "it is empty")?,
        Some(text) if !is_attribute_text(&text) => draft.unfit("string", &format!("the {name}"), BAD_TEXT)?,
        text => list.extend(text.map(|text| (name, Attribute::Text(text)))),
    }
    Ok(())
}

/// Adds the extensions, then the stored attributes whose names are still free.
fn push_members<'d: 'a, 'a>(
    draft: &mut Draft<'d>,
    list: &mut List<'a>,
    extensions: impl Iterator<Item = (&'d str, Json<'d>)>,
) -> Result<(), Error> {
    let mut members: Vec<_> = extensions.collect();
    let mut kept = draft.members(Section::CloudEvent).peekable();
    if kept.peek().is_some() {
        let names: HashSet<&str> = list.iter().map(|item| item.0).chain(members.iter().map(|item| item.0)).collect();
        let has_kept_trace = takes_kept_trace(draft, list)?;
        let is_wanted = |name: &str| has_kept_trace || !matches!(name, "traceparent" | "tracestate");
        members.extend(kept.filter(|(name, _)| !names.contains(name) && is_wanted(name)));
    }
    for (name, value) in members {
        match extension_fault(name, value) {
            Some(why) => draft.unfit("extension", &format!("the extension {}", quoted(name)), why)?,
            None => list.push((name, Attribute::Json(value))),
        }
        if name.len() > 20 || name.starts_with(|first: char| first.is_ascii_digit()) {
            let advice = "a name should start with a letter, and have at most 20 characters";
            draft.warnings.push(Warning::new("extension-name", format!("the extension {}: {advice}", quoted(name))));
        }
    }
    Ok(())
}

/// Whether to write a trace that is stored as members, such as that of the CloudEvent around a CDEvent.
/// Its parent and its state are written together or not at all.
fn takes_kept_trace(draft: &mut Draft<'_>, list: &List<'_>) -> Result<bool, Error> {
    let kept = |name| draft.member(Section::CloudEvent, name).map(|value| value.as_str().unwrap_or(value.text.into()));
    let (parent, state) = (kept("traceparent"), kept("tracestate"));
    let own = list.iter().find(|(name, _)| *name == "traceparent").map(|(_, parent)| parent.text());
    if own.is_some() && parent.is_some() && own != parent {
        draft.dropped("a second trace");
        return Ok(false);
    }
    match trace::fault_of(parent.or(own).as_deref(), state.as_deref()) {
        Some((rule, why)) => draft.unfit(rule, "the trace", &why).map(|()| false),
        None => Ok(true),
    }
}

fn is_binary(draft: &Draft<'_>) -> bool {
    matches!(draft.encoding.mode, Mode::HttpBinary | Mode::KafkaBinary)
}

/// Text or bytes that a reader will parse, because their content type is JSON. In base64 they stay opaque.
fn claimed_json<'a>(draft: &Draft<'a>) -> Result<Option<Data<'a>>, Error> {
    let claims_json = || draft.metadata.content_type().is_some_and(media::is_json);
    let text = match draft.data {
        Data::Text(text) if claims_json() => text,
        Data::Binary(bytes) if is_binary(draft) && !bytes.is_empty() && claims_json() => json::utf8(bytes)?,
        _ => return Ok(None),
    };
    Ok(Some(Data::Json(Json::parse(text)?.text.into())))
}

fn content_type<'a>(draft: &Draft<'a>) -> Result<Option<&'a str>, Error> {
    let is_oep41 = draft.format() == Format::Oep41;
    Ok(match (draft.metadata.content_type(), draft.data) {
        (Some(stated), _) if stated.is_empty() || !is_attribute_text(stated) => {
            return Err(refuse("datacontenttype", "", format!("{} is not a media type", quoted(stated))));
        }
        (Some(stated), _) => Some(stated),
        (None, Data::Json(_)) if is_binary(draft) || is_oep41 || draft.kept.is_none() => Some(media::JSON),
        (None, Data::Absent) if is_oep41 => Some(media::JSON),
        (None, Data::Binary(_)) if is_oep41 => Some("application/octet-stream"),
        (None, Data::Text(_)) => Some("text/plain"),
        (None, _) => None,
    })
}

fn finish(
    draft: &mut Draft<'_>,
    list: &List<'_>,
    content_type: Option<&str>,
    data: &Data<'_>,
) -> Result<Message, Error> {
    let message = match draft.encoding.mode {
        Mode::HttpBinary => headers::write(Binding::Http, list, content_type, data)?,
        Mode::KafkaBinary => headers::write(Binding::Kafka, list, content_type, data)?,
        _ => Message::structured(document(list, content_type, data)),
    };
    match if is_binary(draft) { MessageRef::from(&message).size() } else { message.body().len() } {
        ..=SAFE_SIZE => {}
        size if draft.format() == Format::Oep41 => {
            let message = format!("the message has {size} bytes, and OEP-41 allows 64 KB ({SAFE_SIZE})");
            return Err(Error::new(ErrorKind::Limit, "size", message));
        }
        size => draft.warnings.push(oversized(size)),
    }
    Ok(message)
}

fn document(list: &List<'_>, content_type: Option<&str>, data: &Data<'_>) -> String {
    let mut out = String::with_capacity(512);
    let mut event = Object::new(&mut out);
    for (name, value) in list {
        match value {
            Attribute::Text(text) => event.others([(*name, Json::known(&json::string(text)))]),
            Attribute::Number(_) => event.others([(*name, Json::known(&value.text()))]),
            Attribute::Json(json) => event.others([(*name, *json)]),
        }
    }
    event.text("datacontenttype", content_type);
    match data {
        Data::Absent => {}
        Data::Json(text) => event.json("data", Json::known(text)),
        Data::Text(text) => event.text("data", &**text),
        Data::Binary(bytes) => event.text("data_base64", &*media::to_base64(bytes)),
    }
    drop(event);
    out
}
