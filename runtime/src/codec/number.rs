//! Integers and floats.

use evolvent_schema::Decimal;

use super::check::Seen;
use super::tokens::Token;
use super::{Checks, Codec, Reader, Result, Writer, excerpt, invalid, out_of_range};
use crate::json::{NumberToken, write_float, write_integer};

impl Reader<'_> {
    #[inline(always)]
    fn number(&mut self, expected: &str) -> Result<NumberToken> {
        if !matches!(self.scanner.byte(), b'-' | b'0'..=b'9') {
            return Err(self.mismatch(expected));
        }
        self.scanner.number().map_err(|broken| self.syntax(broken))
    }

    #[inline(always)]
    fn integer<T: Codec + TryFrom<i128> + TryFrom<u128>>(&mut self, checks: Checks) -> Result<T> {
        let (start, value) = match self.token() {
            Some(&Token::Integer(value)) => (self.step(), i128::from(value)),
            Some(_) => return self.read_spelled(checks),
            None => {
                self.peek();
                let start = self.scanner.at;
                let NumberToken { is_negative, digits: Some(digits), scale: 0 } = self.number("integer")? else {
                    return self.unusual_integer(checks, start);
                };
                (start, if is_negative { -i128::from(digits) } else { i128::from(digits) })
            }
        };
        self.check(checks, Seen::Integer(value), start)?;
        T::try_from(value).map_err(|_| out_of_range(self.since(start), std::any::type_name::<T>()))
    }

    /// Reads a number from text, and also returns where it starts.
    #[inline(always)]
    fn float(&mut self) -> Result<(usize, f64)> {
        self.peek();
        let start = self.scanner.at;
        let value = self
            .number("number")?
            .to_short_float()
            .or_else(|| self.scanner.text[start..self.scanner.at].parse().ok().filter(|value: &f64| value.is_finite()));
        value.map(|value| (start, value)).ok_or_else(|| out_of_range(self.since(start), "f64"))
    }

    /// A very long integer, or one that is written like `1.0` or `1e2`.
    #[cold]
    fn unusual_integer<T: TryFrom<i128> + TryFrom<u128>>(&self, checks: Checks, start: usize) -> Result<T> {
        let json = self.since(start);
        let (exact, out_of_range) = (Decimal::of_json(json), || out_of_range(json, std::any::type_name::<T>()));
        if !exact.is_integer() {
            return Err(invalid("type", format!("expected integer, found {}", excerpt(json))));
        }
        let (seen, value) = match exact.to_i128() {
            Some(value) => (Seen::Integer(value), T::try_from(value).ok()),
            None => (Seen::Huge, T::try_from(exact.to_u128().ok_or_else(out_of_range)?).ok()),
        };
        self.check(checks, seen, start)?;
        value.ok_or_else(out_of_range)
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Codec for $integer {
            fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Self> {
                reader.integer(checks)
            }

            #[allow(clippy::unnecessary_fallible_conversions)]
            fn write(value: &Self, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
                let start = writer.out.len();
                write_integer(&mut writer.out, *value);
                writer.check(checks, i128::try_from(*value).map_or(Seen::Huge, Seen::Integer), start)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

impl Codec for f64 {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<f64> {
        let (start, value) = match reader.token() {
            Some(&Token::Float(value)) => (reader.step(), value),
            Some(&Token::Integer(value)) => (reader.step(), value as f64),
            Some(_) => return reader.read_spelled(checks),
            None => reader.float()?,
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
            write_integer(&mut writer.out, value as i64);
        } else {
            write_float(&mut writer.out, value);
        }
        writer.check(checks, Seen::Float(value), start)
    }
}
