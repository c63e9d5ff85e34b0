//! Strings, UUIDs, timestamps, booleans and `null`.

use std::borrow::Cow;

use super::check::Seen;
use super::tokens::Token;
use super::{Checks, Codec, Reader, Result, Writer, excerpt, invalid};
use crate::json::{parse_uuid, write_within};
use crate::{Error, Never, Timestamp, Uuid};

impl<'a> Reader<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn checked_string(&mut self, checks: Checks) -> Result<Cow<'a, str>> {
        let start = self.scanner.at;
        let text = self.string()?;
        self.check(checks, Seen::Text(&text), start)?;
        Ok(text)
    }
}

impl Writer<'_> {
    pub(super) fn checked_string(&mut self, text: &str, checks: Checks) -> Result<()> {
        let start = self.out.len();
        self.string(text);
        self.check(checks, Seen::Text(text), start)
    }
}

impl Codec for String {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<String> {
        reader.checked_string(checks).map(Cow::into_owned)
    }

    #[inline]
    fn write(value: &String, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        writer.checked_string(value, checks)
    }
}

impl Codec for Uuid {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Uuid> {
        let start = reader.scanner.at;
        let text = reader.checked_string(checks)?;
        parse_uuid(&text).ok_or_else(|| {
            invalid("format", format!("expected the format uuid, found {}", excerpt(reader.since(start))))
        })
    }

    fn write(value: &Uuid, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        if checks.is_empty() {
            write_within(&mut writer.out, &[b'"'; 38], |room| {
                value.hyphenated().encode_lower(&mut room[1..]).len() + 2
            });
            return Ok(());
        }
        let (start, mut buffer) = (writer.out.len(), [0; 36]);
        writer.checked_string(value.hyphenated().encode_lower(&mut buffer), checks).or_else(|error| {
            // A pattern may require upper case.
            writer.out.truncate(start);
            writer.checked_string(value.hyphenated().encode_upper(&mut buffer), checks).or(Err(error))
        })
    }
}

impl Codec for Timestamp {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Timestamp> {
        let text = reader.checked_string(checks)?;
        Timestamp::parse(text.as_bytes()).map_or_else(|| text.parse(), Ok)
    }

    fn write(value: &Timestamp, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        if !checks.is_empty() {
            return writer.checked_string(&value.to_string(), checks);
        }
        write_within(&mut writer.out, &[b'"'; Timestamp::MAX_LENGTH + 2], |[_, text @ .., _]| value.spell(text) + 2);
        Ok(())
    }
}

impl Codec for bool {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<bool> {
        let start = reader.scanner.at;
        let value = match reader.token() {
            Some(&Token::Boolean(value)) => {
                reader.step();
                value
            }
            _ if reader.scanner.eat("true") => true,
            _ if reader.scanner.eat("false") => false,
            _ => return Err(reader.mismatch("boolean")),
        };
        reader.check(checks, Seen::Other, start).map(|()| value)
    }

    fn write(value: &bool, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        let start = writer.out.len();
        writer.raw(if *value { "true" } else { "false" });
        writer.check(checks, Seen::Other, start)
    }
}

impl Codec for () {
    fn read(reader: &mut Reader<'_>, _: Checks) -> Result<()> {
        if reader.null() { Ok(()) } else { Err(reader.mismatch("null")) }
    }

    fn write(_: &(), writer: &mut Writer<'_>, _: Checks) -> Result<()> {
        writer.raw("null");
        Ok(())
    }
}

impl Codec for Never {
    fn read(reader: &mut Reader<'_>, _: Checks) -> Result<Never> {
        Err(forbidden(reader.skip()?))
    }

    fn write(_: &Never, _: &mut Writer<'_>, _: Checks) -> Result<()> {
        Err(forbidden("one"))
    }
}

#[cold]
pub(super) fn forbidden(json: &str) -> Error {
    invalid("false", format!("expected no value, found {}", excerpt(json.as_bytes())))
}
