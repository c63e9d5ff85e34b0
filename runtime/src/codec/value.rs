//! Raw JSON.

use serde_json::{Map, Number, Value};

use super::check::Seen;
use super::number::out_of_range;
use super::reader::{ARRAY, OBJECT};
use super::{Checks, Codec, Reader, Result, Writer, repeated};

impl Codec for Value {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Value> {
        let start = reader.at;
        let value = reader.value()?;
        reader.check(checks, seen(&value), start).map(|()| value)
    }

    fn write(value: &Value, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        let start = writer.out.len();
        writer.value(value)?;
        writer.check(checks, seen(value), start)
    }
}

fn seen(value: &Value) -> Seen<'_> {
    match value {
        Value::String(text) => Seen::Text(text),
        Value::Number(number) => number.as_f64().map_or(Seen::Other, Seen::Float),
        Value::Array(items) => Seen::Items(items.len()),
        Value::Object(members) => Seen::Members(members.len()),
        _ => Seen::Other,
    }
}

impl Reader<'_> {
    /// Reads any value. Unlike `serde_json`, this refuses a repeated key.
    pub fn value(&mut self) -> Result<Value> {
        Ok(match self.peek() {
            b'"' => Value::String(self.string()?.into_owned()),
            b'[' => {
                let mut items = Vec::new();
                self.items(|reader| reader.value().map(|item| items.push(item)))?;
                Value::Array(items)
            }
            b'{' => {
                let mut members = Map::new();
                self.members(|reader, name| {
                    let value = reader.value().map_err(|error| error.within(&name))?;
                    members.insert(name.to_string(), value).map_or(Ok(()), |_| Err(repeated().within(&name)))
                })?;
                Value::Object(members)
            }
            _ => match self.skip()? {
                "null" => Value::Null,
                "true" => Value::Bool(true),
                "false" => Value::Bool(false),
                "-0" => Value::from(0),
                number => Value::Number(number.parse::<Number>().map_err(|_| out_of_range(number.as_bytes(), "f64"))?),
            },
        })
    }
}

impl Writer<'_> {
    fn value(&mut self, value: &Value) -> Result<()> {
        match value {
            Value::String(text) => self.string(text),
            Value::Array(items) => {
                self.open(ARRAY)?;
                for (index, item) in items.iter().enumerate() {
                    self.value(item).map_err(|error| error.within(index))?;
                    self.comma();
                }
                self.close(ARRAY);
            }
            Value::Object(members) => {
                self.open(OBJECT)?;
                for (name, member) in members {
                    self.key(name);
                    self.value(member).map_err(|error| error.within(name))?;
                    self.comma();
                }
                self.close(OBJECT);
            }
            // Writing a scalar to a `Vec` cannot fail.
            scalar => drop(serde_json::to_writer(&mut *self.out, scalar)),
        }
        Ok(())
    }
}
