//! Tokenises JSON. `serde_json` validates the syntax first, so this scanner only has to find positions.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::tree::{Scalar, Tokens};
use crate::{Decimal, FileId, Place, TextError};

pub(super) fn validate(text: &str) -> Result<(), serde_json::Error> {
    serde_json::from_str::<&RawValue>(text).map(drop)
}

pub(super) fn tokens(text: &str, file: FileId) -> Result<Tokens<'_>, TextError> {
    validate(text).map_err(|error| broken(&error, text, file))?;
    let mut tokens = Tokens::for_text(text);
    let mut place = Place { file, line: 1, column: 1, width: 0 };
    let mut rest = text;
    while let Some(&first) = rest.as_bytes().first() {
        let word;
        (word, rest) = rest.split_at(word_length(rest.as_bytes()));
        place.width = word.chars().count() as u32;
        match first {
            b'\n' => (place.line, place.column) = (place.line + 1, 0),
            b' ' | b'\t' | b'\r' | b',' | b':' => {}
            b'{' | b'[' => tokens.start(first == b'{', 0, place)?,
            b'}' | b']' => tokens.end(place),
            b'"' => tokens.scalar(unquote(word, place)?, Scalar::String, 0, place)?,
            _ => tokens.scalar(word.into(), literal(word), 0, place)?,
        }
        place.column += place.width;
    }
    Ok(tokens)
}

fn word_length(rest: &[u8]) -> usize {
    let mut length = 1;
    match rest[0] {
        b'"' => {
            while rest[length] != b'"' {
                length += if rest[length] == b'\\' { 2 } else { 1 };
            }
            length + 1
        }
        b' ' => rest.iter().take_while(|byte| **byte == b' ').count(),
        _ => rest.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count().max(length),
    }
}

fn unquote(word: &str, place: Place) -> Result<Cow<'_, str>, TextError> {
    if !word.contains('\\') {
        return Ok(word[1..word.len() - 1].into());
    }
    let text = serde_json::from_str::<String>(word);
    text.map(Cow::Owned).map_err(|_| TextError::new("syntax", place, "this string holds half of a surrogate pair"))
}

fn literal(word: &str) -> Scalar {
    match word {
        "null" => Scalar::Null,
        "true" | "false" => Scalar::Bool(word == "true"),
        _ => Decimal::parse(word).map_or(Scalar::Unrepresentable, Scalar::Number),
    }
}

fn broken(error: &serde_json::Error, text: &str, file: FileId) -> TextError {
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let (before, at) = line.split_at(line.floor_char_boundary(error.column().saturating_sub(1)));
    let place = Place { file, line: error.line().max(1) as u32, column: before.chars().count() as u32 + 1, width: 1 };
    let described = error.to_string();
    let cause = described.rsplit_once(" at line ").map_or(described.as_str(), |(cause, _)| cause);
    let fault = TextError::new("syntax", place, format!("this is not valid JSON: {cause}"));
    let earlier_lines: usize = text.split_inclusive('\n').take(place.line as usize - 1).map(str::len).sum();
    let found = at.chars().next().filter(|_| !error.is_eof());
    match found.and_then(|found| crate::json_hint(&text[..earlier_lines + before.len()], found)) {
        Some(hint) if at.starts_with(['/', '#']) => fault.help(format!("{hint}; a .yaml file may have them")),
        Some(hint) => fault.help(hint),
        None => fault,
    }
}
