//! The Unicode encodings that a file may have.

/// A Unicode encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)] // The names say it all.
pub enum Charset {
    Utf8,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
}

impl Charset {
    /// Detects the encoding from a byte order mark, or else from the zero bytes of a first ASCII character
    /// (YAML 1.2, section 5.2). It looks at four bytes at most.
    pub fn of(start: &[u8]) -> Charset {
        match start {
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => Charset::Utf32Be,
            [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => Charset::Utf32Le,
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Charset::Utf16Be,
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Charset::Utf16Le,
            _ => Charset::Utf8,
        }
    }

    /// The name for a message, without the byte order.
    pub fn name(self) -> &'static str {
        match self {
            Charset::Utf8 => "UTF-8",
            Charset::Utf16Le | Charset::Utf16Be => "UTF-16",
            Charset::Utf32Le | Charset::Utf32Be => "UTF-32",
        }
    }

    /// Appends `bytes` to `out` as UTF-8, and returns how many were used: a character that is cut off at
    /// the end is left for the next call.
    ///
    /// An invalid code unit becomes [`Charset::INVALID`]. UTF-8 is copied without being checked.
    pub fn transcode(self, bytes: &[u8], out: &mut Vec<u8>) -> usize {
        let mut push = |character: Option<char>| match character {
            Some(character) => out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            None => out.push(Charset::INVALID),
        };
        match self {
            Charset::Utf8 => {
                out.extend_from_slice(bytes);
                bytes.len()
            }
            Charset::Utf16Le | Charset::Utf16Be => {
                let unit = if self == Charset::Utf16Be { u16::from_be_bytes } else { u16::from_le_bytes };
                let units = match bytes.as_chunks().0 {
                    [whole @ .., last] if (0xD800..0xDC00).contains(&unit(*last)) => whole,
                    whole => whole,
                };
                char::decode_utf16(units.iter().copied().map(unit)).for_each(|character| push(character.ok()));
                units.len() * 2
            }
            Charset::Utf32Le | Charset::Utf32Be => {
                let unit = if self == Charset::Utf32Be { u32::from_be_bytes } else { u32::from_le_bytes };
                bytes.as_chunks().0.iter().for_each(|&four| push(char::from_u32(unit(four))));
                bytes.len() / 4 * 4
            }
        }
    }

    /// A byte that never occurs in UTF-8, so the text fails validation exactly where its source was invalid.
    pub const INVALID: u8 = 0xFF;
}
