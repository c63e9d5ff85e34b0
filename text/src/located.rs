//! JSON values with source positions.

use std::fmt;

use serde_json::Value;

use crate::Decimal;

/// Identifies a file, by a number that the caller chooses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// A position in a file. The default, line 0, means that there is no position.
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

impl Place {
    /// The line and column that follow the text `before`.
    pub fn after(before: &str) -> Place {
        let column = before.chars().rev().take_while(|&char| char != '\n').count() as u32 + 1;
        Place { line: before.split('\n').count() as u32, column, ..Place::default() }
    }
}

/// A JSON value with its position.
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
    /// A number, as an exact decimal.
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
    /// The position of the name.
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

    /// JSON on one line, in which `spelling` may supply the text of each number.
    pub fn to_json_with(&self, spelling: NumberSpelling<'_>) -> String {
        fmt::from_fn(|out| write_json(self, spelling, 0, out)).to_string()
    }

    /// The value without positions. A whole number such as `1.0` becomes an integer.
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
        write_json(self, &|_, _| None, 0, out)
    }
}

type NumberSpelling<'a> = &'a dyn Fn(Decimal, Place) -> Option<String>;

fn write_json(
    value: &Located,
    spelling: NumberSpelling<'_>,
    depth: usize,
    out: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let (open, close, count) = match &value.data {
        Data::Array(items) => ("[", "]", items.len()),
        Data::Object(entries) => ("{", "}", entries.len()),
        Data::Null => return out.write_str("null"),
        Data::Bool(flag) => return write!(out, "{flag}"),
        Data::Number(number) if let Some(text) = spelling(*number, value.place) => return out.write_str(&text),
        Data::Number(number) => return write!(out, "{number}"),
        Data::String(text) => return write_string(text, out),
    };
    out.write_str(open)?;
    for index in 0..count {
        out.write_str(if index == 0 { "" } else { "," })?;
        new_line(depth + 1, out)?;
        if let Data::Array(items) = &value.data {
            write_json(&items[index], spelling, depth + 1, out)?;
        } else {
            let entry = &value.entries()[index];
            write_string(&entry.key, out)?;
            out.write_str(if out.alternate() { ": " } else { ":" })?;
            write_json(&entry.value, spelling, depth + 1, out)?;
        }
    }
    if count > 0 {
        new_line(depth, out)?;
    }
    out.write_str(close)
}

fn write_string(text: &str, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    if text.bytes().any(|byte| matches!(byte, ..b' ' | b'"' | b'\\')) {
        return write!(out, "{}", Value::from(text));
    }
    out.write_str("\"")?;
    out.write_str(text)?;
    out.write_str("\"")
}

fn new_line(depth: usize, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    if out.alternate() { write!(out, "\n{:indent$}", "", indent = 2 * depth) } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    use super::Located;

    #[test]
    fn json_is_written_as_serde_json_writes_it() {
        let texts: Vec<String> = ('\0'..='\u{ff}').map(|char| format!("a{char}")).collect();
        let value = serde_json::json!({"": [], "a\"\\\n": {}, "b": [null, true, -1.5, {"c": [[7]]}], "d": texts});
        let located = Located::from(&value);
        assert_eq!([format!("{located}"), format!("{located:#}")], [format!("{value}"), format!("{value:#}")]);
    }
}
