//! Reads the values that several standards have.

use std::borrow::Cow;

use evolvent_schema::Format as TextFormat;
pub use evolvent_standards::parse_version as version;

use crate::envelope::report::refuse;
use crate::envelope::standards::refusals::expected;
use crate::json::Json;
use crate::{Error, Timestamp};

#[inline]
pub fn string(value: Json<'_>) -> Result<Cow<'_, str>, Error> {
    value.as_str().ok_or_else(|| expected("type", "a string", value))
}

#[inline]
pub fn non_empty(value: Json<'_>) -> Result<Cow<'_, str>, Error> {
    let text = string(value)?;
    if text.is_empty() { Err(expected("non-empty", "a string that is not empty", value)) } else { Ok(text) }
}

#[inline]
pub fn object(value: Json<'_>) -> Result<Json<'_>, Error> {
    if value.is_object() {
        Ok(value)
    } else {
        Err(refuse("type", "", format!("expected an object, found {}", value.kind())))
    }
}

pub fn timestamp(value: Json<'_>) -> Result<Timestamp, Error> {
    Timestamp::parse(string(value)?.as_bytes())
        .ok_or_else(|| expected("timestamp", "an RFC 3339 time such as 2026-03-01T10:30:00+01:00", value))
}

pub fn uri(value: Json<'_>) -> Result<Cow<'_, str>, Error> {
    let text = non_empty(value)?;
    if TextFormat::Uri.accepts(&text) { Ok(text) } else { Err(expected("uri", "an absolute URI", value)) }
}

#[inline]
pub fn uri_reference(value: Json<'_>) -> Result<Cow<'_, str>, Error> {
    let text = non_empty(value)?;
    // Nearly every source is a plain path, and parsing it would add a tenth to the time of decoding a small event.
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() | matches!(byte, b'-' | b'.' | b'/' | b'_');
    if text.bytes().fold(true, |all, byte| all & is_plain(byte)) || TextFormat::UriReference.accepts(&text) {
        Ok(text)
    } else {
        Err(expected("uri-reference", "a URI reference", value))
    }
}

/// Parses decimal digits, with no sign.
#[inline]
pub fn number(text: &str) -> Option<u64> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

/// The time in UTC, with as many of three, six or nine fraction digits as it needs, and at least `least`.
pub fn utc(time: Timestamp, least: usize) -> String {
    let text = time.to_utc().to_string();
    let Some(clock) = text.strip_suffix('Z') else { return text };
    let (seconds, fraction) = clock.split_once('.').unwrap_or((clock, ""));
    let fraction = fraction.trim_end_matches('0');
    match fraction.len().next_multiple_of(3).max(least) {
        0 => format!("{seconds}Z"),
        digits => format!("{seconds}.{fraction:0<digits$}Z"),
    }
}
