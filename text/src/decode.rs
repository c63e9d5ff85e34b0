//! Decodes a file's bytes to text.

use crate::{Place, TextError};

/// Decodes UTF-8, UTF-16 or UTF-32, drops a byte order mark, and turns every line end into `\n`.
///
/// Legacy code pages cannot be detected reliably, so they give an error that names the line.
pub fn decode(bytes: Vec<u8>) -> Result<String, TextError> {
    // Without a byte order mark, the zero bytes in the first character show the encoding (YAML 1.2, section 5.2).
    let mut text = match bytes.as_slice() {
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(&bytes, u16::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        _ => utf8(bytes),
    }?;
    let marks = text.len() - text.trim_start_matches('\u{feff}').len();
    text.drain(..marks);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

fn utf8(bytes: Vec<u8>) -> Result<String, TextError> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let message = format!("the byte 0x{:02X} is not UTF-8; the file may be in a legacy code page", rest[0]);
        fault(&String::from_utf8_lossy(valid), &message)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, TextError> {
    let (units, rest) = bytes.as_chunks();
    collect(&mut char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest, "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, TextError> {
    let (units, rest) = bytes.as_chunks();
    collect(&mut units.iter().copied().map(unit).map(char::from_u32), rest, "UTF-32")
}

fn collect(characters: &mut dyn Iterator<Item = Option<char>>, rest: &[u8], name: &str) -> Result<String, TextError> {
    let mut text = String::new();
    for character in characters {
        text.push(
            character.ok_or_else(|| fault(&text, &format!("the file starts as {name}, but this is not {name}")))?,
        );
    }
    if !rest.is_empty() {
        return Err(fault(&text, &format!("the file ends in the middle of a {name} character")));
    }
    Ok(text)
}

/// An error at the end of `before`.
fn fault(before: &str, message: &str) -> TextError {
    let last_line = before.rsplit('\n').next().unwrap_or_default();
    let place = Place {
        line: before.matches('\n').count() as u32 + 1,
        column: last_line.chars().count() as u32 + 1,
        ..Place::default()
    };
    TextError::new("encoding", place, message).help("save the file as UTF-8")
}
