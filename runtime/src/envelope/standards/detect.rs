//! Finds out what a message is, and hands it to that standard's reader.

use std::borrow::Cow;

use super::cloudevents::headers::{self, Layout};
use super::{bson, cdevents, cloudevents, mega, oec, values};
use crate::envelope::outline::{Node, Outline};
use crate::envelope::report::{refuse, under};
use crate::envelope::standards::refusals::expected;
use crate::envelope::{Format, MessageRef, RawEvent, media};
use crate::json;
use crate::{Error, ErrorKind};

/// `None` only if MEGA was named, and the message is something else.
pub fn read(message: MessageRef<'_>, named: Option<Format>) -> Result<Option<RawEvent<'_>>, Error> {
    let has_headers = message.headers().next().is_some() && !matches!(named, Some(Format::Oec | Format::Mega));
    match if has_headers { Layout::of(message)? } else { Layout::Plain } {
        Layout::Plain => read_body(message.body(), named, true),
        Layout::Structured => {
            let text = json::utf8(message.body())?;
            let outline = Outline::scan(text).map_err(|broken| broken.in_text(text))?;
            unwrap(cloudevents::read(outline.root(), named, message.size())?, named).map(Some)
        }
        Layout::Binary(binding) => unwrap(headers::read(message, binding, named)?, named).map(Some),
        Layout::Batch => Err(is_batch()),
    }
}

fn read_body(body: &[u8], named: Option<Format>, may_nest: bool) -> Result<Option<RawEvent<'_>>, Error> {
    let not_json = match json::utf8(body).map(|text| (text, Outline::scan(text))) {
        Ok((_, Ok(outline))) => return read_document(outline.root(), named, may_nest),
        Ok((text, Err(broken))) => broken.in_text(text),
        Err(error) => error,
    };
    read_other(body, named, not_json)
}

fn read_document<'a>(root: Node<'_, 'a>, named: Option<Format>, may_nest: bool) -> Result<Option<RawEvent<'a>>, Error> {
    let size = root.value.text.len();
    let format = match named {
        None => format_of(root),
        Some(Format::Mega) => named.filter(|_| mega::has_markers(root)),
        Some(_) if root.value.is_array() => return Err(is_batch()),
        Some(Format::CdEvents) if root.get("specversion").is_some() && root.get("context").is_none() => {
            Some(Format::CloudEvents)
        }
        Some(_) => named,
    };
    let event = match format {
        Some(Format::CloudEvents | Format::Oep41) => unwrap(cloudevents::read(root, named, size)?, named),
        Some(Format::Oec) => oec::read(root),
        Some(Format::CdEvents) => cdevents::read(root),
        Some(Format::Mega) => mega::read(root),
        None => match mega::sns_message(root).filter(|_| may_nest) {
            Some(inner) => {
                let event = read_body(inner.as_bytes(), named, false).map_err(|error| error.within("Message"))?;
                return Ok(event.map(RawEvent::into_owned));
            }
            None if named.is_some() => return Ok(None),
            None => Err(unrecognised_document(root)),
        },
    };
    event.map(Some)
}

/// Guesses the format from typical members. A few are enough, so that a faulty event gets its own standard's error.
fn format_of(root: Node<'_, '_>) -> Option<Format> {
    let (mut cloudevents, mut oec, mut cdevents, mut protocol) = (0, 0, 0, false);
    let is_version = |text: Cow<'_, str>| values::version(&text).is_some();
    for member in root.children() {
        let (is_string, is_object) = (member.value.is_string(), member.value.is_object());
        match member.name {
            "specversion" => cloudevents += 4,
            "protocol" => protocol = true,
            "context" if is_object => {
                cdevents += if member.get("specversion").or(member.get("timestamp")).is_some() { 3 } else { 1 };
            }
            "subject" if is_object => cdevents += 2,
            "event" if is_string => oec += if member.value.as_str().is_some_and(is_version) { 3 } else { 1 },
            "payload" if member.get("data").is_some() => oec += 3,
            "source" | "causality" if is_object => oec += 1,
            "id" | "source" | "type" if is_string => cloudevents += 1,
            _ => {}
        }
    }
    if protocol && mega::has_markers(root) {
        return Some(Format::Mega);
    }
    let scores = [(cloudevents, Format::CloudEvents), (oec, Format::Oec), (cdevents, Format::CdEvents)];
    scores.into_iter().filter(|&(score, _)| score >= 3).max_by_key(|&(score, _)| score).map(|(_, format)| format)
}

/// Takes a CDEvent out of the CloudEvent that carries it, unless CloudEvents was asked for by name.
#[inline]
fn unwrap(wrapper: RawEvent<'_>, named: Option<Format>) -> Result<RawEvent<'_>, Error> {
    match named {
        Some(Format::CdEvents) => {}
        None if cdevents::is_carried_by(&wrapper) => {}
        _ => return Ok(wrapper),
    }
    cdevents::unwrap(&wrapper).map_err(|error| under(error, "/data"))
}

/// BSON, base64 or YAML, in a body that is not JSON.
#[cold]
fn read_other<'a>(body: &[u8], named: Option<Format>, not_json: Error) -> Result<Option<RawEvent<'a>>, Error> {
    let read_json = |text: String| Ok(read_body(text.as_bytes(), named, false)?.map(RawEvent::into_owned));
    if matches!(named, None | Some(Format::Mega)) {
        let text = body.trim_ascii();
        let decoded = media::from_base64(text);
        let bytes = decoded.as_deref().unwrap_or(body);
        match bson::to_json(bytes) {
            Ok(document) => return read_json(document),
            Err(error) if mega::has_bson_markers(bytes) => return Err(error),
            Err(_) if named.is_some() => return Ok(None),
            Err(error) if bson::is_likely(bytes) => return Err(error),
            Err(error) if text.len() >= 16 && is_mostly_base64(text) => return Err(decoded.err().unwrap_or(error)),
            Err(_) => {}
        }
    }
    #[cfg(feature = "yaml")]
    if matches!(named, None | Some(Format::Oec)) && crate::envelope::yaml::is_likely(body, named.is_some()) {
        return read_json(crate::envelope::yaml::to_json(body)?);
    }
    if body.trim_ascii().is_empty() {
        return Err(Error::new(ErrorKind::Syntax, "json", "the message is empty"));
    }
    Err(not_json)
}

/// Allows a stray character or two, so that damaged base64 gets a base64 error and not a JSON one.
fn is_mostly_base64(text: &[u8]) -> bool {
    let strays = text.iter().filter(|&&byte| !byte.is_ascii_alphanumeric() && !b"+/=".contains(&byte)).count();
    !matches!(text.first(), Some(b'{' | b'[' | b'"')) && !text.contains(&b' ') && strays * 16 <= text.len()
}

#[cold]
fn is_batch() -> Error {
    refuse("batch", "", "expected one event, found a batch")
}

#[cold]
fn unrecognised_document(root: Node<'_, '_>) -> Error {
    match (root.get("protocol").and_then(|protocol| protocol.value.as_str()), root.get("version")) {
        (Some(protocol), Some(version)) if protocol == "mega" => {
            expected("protocol", "version 1 of MEGA", version.value).within("version")
        }
        _ if root.value.is_array() => is_batch(),
        _ => unrecognised(),
    }
}

#[cold]
pub fn unrecognised() -> Error {
    refuse("envelope", "", "the message is in none of the envelopes: CloudEvents, OEP-41, OEC, CDEvents or MEGA")
}
