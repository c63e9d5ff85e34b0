//! Writes a CDEvent in 0.5.1 or 0.4.1.

use std::borrow::Cow;

use evolvent_standards::cdevents as vocabulary;

use super::links;
use crate::Error;
use crate::envelope::members::Section;
use crate::envelope::report::{quoted, refuse, under};
use crate::envelope::standards::draft::Written;
use crate::envelope::standards::{Draft, cloudevents};
use crate::envelope::{CdEventsSpec, Message, Mode, media};
use crate::json::{Json, Object};

/// The members that depend on the version of the specification.
struct Heading<'a> {
    wire_type: String,
    spec_key: &'static str,
    spec: Cow<'a, str>,
    subject_type: Option<Cow<'a, str>>,
}

pub fn write(draft: &mut Draft<'_>) -> Result<Written, Error> {
    let heading = match draft.kept.filter(|_| draft.encoding.spec.is_none()) {
        Some(origin) => heading_as_read(draft, &origin.wire_type)?,
        None => heading(draft)?,
    };
    let subject = draft.subject().filter(|subject| !subject.is_empty());
    let subject = subject.ok_or_else(|| draft.missing("subject", "a subject"))?;
    let (id, source, time, content) = (draft.id()?, draft.source_uri()?, draft.time()?, draft.object_data()?);
    let chain = match draft.metadata.correlation_id.as_deref() {
        Some("") => draft.unfit("non-empty", "the correlation id", "it is empty").map(|()| None)?,
        chain => chain,
    };
    let links = links::to_write(draft.metadata)?;
    links::check(&links).map_err(|error| under(error, "/context/links"))?;
    let links = (!links.is_empty()).then(|| links::to_value(links).to_string());
    let custom = custom_data(draft)?;

    let mut out = String::with_capacity(512 + content.text.len());
    let mut event = Object::new(&mut out);
    event.object("context", |context| {
        context.text(heading.spec_key, &*heading.spec);
        context.text("id", id);
        context.text("source", source);
        context.text("type", &*heading.wire_type);
        context.text("timestamp", &*time.to_string());
        context.text("chainId", chain);
        if let Some(links) = &links {
            context.json("links", Json::known(links));
        }
        context
            .others(draft.members(Section::CdContext).filter(|(name, _)| !matches!(*name, "specversion" | "version")));
    });
    event.object("subject", |object| {
        object.text("id", &*subject);
        object.text("type", heading.subject_type.as_deref());
        object.others(draft.members(Section::CdSubject).filter(|(name, _)| *name != "type"));
        object.json("content", content);
    });
    if custom != "{}" {
        event.json("customData", Json::known(&custom));
    }
    event.others(draft.members(Section::CdEvent));
    drop(event);
    let message = match draft.encoding.mode {
        Mode::Json => Message::typed(media::JSON, out),
        _ => cloudevents::wrap(draft, &heading.wire_type, out)?,
    };
    Ok(Written { message, wire_type: heading.wire_type })
}

fn heading<'a>(draft: &Draft<'a>) -> Result<Heading<'a>, Error> {
    let version = draft.whole_version()?;
    let wire_type = format!("{}.{version}", draft.name);
    let legal =
        vocabulary::check(draft.name, version).map_err(|illegal| draft.illegal_type(&wire_type, &illegal.wanted()))?;
    let as_read = draft.member(Section::CdContext, "version").map(|_| CdEventsSpec::V0_4_1);
    let spec = draft.encoding.spec.or(legal.spec).or(as_read).unwrap_or(CdEventsSpec::V0_5_1);
    let (spec_key, number) = vocabulary::spec_member(spec);
    let subject_type = (spec == CdEventsSpec::V0_4_1).then(|| legal.subject.into());
    if legal.spec.is_some_and(|defining| defining != spec) {
        return Err(refuse("cdevents-spec", "", format!("CDEvents {number} does not define {}", quoted(&wire_type))));
    }
    Ok(Heading { wire_type, spec_key, spec: number.into(), subject_type })
}

fn heading_as_read<'a>(draft: &Draft<'a>, wire_type: &str) -> Result<Heading<'a>, Error> {
    let text = |section, name| draft.member(section, name).and_then(Json::as_str);
    let stated = ["specversion", "version"].into_iter().find_map(|key| Some((key, text(Section::CdContext, key)?)));
    let Some((spec_key, spec)) = stated else { return heading(draft) };
    if spec.starts_with("0.3.") {
        return Err(refuse("cdevents-spec", "", "CDEvents 0.3.0 can be read, but not written"));
    }
    let derived = || Some(vocabulary::check(draft.name, draft.whole_version().ok()?).ok()?.subject.into());
    let subject_type = text(Section::CdSubject, "type").or_else(derived).filter(|_| spec_key == "version");
    Ok(Heading { wire_type: wire_type.to_owned(), spec_key, spec, subject_type })
}

/// The trace and the extensions as an object, which is empty if `customData` already holds something else.
fn custom_data(draft: &mut Draft<'_>) -> Result<String, Error> {
    let extensions = draft.extensions(&["traceparent", "tracestate"])?;
    let [traceparent, tracestate] = draft.trace()?;
    let mut out = String::new();
    let mut object = Object::new(&mut out);
    if draft.member(Section::CdEvent, "customData").is_some_and(|data| !data.is_object()) {
        let lost = extensions.map(|(name, _)| format!("the extension {}", quoted(name)));
        for what in lost.chain(traceparent.map(|_| "the trace".into())) {
            draft.dropped(&format!("{what}: `customData` is not an object"));
        }
    } else {
        object.text("traceparent", traceparent);
        object.text("tracestate", tracestate);
        object.others(extensions.chain(draft.members(Section::CdCustomData)));
    }
    drop(object);
    Ok(out)
}
