//! The JSON values that schemas are applied to.

mod literal;
mod tape;

use std::fmt;

use evolvent_text::build::{list, object, text};
use serde_json::Value;

pub use self::literal::Literal;
pub use self::tape::Tape;
use self::tape::Token;
use crate::{Data, Decimal, Located, Types};

/// A borrowed JSON value: a part of a [`Tape`] or a [`Literal`], whose numbers are exact, or of a `Value`.
#[derive(Clone, Copy)]
pub struct Instance<'a>(Source<'a>);

#[derive(Clone, Copy)]
enum Source<'a> {
    Value(&'a Value),
    Tape(&'a Tape, u32),
}

/// One level of an [`Instance`].
#[derive(Clone, Copy)]
pub enum Form<'a> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number, which [`Instance::number`] gives.
    Number,
    /// A string.
    String(&'a str),
    /// An array of this many items.
    Array(usize),
    /// An object of this many members.
    Object(usize),
}

impl<'a> From<&'a Value> for Instance<'a> {
    fn from(value: &'a Value) -> Instance<'a> {
        Instance(Source::Value(value))
    }
}

impl<'a> Instance<'a> {
    fn on_tape(tape: &'a Tape, index: u32) -> Instance<'a> {
        Instance(Source::Tape(tape, index))
    }

    /// What kind of value this is.
    #[inline]
    pub fn form(self) -> Form<'a> {
        match self.0 {
            Source::Value(Value::Null) => Form::Null,
            Source::Value(Value::Bool(truth)) => Form::Bool(*truth),
            Source::Value(Value::Number(_)) => Form::Number,
            Source::Value(Value::String(text)) => Form::String(text),
            Source::Value(Value::Array(items)) => Form::Array(items.len()),
            Source::Value(Value::Object(members)) => Form::Object(members.len()),
            Source::Tape(tape, index) => match tape.tokens[index as usize] {
                Token::Null => Form::Null,
                Token::Bool(truth) => Form::Bool(truth),
                Token::Number(..) => Form::Number,
                Token::String(..) => Form::String(tape.text(index)),
                Token::Array { count, .. } => Form::Array(count as usize),
                Token::Object { names, .. } => Form::Object(tape.names(names).len()),
            },
        }
    }

    pub(crate) fn types(self) -> Types {
        match (self.form(), self.0) {
            (Form::Null, _) => Types::NULL,
            (Form::Bool(_), _) => Types::BOOLEAN,
            (Form::Number, Source::Tape(tape, index)) => Types::of_json(tape.text(index).as_bytes()),
            (Form::Number, Source::Value(number)) => match number.as_f64().filter(|_| number.is_f64()) {
                None => Types::PLAIN_INTEGER,
                Some(float) if float.fract() == 0.0 => Types::WHOLE_FLOAT,
                Some(_) => Types::FRACTION,
            },
            (Form::String(_), _) => Types::STRING,
            (Form::Array(_), _) => Types::ARRAY,
            (Form::Object(_), _) => Types::OBJECT,
        }
    }

    /// The number, if this is one.
    pub fn number(self) -> Option<Decimal> {
        match self.0 {
            Source::Value(value) => value.as_number().map(Decimal::from),
            Source::Tape(tape, index) => {
                matches!(self.form(), Form::Number).then(|| Decimal::of_json(tape.text(index).as_bytes()))
            }
        }
    }

    /// The text, if this is a string.
    pub fn as_str(self) -> Option<&'a str> {
        if let Form::String(text) = self.form() { Some(text) } else { None }
    }

    /// The items of an array, and none for any other value.
    pub fn items(self) -> impl Iterator<Item = Instance<'a>> {
        let count = if let Form::Array(count) = self.form() { count } else { 0 };
        let mut offset = 1;
        (0..count).map(move |position| match self.0 {
            Source::Value(array) => (&array[position]).into(),
            Source::Tape(tape, array) => {
                let item = array + offset;
                offset = tape.after(item) - array;
                Instance::on_tape(tape, item)
            }
        })
    }

    /// The members of an object, and none for any other value.
    pub fn members(self) -> impl Iterator<Item = (&'a str, Instance<'a>)> {
        let mut names = self.sorted_names().iter();
        let mut entries = if let Source::Value(Value::Object(members)) = self.0 { Some(members.iter()) } else { None };
        std::iter::from_fn(move || match self.0 {
            Source::Value(_) => entries.as_mut()?.next().map(|(name, member)| (name.as_str(), member.into())),
            Source::Tape(tape, _) => names.next().map(|&name| (tape.text(name), Instance::on_tape(tape, name + 1))),
        })
    }

    /// The member `name`, if this is an object that has one.
    pub fn get(self, name: &str) -> Option<Instance<'a>> {
        match self.0 {
            Source::Value(value) => value.get(name).map(Instance::from),
            Source::Tape(tape, _) => {
                let names = self.sorted_names();
                let found = names.binary_search_by_key(&name, |&other| tape.text(other)).ok()?;
                Some(Instance::on_tape(tape, names[found] + 1))
            }
        }
    }

    fn sorted_names(self) -> &'a [u32] {
        match self.0 {
            Source::Tape(tape, index) if let Token::Object { names, .. } = tape.tokens[index as usize] => {
                tape.names(names)
            }
            _ => &[],
        }
    }

    /// Tells this value from every other that is borrowed at the same time.
    pub(crate) fn address(self) -> usize {
        match self.0 {
            Source::Value(value) => std::ptr::from_ref(value).addr(),
            Source::Tape(tape, index) => std::ptr::from_ref(&tape.tokens[index as usize]).addr(),
        }
    }

    /// A copy as a tree, with its numbers exact.
    pub fn to_located(self) -> Located {
        match self.form() {
            Form::Null => Data::Null.into(),
            Form::Bool(truth) => Data::Bool(truth).into(),
            Form::Number => Data::Number(self.number().unwrap_or_default()).into(),
            Form::String(string) => text(string),
            Form::Array(_) => list(self.items().map(Instance::to_located)),
            Form::Object(_) => object(self.members().map(|(name, member)| (name, member.to_located()))),
        }
    }
}

/// JSON on one line. A number on a tape is written as it was read.
impl fmt::Display for Instance<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |position: usize| if position == 0 { "" } else { "," };
        match (self.0, self.form()) {
            (Source::Value(value), _) => write!(out, "{value}"),
            (_, Form::Null) => out.write_str("null"),
            (_, Form::Bool(truth)) => write!(out, "{truth}"),
            (Source::Tape(tape, index), Form::Number) => out.write_str(tape.text(index)),
            (_, Form::String(text)) => write!(out, "{}", Value::from(text)),
            (_, Form::Array(_)) => {
                out.write_str("[")?;
                self.items().enumerate().try_for_each(|(position, item)| write!(out, "{}{item}", comma(position)))?;
                out.write_str("]")
            }
            (_, Form::Object(_)) => {
                out.write_str("{")?;
                for (position, (name, member)) in self.members().enumerate() {
                    write!(out, "{}{}:{member}", comma(position), Value::from(name))?;
                }
                out.write_str("}")
            }
        }
    }
}
