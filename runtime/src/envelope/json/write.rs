//! Writes JSON on one line.

use std::fmt::Write;

use super::Json;
use super::scan::{Scanner, plain_end};

pub fn push_string(out: &mut String, mut text: &str) {
    out.push('"');
    loop {
        let (plain, rest) = text.split_at(plain_end(text.as_bytes(), 0));
        out.push_str(plain);
        match rest.as_bytes().first() {
            None => return out.push('"'),
            Some(b'"') => out.push_str("\\\""),
            Some(b'\\') => out.push_str("\\\\"),
            Some(b'\n') => out.push_str("\\n"),
            Some(control) => _ = write!(out, "\\u{control:04x}"),
        }
        text = &rest[1..];
    }
}

/// `text` as a JSON string.
pub fn string(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    push_string(&mut out, text);
    out
}

fn push_on_one_line(out: &mut String, json: Json<'_>) {
    if memchr::memchr2(b'\n', b'\r', json.text.as_bytes()).is_none() {
        return out.push_str(json.text);
    }
    let mut scanner = Scanner::new(json.text);
    while let first @ 1.. = scanner.peek() {
        let start = scanner.at;
        if first == b'"' && scanner.string().is_ok() {
            out.push_str(scanner.since(start, false).text);
        } else {
            out.push(char::from(first));
            scanner.at = start + 1;
        }
    }
}

/// An object being written. Dropping it closes it.
pub struct Object<'o> {
    out: &'o mut String,
    start: usize,
    /// The standard's own members so far, which a kept member must not repeat.
    slots: Vec<&'static str>,
}

impl<'o> Object<'o> {
    pub fn new(out: &'o mut String) -> Self {
        out.push('{');
        Object { start: out.len(), out, slots: Vec::new() }
    }

    fn is_empty(&self) -> bool {
        self.out.len() == self.start
    }

    fn name(&mut self, name: &str) {
        if !self.is_empty() {
            self.out.push(',');
        }
        push_string(self.out, name);
        self.out.push(':');
    }

    fn slot(&mut self, name: &'static str) {
        self.slots.push(name);
        self.name(name);
    }

    /// Writes a string, if there is one.
    pub fn text<'t>(&mut self, name: &'static str, text: impl Into<Option<&'t str>>) {
        if let Some(text) = text.into() {
            self.slot(name);
            push_string(self.out, text);
        }
    }

    pub fn json(&mut self, name: &'static str, json: Json<'_>) {
        self.slot(name);
        push_on_one_line(self.out, json);
    }

    /// Writes the members whose names no slot has taken.
    pub fn others<'m>(&mut self, members: impl IntoIterator<Item = (&'m str, Json<'m>)>) {
        for (name, json) in members {
            if !self.slots.contains(&name) {
                self.name(name);
                push_on_one_line(self.out, json);
            }
        }
    }

    /// Writes an object, unless `fill` leaves it empty.
    pub fn object(&mut self, name: &'static str, fill: impl FnOnce(&mut Object<'_>)) {
        let before = self.out.len();
        self.slot(name);
        let mut inner = Object::new(self.out);
        fill(&mut inner);
        let is_empty = inner.is_empty();
        drop(inner);
        if is_empty {
            self.out.truncate(before);
            self.slots.pop();
        }
    }
}

impl Drop for Object<'_> {
    fn drop(&mut self) {
        self.out.push('}');
    }
}
