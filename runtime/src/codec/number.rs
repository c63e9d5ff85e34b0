//! Integers and floats.

use evolvent_schema::Decimal;

use super::check::Seen;
use super::{Checks, Codec, Reader, Result, Writer, excerpt, invalid};
use crate::{Error, ErrorKind};

/// Any number of this many digits fits in a `u64`.
const MAX_DIGITS: usize = 19;
/// The powers of ten that a number of up to [`MAX_DIGITS`] can be scaled by. All are exact.
pub(super) const POWERS: [f64; MAX_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19];

/// A number as it is written.
struct Token {
    is_negative: bool,
    /// The digits without the point, unless there are too many or an exponent follows.
    digits: Option<u64>,
    /// How many of them follow the point.
    scale: usize,
}

impl Reader<'_> {
    #[inline(always)]
    fn token(&mut self, expected: &str) -> Result<Token> {
        let is_negative = self.byte() == b'-';
        if !is_negative && !self.byte().is_ascii_digit() {
            return Err(self.mismatch(expected));
        }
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
        Ok(Token { is_negative, digits: (count + scale <= MAX_DIGITS && !has_exponent).then_some(digits), scale })
    }

    /// Appends one or more digits to `sum`, and counts them.
    #[inline(always)]
    fn digits(&mut self, sum: &mut u64) -> Result<usize> {
        let mut count = 0;
        for digit in self.rest().iter().map(|byte| byte.wrapping_sub(b'0')).take_while(|&digit| digit < 10) {
            *sum = sum.wrapping_mul(10).wrapping_add(u64::from(digit));
            count += 1;
        }
        self.at += count;
        if count == 0 { Err(self.syntax("a digit")) } else { Ok(count) }
    }

    pub(super) fn skip_number(&mut self) -> Result<()> {
        self.token("number").map(drop)
    }

    #[inline(always)]
    fn integer<T: TryFrom<i128> + TryFrom<u128>>(&mut self, checks: Checks) -> Result<T> {
        self.peek();
        let start = self.at;
        let Token { is_negative, digits: Some(digits), scale: 0 } = self.token("integer")? else {
            return self.unusual_integer(checks, start);
        };
        let value = if is_negative { -i128::from(digits) } else { i128::from(digits) };
        self.check(checks, Seen::Integer(value), start)?;
        T::try_from(value).map_err(|_| out_of_range(self.since(start), std::any::type_name::<T>()))
    }

    /// A very long integer, or one that is written like `1.0` or `1e2`.
    #[cold]
    fn unusual_integer<T: TryFrom<i128> + TryFrom<u128>>(&self, checks: Checks, start: usize) -> Result<T> {
        let text = &self.text[start..self.at];
        let out_of_range = || out_of_range(text.as_bytes(), std::any::type_name::<T>());
        let value = match (text.parse::<i128>(), text.parse::<u128>()) {
            (Ok(value), _) => value,
            (_, Ok(huge)) => {
                self.check(checks, Seen::Huge(huge), start)?;
                return T::try_from(huge).map_err(|_| out_of_range());
            }
            _ => {
                let exact = Decimal::parse(text).ok_or_else(out_of_range)?;
                if !exact.is_integer() {
                    return Err(invalid("type", format!("expected integer, found {}", excerpt(text.as_bytes()))));
                }
                // A `Decimal` has dropped the last digits of anything this long.
                exact.to_i128().filter(|value| value.unsigned_abs() < 10_u128.pow(36)).ok_or_else(out_of_range)?
            }
        };
        self.check(checks, Seen::Integer(value), start)?;
        T::try_from(value).map_err(|_| out_of_range())
    }
}

#[cold]
pub(super) fn out_of_range(json: &[u8], name: &str) -> Error {
    Error::new(ErrorKind::Limit, "range", format!("{} is past the range of {name}", excerpt(json)))
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Codec for $integer {
            fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Self> {
                reader.integer(checks)
            }

            #[allow(clippy::unnecessary_cast, clippy::unnecessary_fallible_conversions)]
            fn write(value: &Self, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
                let start = writer.out.len();
                writer.raw(itoa::Buffer::new().format(*value));
                writer.check(checks, i128::try_from(*value).map_or(Seen::Huge(*value as u128), Seen::Integer), start)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

impl Codec for f64 {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<f64> {
        reader.peek();
        let start = reader.at;
        let value = match reader.token("number")? {
            // Both operands are exact, so the division rounds correctly.
            Token { is_negative, digits: Some(digits @ ..0x20_0000_0000_0000), scale } => {
                let size = digits as f64 / POWERS[scale];
                if is_negative { -size } else { size }
            }
            _ => {
                let parsed = reader.text[start..reader.at].parse().ok().filter(|value: &f64| value.is_finite());
                parsed.ok_or_else(|| out_of_range(reader.since(start), "f64"))?
            }
        };
        reader.check(checks, Seen::Float(value), start)?;
        Ok(value)
    }

    fn write(&value: &f64, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        let start = writer.out.len();
        if !value.is_finite() {
            return Err(invalid("type", format!("expected number, found {value}")));
        }
        // A whole number is written as one: `20` comes back as `20`, and 2⁶⁰ with all of its digits.
        let is_whole = value as i64 as f64 == value && value != i64::MAX as f64;
        if is_whole && !(value == 0.0 && value.is_sign_negative()) {
            writer.raw(itoa::Buffer::new().format(value as i64));
        } else {
            writer.raw(zmij::Buffer::new().format_finite(value));
        }
        writer.check(checks, Seen::Float(value), start)
    }
}
