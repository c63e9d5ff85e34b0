//! Preserves the encoding and the line endings of an edited file.

use std::path::Path;

use evolvent_registry::Error;

type ByteOrder = fn(u16) -> [u8; 2];

/// A file's encoding, byte order mark and line ends. UTF-32 and lone carriage returns are not kept.
#[derive(Clone, Copy)]
pub(super) struct Encoding {
    utf16: Option<ByteOrder>,
    has_mark: bool,
    has_crlf: bool,
}

impl Encoding {
    pub fn of_file(path: &Path) -> Result<Encoding, Error> {
        Ok(Encoding::of(&std::fs::read(path).map_err(|cause| Error::io("read", path, &cause))?))
    }

    pub fn of(bytes: &[u8]) -> Encoding {
        let (utf16, has_mark): (Option<ByteOrder>, bool) = match bytes {
            [0xFF, 0xFE, ..] => (Some(u16::to_le_bytes), true),
            [0xFE, 0xFF, ..] => (Some(u16::to_be_bytes), true),
            other => (None, other.starts_with("\u{feff}".as_bytes())),
        };
        let before_first_line_end = bytes.split(|byte| *byte == b'\n').next().unwrap_or_default();
        Encoding { utf16, has_mark, has_crlf: matches!(before_first_line_end, [.., b'\r'] | [.., b'\r', 0]) }
    }

    /// Encodes `text`, whose lines end in `\n`.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        let text = mark.to_owned() + &text.replace('\n', if self.has_crlf { "\r\n" } else { "\n" });
        match self.utf16 {
            Some(unit) => text.encode_utf16().flat_map(unit).collect(),
            None => text.into_bytes(),
        }
    }
}
