//! JSON data that remembers where each part of it was written.

use std::fmt;

use serde_json::Value;

use crate::Decimal;

/// A file, by a number that the caller chose. This crate never opens one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// Where something starts in a file. The default, line 0, stands for no place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// The file.
    pub file: FileId,
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
    /// How many characters to underline.
    pub width: u32,
}

/// A JSON value with its place.
#[derive(Clone, Debug, PartialEq)]
pub struct Located {
    /// Where the value starts.
    pub place: Place,
    /// The value.
    pub data: Data,
}

/// The content of a [`Located`] value.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number, exactly as large as it was written.
    Number(Decimal),
    /// A string.
    String(String),
    /// An array.
    Array(Vec<Located>),
    /// An object, in the order of the file. Keys do not repeat.
    Object(Vec<Entry>),
}

/// One member of an object.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// The member's name.
    pub key: String,
    /// Where the name stands.
    pub place: Place,
    /// The member's value.
    pub value: Located,
}

impl Located {
    /// The member `key`, if this is an object that has one.
    pub fn entry(&self, key: &str) -> Option<&Entry> {
        self.entries().iter().find(|entry| entry.key == key)
    }

    /// The value of the member `key`, if this is an object that has one.
    pub fn get(&self, key: &str) -> Option<&Located> {
        self.entry(key).map(|entry| &entry.value)
    }

    /// The members of an object, and none for any other value.
    pub fn entries(&self) -> &[Entry] {
        match &self.data {
            Data::Object(entries) => entries,
            _ => &[],
        }
    }

    /// The text, if this is a string.
    pub fn as_str(&self) -> Option<&str> {
        match &self.data {
            Data::String(text) => Some(text),
            _ => None,
        }
    }

    /// The member or item that one unescaped step of a JSON pointer names.
    pub fn child(&self, step: &str) -> Option<&Located> {
        match &self.data {
            Data::Array(items) => items.get(step.parse::<usize>().ok()?),
            _ => self.get(step),
        }
    }

    /// The value at a JSON pointer.
    pub fn pointer(&self, pointer: &str) -> Option<&Located> {
        crate::pointer::steps(pointer).try_fold(self, |value, step| value.child(&step))
    }

    /// What kind of value this is, for a message: "a string", "a list".
    pub fn kind(&self) -> &'static str {
        match self.data {
            Data::Null => "null",
            Data::Bool(_) => "a boolean",
            Data::Number(_) => "a number",
            Data::String(_) => "a string",
            Data::Array(_) => "a list",
            Data::Object(_) => "a mapping",
        }
    }

    /// The value without its places. A whole number loses its `.0`.
    pub fn to_value(&self) -> Value {
        match &self.data {
            Data::Null => Value::Null,
            Data::Bool(flag) => Value::Bool(*flag),
            Data::Number(number) => number.to_value(),
            Data::String(text) => Value::String(text.clone()),
            Data::Array(items) => items.iter().map(Located::to_value).collect(),
            Data::Object(entries) => entries.iter().map(|entry| (entry.key.clone(), entry.value.to_value())).collect(),
        }
    }
}

impl From<&Value> for Located {
    fn from(value: &Value) -> Self {
        let place = Place::default();
        let data = match value {
            Value::Null => Data::Null,
            Value::Bool(flag) => Data::Bool(*flag),
            Value::Number(number) => Data::Number(number.into()),
            Value::String(text) => Data::String(text.clone()),
            Value::Array(items) => Data::Array(items.iter().map(Located::from).collect()),
            Value::Object(members) => Data::Object(
                members.iter().map(|(key, value)| Entry { key: key.clone(), place, value: value.into() }).collect(),
            ),
        };
        Located { place, data }
    }
}

impl From<Data> for Located {
    fn from(data: Data) -> Self {
        Located { place: Place::default(), data }
    }
}

/// JSON in the order of the file, indented under `{:#}`.
impl fmt::Display for Located {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_json(self, 0, out)
    }
}

fn write_json(value: &Located, depth: usize, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (open, close, parts): (char, char, Vec<(Option<&str>, &Located)>) = match &value.data {
        Data::Array(items) => ('[', ']', items.iter().map(|item| (None, item)).collect()),
        Data::Object(entries) => ('{', '}', entries.iter().map(|entry| (Some(&*entry.key), &entry.value)).collect()),
        Data::Number(number) => return write!(out, "{number}"),
        _ => return write!(out, "{}", value.to_value()),
    };
    let is_indented = out.alternate() && !parts.is_empty();
    let line = |depth: usize| if is_indented { format!("\n{}", "  ".repeat(depth)) } else { String::new() };
    write!(out, "{open}")?;
    for (index, (key, part)) in parts.into_iter().enumerate() {
        write!(out, "{}{}", if index == 0 { "" } else { "," }, line(depth + 1))?;
        if let Some(key) = key {
            write!(out, "{}:{}", Value::from(key), if is_indented { " " } else { "" })?;
        }
        write_json(part, depth + 1, out)?;
    }
    write!(out, "{}{close}", line(depth))
}
