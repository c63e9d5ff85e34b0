//! CloudEvents on HTTP and Kafka: the mode of a message, and attributes as headers.

use std::borrow::Cow;
use std::collections::HashSet;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode, utf8_percent_encode};

use super::Attribute;
use super::read::Attributes;
use crate::Error;
use crate::envelope::report::{quoted, refuse};
use crate::envelope::{Data, Format, Message, MessageRef, RawEvent, media};
use crate::json::{self, Json};

const FAMILY: &str = "application/cloudevents";
/// What the HTTP binding escapes, besides all that is not ASCII.
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'%');

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binding {
    Http,
    Kafka,
}

impl Binding {
    fn prefix(self) -> &'static str {
        match self {
            Binding::Http => "ce-",
            Binding::Kafka => "ce_",
        }
    }

    fn attribute(self, header: &str) -> Option<&str> {
        let (prefix, name) = header.split_at_checked(3)?;
        prefix.eq_ignore_ascii_case(self.prefix()).then_some(name)
    }
}

/// What a message's headers say about its body.
pub enum Layout {
    /// No CloudEvents headers: the format is detected from the body.
    Plain,
    Structured,
    Batch,
    Binary(Binding),
}

impl Layout {
    pub fn of(message: MessageRef<'_>) -> Result<Layout, Error> {
        let content_type = String::from_utf8_lossy(message.header("content-type").unwrap_or_default());
        match media::essence(&content_type).strip_prefix(FAMILY) {
            Some("+json" | "") => Ok(Layout::Structured),
            Some("-batch+json" | "-batch") => Ok(Layout::Batch),
            Some(_) => {
                let message =
                    format!("unsupported format {}: only CloudEvents in JSON are read", quoted(&content_type));
                Err(refuse("unsupported-format", "", message))
            }
            None => {
                let has = |binding: Binding, wanted: fn(&str) -> bool| {
                    message.headers().any(|(name, _)| binding.attribute(name).is_some_and(wanted))
                };
                let find = |wanted| [Binding::Http, Binding::Kafka].into_iter().find(|&binding| has(binding, wanted));
                let binding = find(|name| name.eq_ignore_ascii_case("specversion")).or_else(|| find(|_| true));
                Ok(binding.map_or(Layout::Plain, Layout::Binary))
            }
        }
    }
}

pub fn read(message: MessageRef<'_>, binding: Binding, named: Option<Format>) -> Result<RawEvent<'_>, Error> {
    let mut attributes = Attributes::default();
    let mut seen = HashSet::new();
    let has_content_type = message.header("content-type").is_some();
    for (header, value) in message.headers() {
        let is_content_type = header.eq_ignore_ascii_case("content-type");
        let Some(name) = binding.attribute(header).or(is_content_type.then_some("datacontenttype")) else { continue };
        let name = name.to_ascii_lowercase();
        if name == "datacontenttype" && has_content_type && !is_content_type {
            continue;
        }
        let fault = |why: &str| refuse("header", "", format!("the header {} {why}", quoted(header)));
        if !seen.insert(name.clone()) {
            return Err(fault("is repeated"));
        }
        if value.contains(&b'\n') || value.contains(&b'\r') {
            return Err(fault("has a line break in its value"));
        }
        let value = if binding == Binding::Http && !is_content_type { decode(value) } else { value.into() };
        let text = str::from_utf8(&value).map_err(|_| fault("is not UTF-8"))?;
        attributes.read(&name, Json::known(&json::string(text))).map_err(|error| error.within(&name))?;
    }
    let metadata = attributes.finish(named, message.size())?;
    let body = message.body();
    let data = match metadata.content_type() {
        // An empty Kafka value is not a tombstone, and must not become one.
        _ if body.is_empty() && binding == Binding::Kafka && message.has_body() => Data::Binary(body.into()),
        _ if body.is_empty() => Data::Absent,
        Some(kind) if media::is_json(kind) => {
            Data::Json(json::utf8(body).and_then(Json::parse).map_err(|error| error.within("data"))?.text.into())
        }
        kind => match str::from_utf8(body) {
            Ok(text) if kind.is_some_and(media::is_text) => Data::Text(text.into()),
            _ => Data::Binary(body.into()),
        },
    };
    Ok(RawEvent::received(metadata, data))
}

/// Undoes double quoting, then percent-decodes once.
fn decode(value: &[u8]) -> Cow<'_, [u8]> {
    match value.trim_ascii() {
        [b'"', inside @ .., b'"'] => {
            let mut bytes = inside.iter().copied();
            let unescaped = || bytes.next().map(|byte| if byte == b'\\' { bytes.next().unwrap_or(byte) } else { byte });
            let unquoted: Vec<u8> = std::iter::from_fn(unescaped).collect();
            percent_decode(&unquoted).collect()
        }
        plain => percent_decode(plain).into(),
    }
}

pub fn write(
    binding: Binding,
    attributes: &[(&str, Attribute<'_>)],
    content_type: Option<&str>,
    data: &Data<'_>,
) -> Result<Message, Error> {
    let mut message = Message::default();
    for (name, value) in attributes {
        let text = value.text();
        let value =
            if binding == Binding::Http { utf8_percent_encode(&text, ESCAPED).collect() } else { text.into_owned() };
        message.headers.push((format!("{}{name}", binding.prefix()).into(), value.into_bytes()));
    }
    if let Some(content_type) = content_type {
        if !content_type.is_ascii() || media::essence(content_type).starts_with(FAMILY) {
            let message = format!("a binary mode cannot carry the content type {}", quoted(content_type));
            return Err(refuse("datacontenttype", "", message));
        }
        message.headers.push(("content-type".into(), content_type.into()));
    }
    message.body = match data {
        Data::Absent => None,
        Data::Json(text) | Data::Text(text) => Some(text.as_bytes().to_vec()),
        Data::Binary(bytes) => Some(bytes.to_vec()),
    };
    Ok(message)
}
