//! JSON strings, scanned eight bytes at a time.

use std::borrow::Cow;

use super::{Reader, Result, Writer};

const ONES: u64 = u64::MAX / 255;

/// Whether a byte cannot stand for itself in a string.
pub(super) const fn needs_escape(byte: u8) -> bool {
    matches!(byte, b'"' | b'\\' | ..b' ')
}

/// How many of the first bytes stand for themselves in a string.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> usize {
    // Subtracting borrows into the top bit of each byte below `limit`. The lowest such bit is exact.
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        // Flipping one bit puts the quote right above the control characters.
        let found = (below(word ^ (ONES * 2), b'!') | below(word ^ (ONES * u64::from(b'\\')), 1)) & (ONES << 7);
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().take_while(|&&byte| !needs_escape(byte)).count()
}

impl<'a> Reader<'a> {
    /// Reads a string, which is borrowed unless it has escapes.
    #[inline(always)]
    pub fn string(&mut self) -> Result<Cow<'a, str>> {
        if self.peek() != b'"' {
            return Err(self.mismatch("string"));
        }
        self.at += 1;
        let start = self.plain_run();
        if self.byte() != b'"' {
            return self.unescape(start).map(Cow::Owned);
        }
        self.at += 1;
        Ok(Cow::Borrowed(start))
    }

    #[inline(always)]
    fn plain_run(&mut self) -> &'a str {
        let start = self.at;
        self.at += plain_length(self.rest());
        self.text.get(start..self.at).unwrap_or_default()
    }

    fn unescape(&mut self, start: &str) -> Result<String> {
        let mut text = String::with_capacity(start.len() + 32);
        text.push_str(start);
        while self.byte() == b'\\' {
            self.at += 1;
            text.push(self.escape()?);
            text.push_str(self.plain_run());
        }
        if self.byte() != b'"' {
            return Err(self.syntax("the string's closing quote"));
        }
        self.at += 1;
        Ok(text)
    }

    fn escape(&mut self) -> Result<char> {
        let char = match self.byte() {
            byte @ (b'"' | b'\\' | b'/') => char::from(byte),
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => return self.code_point(),
            _ => return Err(self.syntax("an escape")),
        };
        self.at += 1;
        Ok(char)
    }

    fn code_point(&mut self) -> Result<char> {
        let first = self.code_unit()?;
        let mut second = 0;
        if (0xd800..0xdc00).contains(&first) && self.rest().starts_with(b"\\u") {
            self.at += 1;
            second = self.code_unit()?;
        }
        let char = char::decode_utf16([first, second]).next().and_then(|char| char.ok());
        char.ok_or_else(|| self.syntax("both halves of a surrogate pair"))
    }

    /// Reads `u` and four hexadecimal digits.
    fn code_unit(&mut self) -> Result<u16> {
        let mut unit = 0;
        for _ in 0..4 {
            self.at += 1;
            let digit = char::from(self.byte()).to_digit(16).ok_or_else(|| self.syntax("a hexadecimal digit"))?;
            unit = unit << 4 | digit as u16;
        }
        self.at += 1;
        Ok(unit)
    }
}

impl Writer<'_> {
    /// Writes a string.
    #[inline]
    pub(super) fn string(&mut self, text: &str) {
        let mut rest = text.as_bytes();
        self.out.reserve(rest.len() + 2);
        self.out.push(b'"');
        loop {
            let (plain, more) = rest.split_at(plain_length(rest));
            self.out.extend_from_slice(plain);
            let [byte, more @ ..] = more else { break };
            self.escape(*byte);
            rest = more;
        }
        self.out.push(b'"');
    }

    fn escape(&mut self, byte: u8) {
        let hex = |digit: u8| b"0123456789abcdef"[usize::from(digit)];
        match byte {
            b'"' | b'\\' => self.out.extend_from_slice(&[b'\\', byte]),
            b'\n' => self.out.extend_from_slice(b"\\n"),
            b'\r' => self.out.extend_from_slice(b"\\r"),
            b'\t' => self.out.extend_from_slice(b"\\t"),
            _ => self.out.extend_from_slice(&[b'\\', b'u', b'0', b'0', hex(byte >> 4), hex(byte & 15)]),
        }
    }
}
