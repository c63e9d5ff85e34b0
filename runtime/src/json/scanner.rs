//! The JSON grammar, as a cursor over text. Strings are in `string.rs`.

use std::borrow::Cow;

use super::error::{Broken, Cause};

/// Any number of this many digits fits in a `u64`.
const MAX_DIGITS: usize = 19;
/// The divisor for each [`NumberToken::scale`]. All are exact as floats.
pub const POWERS_OF_TEN: [f64; MAX_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19];

/// Whether this number is so short that no other such number has the same nearest float.
#[inline]
pub fn is_exact_as_float(json: &[u8]) -> bool {
    json.len() <= f64::DIGITS as usize && !json.iter().any(|byte| matches!(byte, b'e' | b'E'))
}

/// A cursor that checks the syntax of what it moves past. Clone it to look ahead.
#[derive(Clone)]
pub struct Scanner<'a> {
    pub text: &'a str,
    /// The offset in bytes.
    pub at: usize,
}

/// The parts of a number, collected while it is scanned.
pub struct NumberToken {
    pub is_negative: bool,
    /// The digits without the decimal point. `None` if there are too many, or an exponent follows.
    pub digits: Option<u64>,
    /// How many digits follow the decimal point.
    pub scale: usize,
}

impl NumberToken {
    /// The nearest float, if one division gives it.
    #[inline(always)]
    pub fn to_short_float(&self) -> Option<f64> {
        // Both operands are exact, so the division rounds correctly.
        let size = self.digits.filter(|&digits| digits < 1 << f64::MANTISSA_DIGITS)? as f64 / POWERS_OF_TEN[self.scale];
        Some(if self.is_negative { -size } else { size })
    }
}

impl<'a> Scanner<'a> {
    #[inline]
    pub fn new(text: &'a str) -> Self {
        Scanner { text, at: 0 }
    }

    #[cold]
    pub fn broken(&self, cause: Cause) -> Broken {
        Broken { at: self.at, cause }
    }

    /// The byte at the cursor, or 0 at the end.
    #[inline(always)]
    pub fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    /// Skips whitespace, and returns the first byte of the next token, or 0 at the end.
    #[inline(always)]
    pub fn peek(&mut self) -> u8 {
        match self.byte() {
            byte @ b'!'.. => byte,
            _ => self.skip_whitespace(),
        }
    }

    fn skip_whitespace(&mut self) -> u8 {
        while matches!(self.byte(), b' ' | b'\n' | b'\r' | b'\t') {
            self.at += 1;
        }
        self.byte()
    }

    /// Consumes `word` if it is the next token.
    #[inline(always)]
    pub fn eat(&mut self, word: &str) -> bool {
        self.peek();
        let is_next = self.rest().starts_with(word.as_bytes());
        if is_next {
            self.at += word.len();
        }
        is_next
    }

    /// Checks that only whitespace is left.
    #[inline]
    pub fn end(&mut self) -> Result<(), Broken> {
        self.peek();
        if self.at == self.text.len() { Ok(()) } else { Err(self.broken(Cause::End)) }
    }

    /// Consumes the opening bracket at the cursor, and returns whether an entry follows. If none does, it
    /// consumes `close` too.
    #[inline(always)]
    pub fn enter(&mut self, close: u8) -> bool {
        self.at += 1;
        let is_empty = self.peek() == close;
        self.at += usize::from(is_empty);
        !is_empty
    }

    /// Consumes the comma or the `close` after an entry, and returns whether another entry follows.
    #[inline(always)]
    pub fn has_next(&mut self, close: u8) -> Result<bool, Broken> {
        let byte = self.peek();
        if byte != b',' && byte != close {
            return Err(self.broken(if close == b'}' { Cause::CommaOrBrace } else { Cause::CommaOrBracket }));
        }
        self.at += 1;
        Ok(byte == b',')
    }

    /// Reads a member's name and its colon.
    #[inline(always)]
    pub fn name(&mut self) -> Result<Cow<'a, str>, Broken> {
        self.expect(b'"', Cause::Name)?;
        let name = self.string()?;
        self.colon().map(|()| name)
    }

    #[inline(always)]
    fn colon(&mut self) -> Result<(), Broken> {
        self.expect(b':', Cause::Colon).map(|()| self.at += 1)
    }

    #[inline(always)]
    fn expect(&mut self, byte: u8, cause: Cause) -> Result<(), Broken> {
        if self.peek() == byte { Ok(()) } else { Err(self.broken(cause)) }
    }

    /// Skips one value, in which arrays and objects may nest `depth` deep.
    pub fn skip(&mut self, depth: usize) -> Result<(), Broken> {
        match self.peek() {
            b'"' => self.skip_string().map(drop),
            b'{' | b'[' if depth == 0 => Err(self.broken(Cause::TooDeep)),
            open @ (b'{' | b'[') => {
                let close = if open == b'{' { b'}' } else { b']' };
                let mut more = self.enter(close);
                while more {
                    if open == b'{' {
                        self.expect(b'"', Cause::Name)?;
                        self.skip_string()?;
                        self.colon()?;
                    }
                    // Most values are strings, so this saves most of the recursive calls.
                    if self.peek() == b'"' {
                        self.skip_string()?;
                    } else {
                        self.skip(depth - 1)?;
                    }
                    more = self.has_next(close)?;
                }
                Ok(())
            }
            b'-' | b'0'..=b'9' => self.number().map(drop),
            b't' => self.literal("true"),
            b'f' => self.literal("false"),
            b'n' => self.literal("null"),
            _ => Err(self.broken(Cause::Value)),
        }
    }

    #[inline]
    fn literal(&mut self, word: &str) -> Result<(), Broken> {
        if self.eat(word) {
            return Ok(());
        }
        // Truncated text fails at its end, which tells a streaming caller to fetch more.
        if word.as_bytes().starts_with(self.rest()) {
            self.at = self.text.len();
        }
        Err(self.broken(Cause::Value))
    }

    /// Reads the number at the cursor. It is inlined, so a caller that drops the token does not compute it.
    #[inline(always)]
    pub fn number(&mut self) -> Result<NumberToken, Broken> {
        let is_negative = self.byte() == b'-';
        self.at += usize::from(is_negative);
        let (mut digits, mut count, mut scale) = (0, 0, 0);
        if self.byte() == b'0' {
            self.at += 1;
        } else {
            count = self.digits(&mut digits)?;
        }
        if self.byte() == b'.' {
            self.at += 1;
            scale = self.digits(&mut digits)?;
        }
        let has_exponent = matches!(self.byte(), b'e' | b'E');
        if has_exponent {
            self.at += 1;
            self.at += usize::from(matches!(self.byte(), b'+' | b'-'));
            self.digits(&mut 0)?;
        }
        Ok(NumberToken { is_negative, digits: (count + scale <= MAX_DIGITS && !has_exponent).then_some(digits), scale })
    }

    /// Appends one or more digits to `sum`, and returns how many there were.
    #[inline(always)]
    fn digits(&mut self, sum: &mut u64) -> Result<usize, Broken> {
        let mut count = 0;
        for digit in self.rest().iter().map(|byte| byte.wrapping_sub(b'0')).take_while(|&digit| digit < 10) {
            *sum = sum.wrapping_mul(10).wrapping_add(u64::from(digit));
            count += 1;
        }
        self.at += count;
        if count == 0 { Err(self.broken(Cause::Digit)) } else { Ok(count) }
    }
}
