//! What CloudEvents 1.0 allows.

/// Whether the String type allows every character of the text.
#[inline]
pub fn is_attribute_text(text: &str) -> bool {
    let is_noncharacter = |c: char| matches!(c, '\u{FDD0}'..='\u{FDEF}') || u32::from(c) & 0xFFFE == 0xFFFE;
    // With no early exit, the common case compiles to a few vector instructions.
    text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'))
        || !text.chars().any(|c| c.is_control() || is_noncharacter(c))
}

/// The length of a type without its `.vN`, and that N.
#[inline]
pub fn split_major(wire_type: &str) -> (usize, Option<u64>) {
    let digits = wire_type.bytes().rev().take_while(u8::is_ascii_digit).count();
    let (before, number) = wire_type.split_at(wire_type.len() - digits);
    match (before.strip_suffix(".v"), number.parse()) {
        (Some(name), Ok(major)) if !name.is_empty() => (name.len(), Some(major)),
        _ => (wire_type.len(), None),
    }
}
