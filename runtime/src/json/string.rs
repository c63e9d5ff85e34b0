//! Reads JSON strings, eight bytes at a time.

use std::borrow::Cow;

use super::error::{Broken, Cause};
use super::scanner::Scanner;

/// Whether a byte must be escaped in a string.
pub const fn needs_escape(byte: u8) -> bool {
    matches!(byte, b'"' | b'\\' | ..b' ')
}

/// How many bytes come before the first quote, backslash or control character.
#[inline(always)]
pub fn plain_length(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        // A subtraction sets the top bit of each byte that is too small. The borrow may mark later bytes too,
        // but never an earlier one. XOR with 2 maps the quote to 0x20, just above the control characters.
        let low = (word ^ (ONES * 2)).wrapping_sub(ONES * 0x21);
        let backslash = (word ^ (ONES * u64::from(b'\\'))).wrapping_sub(ONES);
        let found = (low | backslash) & !word & (ONES << 7);
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().take_while(|&&byte| !needs_escape(byte)).count()
}

impl<'a> Scanner<'a> {
    /// Reads the string at the cursor. It is borrowed unless it has escapes.
    #[inline(always)]
    pub fn string(&mut self) -> Result<Cow<'a, str>, Broken> {
        self.at += 1;
        let start = self.plain_run();
        if self.byte() != b'"' {
            return self.unescape(start).map(Cow::Owned);
        }
        self.at += 1;
        Ok(Cow::Borrowed(start))
    }

    /// Skips the string at the cursor, and returns whether it has an escape.
    #[inline(always)]
    pub fn skip_string(&mut self) -> Result<bool, Broken> {
        self.at += 1;
        self.at += plain_length(self.rest());
        if self.byte() != b'"' {
            return self.escaped_rest(|_, _| {}).map(|()| true);
        }
        self.at += 1;
        Ok(false)
    }

    #[inline(always)]
    fn plain_run(&mut self) -> &'a str {
        let start = self.at;
        self.at += plain_length(self.rest());
        self.text.get(start..self.at).unwrap_or_default()
    }

    fn unescape(&mut self, start: &str) -> Result<String, Broken> {
        let mut text = String::with_capacity(start.len() + 32);
        text.push_str(start);
        self.escaped_rest(|escaped, plain| {
            text.push(escaped);
            text.push_str(plain);
        })?;
        Ok(text)
    }

    /// Reads from a string's first escape to its end. `visit` gets each escaped character and the text after it.
    #[inline(never)]
    fn escaped_rest(&mut self, mut visit: impl FnMut(char, &str)) -> Result<(), Broken> {
        while self.byte() == b'\\' {
            self.at += 1;
            visit(self.escape()?, self.plain_run());
        }
        if self.byte() != b'"' {
            return Err(self.broken(Cause::Quote));
        }
        self.at += 1;
        Ok(())
    }

    #[inline]
    fn escape(&mut self) -> Result<char, Broken> {
        let char = match self.byte() {
            byte @ (b'"' | b'\\' | b'/') => char::from(byte),
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => return self.code_point(),
            _ => return Err(self.broken(Cause::Escape)),
        };
        self.at += 1;
        Ok(char)
    }

    fn code_point(&mut self) -> Result<char, Broken> {
        let mut units = [self.code_unit()?, 0];
        if (0xd800..0xdc00).contains(&units[0]) && self.byte() == b'\\' {
            self.at += 1;
            if self.byte() == b'u' {
                units[1] = self.code_unit()?;
            }
        }
        char::decode_utf16(units).next().and_then(Result::ok).ok_or_else(|| self.broken(Cause::Surrogate))
    }

    /// Reads `u` and four hexadecimal digits.
    fn code_unit(&mut self) -> Result<u16, Broken> {
        let mut unit = 0;
        for _ in 0..4 {
            self.at += 1;
            let digit = char::from(self.byte()).to_digit(16).ok_or_else(|| self.broken(Cause::HexDigit))?;
            unit = unit << 4 | digit as u16;
        }
        self.at += 1;
        Ok(unit)
    }
}
