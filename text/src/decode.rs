//! Decodes a file's bytes to text.

use crate::{Charset, Place, TextError};

/// Decodes UTF-8, UTF-16 or UTF-32, drops a byte order mark, and turns every line end into `\n`.
///
/// Legacy code pages cannot be detected reliably, so they give an error that names the line.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, TextError> {
    let (charset, mut is_truncated) = (Charset::of(&bytes), false);
    let name = charset.name();
    if charset != Charset::Utf8 {
        let source = std::mem::take(&mut bytes);
        is_truncated = charset.transcode(&source, &mut bytes) < source.len();
    }
    let mut text = String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let message = match charset {
            Charset::Utf8 => format!("the byte 0x{:02X} is not UTF-8; the file may be in a legacy code page", rest[0]),
            _ => format!("the file starts as {name}, but this is not {name}"),
        };
        fault(&String::from_utf8_lossy(valid), message)
    })?;
    if is_truncated {
        return Err(fault(&text, format!("the file ends in the middle of a {name} character")));
    }
    let marks = text.len() - text.trim_start_matches('\u{feff}').len();
    text.drain(..marks);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

/// An error at the end of `before`.
fn fault(before: &str, message: String) -> TextError {
    TextError::new("encoding", Place::after(before), message).help("save the file as UTF-8")
}
