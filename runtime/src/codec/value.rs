//! `serde_json::Value`, for members that may hold any JSON.

use serde_json::Value;

use super::check::Seen;
use super::tokens::Token;
use super::{Checks, Codec, OBJECT, Reader, Result, Writer};

impl Codec for Value {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Value> {
        // A number that no float holds exactly must be checked by its text.
        if let Some(Token::Number(..)) = reader.token() {
            return reader.read_spelled(checks);
        }
        let start = reader.scanner.at;
        let value = reader.value()?;
        reader.check(checks, seen(&value), start).map(|()| value)
    }

    fn write(value: &Value, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        let start = writer.out.len();
        writer.value(value)?;
        writer.check(checks, seen(value), start)
    }
}

pub(super) fn seen(value: &Value) -> Seen<'_> {
    match value {
        Value::String(text) => Seen::Text(text),
        Value::Number(number) => number.as_f64().map_or(Seen::Other, Seen::Float),
        Value::Array(items) => Seen::Items(items.len()),
        Value::Object(members) => Seen::Members(members.len()),
        _ => Seen::Other,
    }
}

impl Writer<'_> {
    fn value(&mut self, value: &Value) -> Result<()> {
        match value {
            Value::String(text) => self.string(text),
            Value::Array(items) => Vec::<Value>::write(items, self, &[])?,
            Value::Object(members) => {
                self.open(OBJECT)?;
                for (name, member) in members {
                    self.key(name);
                    self.value(member).map_err(|error| error.within(name))?;
                    self.comma();
                }
                self.close(OBJECT);
            }
            Value::Null => self.raw("null"),
            Value::Bool(value) => self.raw(if *value { "true" } else { "false" }),
            // Writing a number to a `Vec` cannot fail.
            Value::Number(number) => drop(serde_json::to_writer(&mut self.out, number)),
        }
        Ok(())
    }
}
