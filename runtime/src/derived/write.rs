//! From a value of the user's type to checked JSON.

use std::fmt;
use std::sync::atomic::Ordering;

use evolvent_schema::Types;
use serde::Serialize;

use super::plan::{Node, Plan, UNKNOWN};
use super::serializer::Slot;
use super::{MAX_DEPTH, Prepared, too_deep};
use crate::{Error, ErrorKind, Reading};

/// One large event is no reason to set aside more than this for the next.
const MAX_CAPACITY: usize = 64 << 10;

/// Which members that are `None`, and not known to be required, are written as `null`.
#[derive(Clone, Copy)]
enum Nulls {
    /// Those that may be `null`, as far as the plan knows.
    Allowed,
    /// Those of them that some part of the schema requires.
    Required,
    Never,
}

impl Prepared {
    pub(super) fn write<T: Serialize>(&self, event: &T, out: &mut Vec<u8>) -> Result<(), Error> {
        let capacity = self.capacity.load(Ordering::Relaxed);
        let is_reusable = out.is_empty() && out.capacity() >= capacity;
        let buffer = if is_reusable { String::from_utf8(std::mem::take(out)).ok() } else { None };
        let mut writer =
            Writer::new(&self.plan, Nulls::Allowed, buffer.unwrap_or_else(|| String::with_capacity(capacity)));
        writer.whole(event)?;
        let text = if writer.is_proved { writer.out } else { self.settle(event, writer)? };
        let needed = text.len().min(MAX_CAPACITY).next_power_of_two();
        if needed != capacity {
            self.capacity.store(needed, Ordering::Relaxed);
        }
        if out.is_empty() {
            *out = text.into_bytes();
        } else {
            out.extend_from_slice(text.as_bytes());
        }
        Ok(())
    }

    /// Asks the evaluator. Under a condition or an untagged union only it knows where `null` may stand,
    /// so an event that it refuses is tried again with fewer of them.
    fn settle<T: Serialize>(&self, event: &T, first: Writer<'_>) -> Result<String, Error> {
        let check = |text: String| self.evaluate(&text, Reading::Strict).map(|_| text);
        let again = |nulls| {
            let mut writer = Writer::new(&self.plan, nulls, String::new());
            writer.whole(event).and_then(|()| check(writer.out))
        };
        match check(first.out) {
            Err(_) if first.has_optional_null => {
                again(Nulls::Required).or_else(|error| again(Nulls::Never).map_err(|_| error))
            }
            verdict => verdict,
        }
    }
}

/// Writes JSON, and notes whether the plan proves all of it.
pub struct Writer<'p> {
    pub plan: &'p Plan,
    pub out: String,
    pub is_proved: bool,
    /// Set by a first pass over a tagged object, which writes nothing and finds its case.
    pub case: Option<usize>,
    nulls: Nulls,
    has_optional_null: bool,
    depth: usize,
}

/// What becomes of a `None`.
#[derive(Clone, Copy)]
pub enum Absence {
    Null,
    /// It is a `null` that a later try may leave out.
    OptionalNull,
    /// The member is left out, by cutting the text back to here.
    Cut(usize),
}

impl<'p> Writer<'p> {
    fn new(plan: &'p Plan, nulls: Nulls, out: String) -> Writer<'p> {
        Writer { plan, out, is_proved: true, case: None, nulls, has_optional_null: false, depth: 0 }
    }

    fn whole<T: Serialize>(&mut self, event: &T) -> Result<(), Error> {
        self.value(event, self.plan.root, Absence::Null).map_err(|Failure(error)| error)
    }

    #[inline]
    pub fn value<T: Serialize + ?Sized>(
        &mut self,
        value: &T,
        mut node: usize,
        absence: Absence,
    ) -> Result<(), Failure> {
        loop {
            let plan = self.plan;
            value.serialize(Slot { writer: self, node: &plan.nodes[node], absence })?;
            let Some(case) = self.case.take() else { return Ok(()) };
            node = case;
        }
    }

    /// What becomes of a `None` in a member that starts at `start`, may be `null`, and is not known to be required.
    pub fn absence(&self, name: &str, start: usize) -> Absence {
        let is_kept = match self.nulls {
            Nulls::Allowed => true,
            Nulls::Required => self.plan.required.contains(name),
            Nulls::Never => false,
        };
        if is_kept { Absence::OptionalNull } else { Absence::Cut(start) }
    }

    #[inline]
    pub fn none(&mut self, node: &Node, absence: Absence) {
        match absence {
            Absence::Cut(start) => return self.out.truncate(start),
            Absence::OptionalNull => self.has_optional_null = true,
            Absence::Null => {}
        }
        self.literal(node, Types::NULL, "null");
    }

    #[inline]
    pub fn literal(&mut self, node: &Node, types: Types, text: &str) {
        self.is_proved &= node.proves.intersects(types);
        self.out.push_str(text);
    }

    /// Starts an array or an object.
    #[inline]
    pub fn open(&mut self, node: &Node, types: Types, bracket: &str) -> Result<(), Failure> {
        if self.depth == MAX_DEPTH {
            return Err(Failure(too_deep()));
        }
        self.depth += 1;
        self.literal(node, types, bracket);
        Ok(())
    }

    #[inline]
    pub fn close(&mut self, bracket: char) {
        self.depth -= 1;
        self.out.push(bracket);
    }

    pub fn unknown(&self) -> &'p Node {
        &self.plan.nodes[UNKNOWN]
    }
}

/// An [`Error`] as serde wants it.
#[derive(Debug)]
pub struct Failure(Error);

impl Failure {
    #[cold]
    pub fn new(rule: &'static str, message: impl fmt::Display) -> Failure {
        Failure(Error::new(ErrorKind::Invalid, rule, message.to_string()))
    }

    #[cold]
    pub fn within(self, step: impl fmt::Display) -> Failure {
        Failure(self.0.within(step))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for Failure {}

impl serde::ser::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Failure {
        Failure::new("rust-type", message)
    }
}
