//! The checks of an event that refers to an older minor of a shared type than the generated type stands for.

use std::fmt::Display;

use super::{Reader, Result, Schema, Writer, invalid, parse_exact};
use crate::Reading;

/// An event's own schema, and a function that refuses the members that only newer minors declare.
pub struct Narrower<T>(pub &'static Schema, pub fn(&T) -> Result<()>);

impl<T> Narrower<T> {
    /// Reads the event with `read`, and checks it.
    pub fn read(&self, reader: &mut Reader<'_>, read: fn(&mut Reader<'_>) -> Result<T>) -> Result<T> {
        let start = reader.scanner.at;
        let value = read(reader)?;
        if is_due(reader.depth, reader.reading) {
            self.check(&value, &reader.json_since(start), reader.reading)?;
        }
        Ok(value)
    }

    /// Writes the event with `write`, and checks it.
    pub fn write(
        &self,
        value: &T,
        writer: &mut Writer<'_>,
        write: fn(&T, &mut Writer<'_>) -> Result<()>,
    ) -> Result<()> {
        let start = writer.out.len();
        write(value, writer)?;
        if is_due(writer.depth, writer.reading) {
            self.check(value, &writer.out[start..], writer.reading)
        } else {
            Ok(())
        }
    }

    fn check(&self, value: &T, json: &[u8], reading: Reading) -> Result<()> {
        self.0.evaluator()?.check(parse_exact(json)?.root(), reading)?;
        if reading == Reading::Strict { self.1(value) } else { Ok(()) }
    }
}

/// A payload that contains itself is checked once, from the top.
fn is_due(depth: usize, reading: Reading) -> bool {
    depth == 0 && reading != Reading::Newer
}

/// Refuses a member that only a newer minor of its type declares.
pub fn unset<T>(name: &str, member: &Option<T>) -> Result<()> {
    let message = "this event refers to a version of the type that has no such member";
    if member.is_none() { Ok(()) } else { Err(invalid("additionalProperties", message).within(name)) }
}

/// Checks each value, and adds its name or index to an error's pointer.
pub fn each_at<K: Display, V>(values: impl IntoIterator<Item = (K, V)>, check: impl Fn(V) -> Result<()>) -> Result<()> {
    values.into_iter().try_for_each(|(step, value)| check(value).map_err(|error| error.within(step)))
}
