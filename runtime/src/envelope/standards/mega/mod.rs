//! MEGA v1, in JSON or BSON.

mod read;
mod write;

use std::borrow::Cow;

pub use read::read;
pub use write::write;

use super::values;
use crate::Error;
use crate::envelope::members::Section;
use crate::envelope::outline::Node;
use crate::envelope::standards::refusals::{expected, not_settable};
use crate::json::Json;

/// The keys of `extra` that map to fields of `Metadata`.
const EXTRA_SLOTS: &[&str] = &["event_id", "correlation_id", "causation_id", "traceparent", "tracestate"];

pub fn has_markers(root: Node<'_, '_>) -> bool {
    root.get("protocol").and_then(|protocol| protocol.value.as_str()).is_some_and(|protocol| protocol == "mega")
        && root.get("version").is_some_and(|version| version.value.text == "1")
}

/// Whether malformed BSON contains MEGA's `protocol` and `version` members.
pub fn has_bson_markers(bytes: &[u8]) -> bool {
    let has = |element: &[u8]| memchr::memmem::find(bytes, element).is_some();
    has(b"\x02protocol\0\x05\0\0\0mega\0")
        && (has(b"\x10version\0\x01\0\0\0") || has(b"\x12version\0\x01\0\0\0\0\0\0\0"))
}

/// The message in an Amazon SNS notification.
pub fn sns_message<'a>(root: Node<'_, 'a>) -> Option<Cow<'a, str>> {
    let is_notification = ["Type", "MessageId", "TopicArn", "Timestamp"].iter().all(|name| root.get(name).is_some());
    root.get("Message").filter(|_| is_notification)?.value.as_str()
}

fn whole_number(value: Json<'_>) -> Result<u64, Error> {
    values::number(value.text).ok_or_else(|| expected("type", "a whole number from 0", value))
}

/// Checks the entity that the event concerns.
fn check_object(object: Json<'_>) -> Result<(), Error> {
    values::object(object)?.children().filter(|(_, value)| !value.is_null()).try_for_each(|(name, value)| {
        let checked = match &*name {
            "current" | "previous" => values::object(value).map(drop),
            "id" | "type" => values::string(value).map(drop),
            "version" => whole_number(value).map(drop),
            _ => Ok(()),
        };
        checked.map_err(|error| error.within(name))
    })
}

pub fn check_new_member(section: Section, name: &str, value: Json<'_>) -> Result<(), Error> {
    match (section, name) {
        (Section::MegaEvent, "domain") => values::string(value).map(drop),
        (Section::Mega, "object") => check_object(value),
        (Section::Mega, name) if !matches!(name, "protocol" | "version" | "event" | "extra") => Ok(()),
        _ => Err(not_settable()),
    }
}
