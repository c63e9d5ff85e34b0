//! Writes a MEGA document.

use evolvent_standards::mega::is_name;

use super::EXTRA_SLOTS;
use crate::Error;
use crate::envelope::members::Section;
use crate::envelope::standards::draft::Written;
use crate::envelope::standards::{Draft, bson, values};
use crate::envelope::{Message, Mode, media};
use crate::json::{Json, Object};

pub fn write(draft: &mut Draft<'_>) -> Result<Written, Error> {
    let name = draft.name;
    if !is_name(name) {
        return Err(draft.illegal_type(name, "in a-z, 0-9, `.`, `-` and `_`"));
    }
    let metadata = draft.metadata;
    let implied = draft.kept.map(|origin| origin.implied).unwrap_or_default();
    let (time, attributes) = (draft.time()?, draft.object_data()?);
    let extensions = draft.extensions(EXTRA_SLOTS)?;
    let [traceparent, tracestate] = draft.trace()?;
    let object = draft.member(Section::Mega, "object");
    let has_current = object.and_then(|object| object.child("current")).is_some_and(Json::is_object);
    if object.is_some() && !has_current {
        draft.dropped("an `object` without `current`");
    }
    draft.dropped_version_part(draft.version.minor, "the version's minor and patch numbers");

    let mut out = String::with_capacity(384 + attributes.text.len());
    let mut root = Object::new(&mut out);
    root.text("protocol", "mega");
    root.json("version", Json::known("1"));
    root.object("event", |event| {
        event.text("name", name);
        event.text("timestamp", &*values::utc(time, 0));
        if let Some(major) = draft.completed_version().major.filter(|_| !implied.version) {
            event.json("version", Json::known(itoa::Buffer::new().format(major)));
        }
        event.others(draft.members(Section::MegaEvent));
        event.text("subject", draft.subject().as_deref());
        event.text("publisher", metadata.source.as_deref());
        if !(implied.data && attributes.is_empty_object()) {
            event.json("attributes", attributes);
        }
    });
    root.object("extra", |extra| {
        extra.text("event_id", metadata.id.as_deref());
        extra.text("correlation_id", metadata.correlation_id.as_deref());
        extra.text("causation_id", metadata.causation_id.as_deref());
        extra.text("traceparent", traceparent);
        extra.text("tracestate", tracestate);
        extra.others(extensions.chain(draft.members(Section::MegaExtra)));
    });
    root.others(draft.members(Section::Mega).filter(|(name, _)| *name != "object" || has_current));
    drop(root);
    let message = match draft.encoding.mode {
        Mode::Bson => Message::typed("application/bson", bson::from_json(Json::known(&out))?),
        Mode::Base64Bson => Message::typed("text/plain", media::to_base64(&bson::from_json(Json::known(&out))?)),
        _ => Message::typed(media::JSON, out),
    };
    Ok(Written { message, wire_type: name.to_owned() })
}
