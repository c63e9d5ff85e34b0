//! A parsed JSON document in three flat buffers. Numbers keep their text, and a value costs 12 bytes beside its text.

use crate::{Data, Instance, Located};

/// A JSON document, built by pushing its values in the order of the text. A member is its name, then its value.
#[derive(Clone, Debug, Default)]
pub struct Tape {
    pub(super) tokens: Vec<Token>,
    /// The text of every string and number.
    text: String,
    /// For each object, its number of members and then the tokens of their names, sorted by name.
    names: Vec<u32>,
}

/// A scalar has its range in the text. An array or an object has the index of the token after its `end`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Token {
    Null,
    Bool(bool),
    Number(u32, u32),
    String(u32, u32),
    Array { count: u32, end: u32 },
    Object { names: u32, end: u32 },
}

impl Tape {
    /// The longest JSON text whose offsets fit.
    pub const MAX_BYTES: usize = u32::MAX as usize;

    /// An empty tape with room for any JSON text of this length, so that it is never copied to grow.
    pub fn for_text(bytes: usize) -> Tape {
        Tape { tokens: Vec::with_capacity(bytes.div_ceil(2)), text: String::with_capacity(bytes), names: Vec::new() }
    }

    /// The first value that was pushed.
    pub fn root(&self) -> Instance<'_> {
        Instance::on_tape(self, 0)
    }

    /// Pushes `null`, a boolean or a number, given as well-formed JSON.
    pub fn literal(&mut self, json: &str) {
        match json {
            "null" => self.tokens.push(Token::Null),
            "true" | "false" => self.tokens.push(Token::Bool(json == "true")),
            number => self.push_text(number, Token::Number),
        }
    }

    /// Pushes a string or a member's name, given without escapes.
    pub fn string(&mut self, text: &str) {
        self.push_text(text, Token::String);
    }

    fn push_text(&mut self, text: &str, token: fn(u32, u32) -> Token) {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.tokens.push(token(start, self.text.len() as u32));
    }

    /// Starts an array or an object, and returns the index with which to close it.
    pub fn open(&mut self) -> usize {
        self.tokens.push(Token::Null);
        self.tokens.len() - 1
    }

    /// Ends an array of `count` items.
    pub fn close_array(&mut self, opened: usize, count: usize) {
        self.tokens[opened] = Token::Array { count: count as u32, end: self.tokens.len() as u32 };
    }

    /// Ends an object, and returns a name that it has twice, if there is one.
    pub fn close_object(&mut self, opened: usize) -> Option<&str> {
        let (mut names, end) = (std::mem::take(&mut self.names), self.tokens.len() as u32);
        let (first, mut name) = (names.len(), opened as u32 + 1);
        names.push(0);
        while name < end {
            names.push(name);
            name = self.after(name + 1);
        }
        names[first] = (names.len() - first - 1) as u32;
        names[first + 1..].sort_unstable_by_key(|&name| self.text(name));
        self.names = names;
        self.tokens[opened] = Token::Object { names: first as u32, end };
        let mut neighbours = self.names(first as u32).windows(2).map(|pair| (self.text(pair[0]), self.text(pair[1])));
        neighbours.find(|(one, other)| one == other).map(|(name, _)| name)
    }

    /// The token that follows the whole value at `index`.
    pub(super) fn after(&self, index: u32) -> u32 {
        match self.tokens[index as usize] {
            Token::Array { end, .. } | Token::Object { end, .. } => end,
            _ => index + 1,
        }
    }

    /// The text of a string or a number.
    pub(super) fn text(&self, index: u32) -> &str {
        match self.tokens[index as usize] {
            Token::Number(start, end) | Token::String(start, end) => &self.text[start as usize..end as usize],
            _ => "",
        }
    }

    pub(super) fn names(&self, first: u32) -> &[u32] {
        &self.names[first as usize + 1..][..self.names[first as usize] as usize]
    }

    /// The tape of a tree. A whole number is written like `1.0` if `has_point` says so of it.
    pub fn of_tree(value: &Located, has_point: &dyn Fn(&Located) -> bool) -> Tape {
        let mut tape = Tape::default();
        tape.push(value, has_point);
        tape
    }

    fn push(&mut self, value: &Located, has_point: &dyn Fn(&Located) -> bool) {
        match &value.data {
            Data::String(text) => self.string(text),
            Data::Array(items) => {
                let opened = self.open();
                items.iter().for_each(|item| self.push(item, has_point));
                self.close_array(opened, items.len());
            }
            Data::Object(entries) => {
                let opened = self.open();
                for entry in entries {
                    self.string(&entry.key);
                    self.push(&entry.value, has_point);
                }
                self.close_object(opened);
            }
            Data::Number(number) if let Some(whole) = number.to_i128() => {
                self.literal(&format!("{whole}{}", if has_point(value) { ".0" } else { "" }));
            }
            Data::Number(number) if let Some(whole) = number.to_u128() => self.literal(&whole.to_string()),
            Data::Null | Data::Bool(_) | Data::Number(_) => self.literal(&value.to_string()),
        }
    }
}

impl From<&Located> for Tape {
    fn from(value: &Located) -> Tape {
        Tape::of_tree(value, &|_| false)
    }
}
