//! The output buffer of a derived event, which tracks whether the plan has proved all of it valid.

use std::fmt;

use evolvent_schema::Types;
use serde::Serialize;

use super::plan::{Node, Plan};
use super::rules::UNKNOWN;
use super::{MAX_DEPTH, too_deep};
use crate::{Error, ErrorKind};

/// Which members that are `None`, and not known to be required, are written as `null`.
#[derive(Clone, Copy)]
pub enum Nulls {
    /// Those that may be `null`, as far as the plan knows.
    Allowed,
    /// Those of them that some part of the schema requires.
    Required,
    Never,
}

/// The serializer for one value: the output, the value's plan node, and how to write a `None`.
pub struct Slot<'w, 'p> {
    pub writer: &'w mut ProvingWriter<'p>,
    pub node: &'p Node,
    pub absence: Absence,
}

/// Writes JSON, and tracks whether the plan proves all of it valid.
pub struct ProvingWriter<'p> {
    pub plan: &'p Plan,
    pub out: Vec<u8>,
    /// The last text that `Display` gave.
    pub formatted: String,
    pub is_proved: bool,
    /// A tagged object is serialized twice. The first pass writes nothing, and stores the node for its tag here.
    pub case: Option<usize>,
    nulls: Nulls,
    pub has_optional_null: bool,
    depth: usize,
}

/// How a `None` is written.
#[derive(Clone, Copy)]
pub enum Absence {
    Null,
    /// As a `null` that a retry may leave out.
    OptionalNull,
    /// The member is left out, by truncating the output to this length.
    Cut(usize),
}

impl<'p> ProvingWriter<'p> {
    pub fn new(plan: &'p Plan, nulls: Nulls, out: Vec<u8>) -> ProvingWriter<'p> {
        ProvingWriter {
            plan,
            out,
            formatted: String::new(),
            is_proved: true,
            case: None,
            nulls,
            has_optional_null: false,
            depth: 0,
        }
    }

    pub fn whole<T: Serialize>(&mut self, event: &T) -> Result<(), Error> {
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

    /// How to write a `None` in a member that starts at `start`, may be `null`, and is not known to be required.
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
        self.out.extend_from_slice(text.as_bytes());
    }

    /// Writes the comma before an item or a member.
    #[inline]
    pub fn separate(&mut self, is_first: bool) {
        if !is_first {
            self.out.push(b',');
        }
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
    pub fn close(&mut self, bracket: u8) {
        self.depth -= 1;
        self.out.push(bracket);
    }

    pub fn unknown(&self) -> &'p Node {
        &self.plan.nodes[UNKNOWN]
    }
}

/// Wraps an [`Error`] to implement serde's error trait.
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
