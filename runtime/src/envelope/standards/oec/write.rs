//! Writes an OEC document.

use evolvent_standards::oec;

use super::{ID_SHAPE, METADATA_SLOTS, check_member, is_id};
use crate::Error;
use crate::envelope::members::Section;
use crate::envelope::report::under;
use crate::envelope::standards::draft::Written;
use crate::envelope::standards::{Draft, trace, values};
use crate::envelope::{Message, media};
use crate::json::{self, Json, Object};

pub fn write(draft: &mut Draft<'_>) -> Result<Written, Error> {
    if !is_id(draft.name) {
        return Err(draft.illegal_type(draft.name, ID_SHAPE));
    }
    let (metadata, contract) = (draft.metadata, draft.contract);
    let version = draft.whole_version()?.to_string();
    let title = described(draft, Section::Oec, "name", || {
        Ok(oec::title(contract.and_then(|contract| contract.name), draft.name).into_owned())
    })?;
    let status = described(draft, Section::Oec, "status", || {
        contract.map(|contract| contract.status.name().into()).ok_or_else(|| draft.missing("status", "a status"))
    })?;
    let payload_type = described(draft, Section::OecPayload, "type", || {
        let stated = contract.and_then(|contract| contract.payload_type);
        Ok(stated.map_or_else(|| format!("{}@{version}", draft.name), str::to_owned))
    })?;
    let classification = classification(draft)?;
    let (source, time, data) = (draft.source()?, draft.time()?, draft.object_data()?);
    let extensions = draft.extensions(METADATA_SLOTS)?;
    let [traceparent, tracestate] = draft.trace()?;
    let is_implied =
        |parent: &&str| draft.kept.is_some_and(|origin| origin.implied.traceparent) && parent.ends_with("-00");

    let mut out = String::with_capacity(512 + data.text.len());
    let mut event = Object::new(&mut out);
    event.text("event", "0.1.0");
    event.text("id", draft.name);
    event.json("name", Json::known(&title));
    event.text("version", &*version);
    event.json("status", Json::known(&status));
    event.object("source", |object| {
        object.text("capability", source);
        object.others(draft.members(Section::OecSource));
    });
    event.text("timestamp", &*values::utc(time, 3));
    event.object("causality", |object| write_causality(draft, traceparent, object));
    if classification != "{}" {
        event.json("classification", Json::known(&classification));
    }
    event.object("payload", |object| {
        object.json("type", Json::known(&payload_type));
        object.json("data", data);
        object.others(draft.members(Section::OecPayload));
    });
    event.object("metadata", |object| {
        object.text("event_id", metadata.id.as_deref());
        object.text("subject", draft.subject().as_deref());
        object.text("traceparent", traceparent.filter(|parent| !is_implied(parent)));
        object.text("tracestate", tracestate);
        object.others(extensions.chain(draft.members(Section::OecMetadata)));
    });
    event.others(draft.members(Section::Oec));
    drop(event);
    Ok(Written { message: Message::typed(media::JSON, out), wire_type: draft.name.to_owned() })
}

/// The JSON text of the event's own member, or else of the string that `default` gives.
fn described(
    draft: &Draft<'_>,
    section: Section,
    name: &str,
    default: impl FnOnce() -> Result<String, Error>,
) -> Result<String, Error> {
    if let Some(member) = draft.member(section, name) {
        return Ok(member.text.to_owned());
    }
    checked(section, name, json::string(&default()?))
}

fn checked(section: Section, name: &str, json: String) -> Result<String, Error> {
    let place = section.place().map_or("", |(_, pointer)| pointer);
    check_member(section, name, Json::known(&json)).map_err(|error| under(error.within(name), place))?;
    Ok(json)
}

fn write_causality(draft: &Draft<'_>, traceparent: Option<&str>, object: &mut Object<'_>) {
    object.text("correlation_id", draft.metadata.correlation_id.as_deref());
    object.text("causation_id", draft.metadata.causation_id.as_deref());
    let (trace, span) = traceparent.and_then(trace::ids).unzip();
    for (name, derived) in [("trace_id", trace), ("span_id", span)] {
        object.text(name, derived.filter(|_| draft.member(Section::OecCausality, name).is_none()));
    }
    object.others(draft.members(Section::OecCausality));
}

/// The contract's classification, overridden by the event's own.
fn classification(draft: &Draft<'_>) -> Result<String, Error> {
    let own = draft.member(Section::Oec, "classification").unwrap_or(Json::known("{}"));
    let Some(class) = draft.contract.filter(|_| draft.kept.is_none()).map(|contract| contract.classification) else {
        return Ok(own.text.to_owned());
    };
    let mut out = String::new();
    let mut object = Object::new(&mut out);
    let declared = [
        ("domain", class.domain),
        ("lifecycle", class.lifecycle),
        ("category", class.category),
        ("severity", class.severity),
        ("scope", class.scope),
    ];
    for (name, text) in declared {
        object.text(name, text.filter(|_| own.child(name).is_none()));
    }
    own.children().for_each(|(name, value)| object.others([(&*name, value)]));
    drop(object);
    checked(Section::Oec, "classification", out)
}
