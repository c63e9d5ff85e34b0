//! Writes JSON on one line.

use super::raw::Json;
use super::scanner::Scanner;
use super::string::plain_length;

/// A buffer of JSON text. Generated code writes bytes; envelopes and derived events write a `String`.
pub trait Buffer {
    fn append(&mut self, text: &str);
    fn reserve(&mut self, additional: usize);
}

impl Buffer for String {
    #[inline(always)]
    fn append(&mut self, text: &str) {
        self.push_str(text);
    }

    #[inline(always)]
    fn reserve(&mut self, additional: usize) {
        String::reserve(self, additional);
    }
}

impl Buffer for Vec<u8> {
    #[inline(always)]
    fn append(&mut self, text: &str) {
        self.extend_from_slice(text.as_bytes());
    }

    #[inline(always)]
    fn reserve(&mut self, additional: usize) {
        Vec::reserve(self, additional);
    }
}

/// Appends `text` as a JSON string.
#[inline]
pub fn push_string(out: &mut impl Buffer, mut text: &str) {
    out.reserve(text.len() + 2);
    out.append("\"");
    loop {
        let (plain, rest) = text.split_at(plain_length(text.as_bytes()));
        out.append(plain);
        let Some(&byte) = rest.as_bytes().first() else { return out.append("\"") };
        push_escape(out, byte);
        text = &rest[1..];
    }
}

#[inline(never)]
fn push_escape(out: &mut impl Buffer, byte: u8) {
    match byte {
        b'"' => out.append("\\\""),
        b'\\' => out.append("\\\\"),
        b'\n' => out.append("\\n"),
        b'\r' => out.append("\\r"),
        b'\t' => out.append("\\t"),
        _ => {
            out.append(if byte < 16 { "\\u000" } else { "\\u001" });
            out.append(&"0123456789abcdef"[usize::from(byte % 16)..][..1]);
        }
    }
}

/// Appends a member's name and its colon.
fn push_key(out: &mut impl Buffer, name: &str) {
    push_string(out, name);
    out.append(":");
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
        if first == b'"' && scanner.skip_string().is_ok() {
            out.push_str(&json.text[start..scanner.at]);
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
    /// The names written so far, apart from those given to [`Object::others`], which must not repeat them.
    names: Vec<&'static str>,
}

impl<'o> Object<'o> {
    pub fn new(out: &'o mut String) -> Self {
        out.push('{');
        Object { start: out.len(), out, names: Vec::new() }
    }

    fn is_empty(&self) -> bool {
        self.out.len() == self.start
    }

    fn name(&mut self, name: &str) {
        if !self.is_empty() {
            self.out.push(',');
        }
        push_key(self.out, name);
    }

    fn fixed_name(&mut self, name: &'static str) {
        self.names.push(name);
        self.name(name);
    }

    /// Writes a string, if there is one.
    pub fn text<'t>(&mut self, name: &'static str, text: impl Into<Option<&'t str>>) {
        if let Some(text) = text.into() {
            self.fixed_name(name);
            push_string(self.out, text);
        }
    }

    pub fn json(&mut self, name: &'static str, json: Json<'_>) {
        self.fixed_name(name);
        push_on_one_line(self.out, json);
    }

    /// Writes pass-through members, skipping any whose name was already written by another method.
    pub fn others<'m>(&mut self, members: impl IntoIterator<Item = (&'m str, Json<'m>)>) {
        for (name, json) in members {
            if !self.names.contains(&name) {
                self.name(name);
                push_on_one_line(self.out, json);
            }
        }
    }

    /// Writes an object, unless `fill` leaves it empty.
    pub fn object(&mut self, name: &'static str, fill: impl FnOnce(&mut Object<'_>)) {
        let before = self.out.len();
        self.fixed_name(name);
        let mut inner = Object::new(self.out);
        fill(&mut inner);
        let is_empty = inner.is_empty();
        drop(inner);
        if is_empty {
            self.out.truncate(before);
            self.names.pop();
        }
    }
}

impl Drop for Object<'_> {
    fn drop(&mut self) {
        self.out.push('}');
    }
}
