//! A value that is written in a schema.

use std::fmt;
use std::ops::Deref;

use serde_json::Value;

use crate::{Data, Decimal, Instance, Located, Tape, equal};

/// An enum's value or a default, with its numbers exact.
///
/// It dereferences to the [nearest](Literal::nearest) `Value`, for its strings and its structure. Comparing, printing
/// and validating the literal itself are exact.
#[derive(Clone, Debug)]
pub struct Literal {
    nearest: Value,
    /// Set only if `nearest` has rounded a number.
    exact: Option<Box<Tape>>,
}

impl Literal {
    /// The value with each number rounded to a 64-bit integer or a float.
    pub fn nearest(&self) -> &Value {
        &self.nearest
    }
}

fn is_rounded(value: &Located) -> bool {
    match &value.data {
        Data::Number(number) => number.to_value().as_number().map(Decimal::from) != Some(*number),
        Data::Array(items) => items.iter().any(is_rounded),
        _ => value.entries().iter().any(|entry| is_rounded(&entry.value)),
    }
}

impl From<&Located> for Literal {
    fn from(value: &Located) -> Literal {
        Literal { nearest: value.to_value(), exact: is_rounded(value).then(|| Box::new(value.into())) }
    }
}

impl From<&str> for Literal {
    fn from(text: &str) -> Literal {
        Literal { nearest: text.into(), exact: None }
    }
}

impl<'a> From<&'a Literal> for Instance<'a> {
    fn from(literal: &'a Literal) -> Instance<'a> {
        literal.exact.as_deref().map_or_else(|| literal.nearest().into(), Tape::root)
    }
}

impl From<&Literal> for Located {
    fn from(literal: &Literal) -> Located {
        Instance::from(literal).to_located()
    }
}

impl Deref for Literal {
    type Target = Value;

    fn deref(&self) -> &Value {
        &self.nearest
    }
}

impl PartialEq for Literal {
    fn eq(&self, other: &Literal) -> bool {
        equal(self, other)
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Instance::from(self).fmt(out)
    }
}
