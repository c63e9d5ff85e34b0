//! Values as Python expressions, in ASCII.

use evolvent_schema::{Decimal, Form, Instance, Types};

/// A string literal, in whichever quotes need fewer escapes.
pub fn string(text: &str) -> String {
    let quote = if text.matches('"').count() > text.matches('\'').count() { '\'' } else { '"' };
    let mut out = String::from(quote);
    for char in text.chars() {
        match char {
            '\n' => out.push_str(r"\n"),
            _ if char == quote || char == '\\' => out.extend(['\\', char]),
            ' '..='~' => out.push(char),
            _ => out.push_str(&escape(char)),
        }
    }
    out.push(quote);
    out
}

/// A code point as both a string literal and `re` spell it.
pub fn escape(char: char) -> String {
    match u32::from(char) {
        point @ ..=0xff => format!(r"\x{point:02x}"),
        point @ ..=0xffff => format!(r"\u{point:04x}"),
        point => format!(r"\U{point:08x}"),
    }
}

pub fn list(parts: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(parts).join(", ")
}

pub fn tuple(parts: impl IntoIterator<Item = String>) -> String {
    match &Vec::from_iter(parts)[..] {
        [only] => format!("({only},)"),
        parts => format!("({})", parts.join(", ")),
    }
}

pub fn strings<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> impl Iterator<Item = String> {
    texts.into_iter().map(|text| string(text.as_ref()))
}

pub fn dict(entries: impl IntoIterator<Item = (String, String)>) -> String {
    format!("{{{}}}", list(entries.into_iter().map(|(key, value)| format!("{key}: {value}"))))
}

/// The names that `rt.has_type` takes.
pub fn type_names(types: Types) -> impl Iterator<Item = String> {
    strings(types.names())
}

/// A number that compares exactly with those of `support/numbers.py`.
pub fn number(number: Decimal) -> String {
    match number.to_i128() {
        Some(whole) => whole.to_string(),
        None if number.precision() <= f64::DIGITS && (1e-300..1e15).contains(&number.to_f64().abs()) => {
            number.to_string()
        }
        None => format!("rt.Exact(\"{number}\")"),
    }
}

pub fn json<'a>(value: impl Into<Instance<'a>>) -> String {
    let value = value.into();
    match value.form() {
        Form::Null => "None".into(),
        Form::Bool(true) => "True".into(),
        Form::Bool(false) => "False".into(),
        Form::Number => number(value.number().unwrap_or_default()),
        Form::String(text) => string(text),
        Form::Array(_) => format!("[{}]", list(value.items().map(json))),
        Form::Object(_) => dict(value.members().map(|(name, member)| (string(name), json(member)))),
    }
}

/// An enum's value, given as JSON.
pub fn json_text(json: &str) -> String {
    match (json, Decimal::parse(json), serde_json::from_str::<String>(json)) {
        ("null", ..) => "None".into(),
        ("true", ..) => "True".into(),
        ("false", ..) => "False".into(),
        (_, Some(value), _) => number(value),
        (_, _, Ok(text)) => string(&text),
        // Linters refuse a list or a dict in the body of a class.
        _ => format!("rt.parse({})", string(json)),
    }
}
