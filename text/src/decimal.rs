//! Exact decimal numbers. `19.99` is a multiple of `0.01` here, but not in binary floating point.

use std::cmp::Ordering;
use std::fmt;

use serde_json::{Number, Value};

/// How many digits always fit in an `i128`, with room for one more.
const SHORT_DIGITS: u32 = 37;
/// The largest exponent. It is far beyond the range of `f64`, and far from overflowing `i32`.
const MAX_EXPONENT: i64 = 100_000;

/// `±digits × 10^exponent`, with no trailing zero in the digits.
///
/// It holds every 128-bit integer, and any other number of up to 38 significant digits. Further digits are dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(Rust, packed(8))] // A u128's 16-byte alignment would make every keyword larger.
pub struct Decimal {
    digits: u128,
    exponent: i32,
    is_negative: bool,
}

impl Decimal {
    /// Zero.
    pub const ZERO: Decimal = Decimal { digits: 0, exponent: 0, is_negative: false };

    /// `mantissa × 10^exponent`.
    pub fn new(mantissa: i128, exponent: i32) -> Decimal {
        Decimal::signed(mantissa < 0, mantissa.unsigned_abs(), exponent)
    }

    fn signed(is_negative: bool, mut digits: u128, mut exponent: i32) -> Decimal {
        if digits == 0 {
            return Decimal::ZERO;
        }
        while digits.is_multiple_of(10) {
            digits /= 10;
            exponent = exponent.saturating_add(1);
        }
        Decimal { digits, exponent, is_negative }
    }

    /// Reads a decimal number with an optional sign, fraction and exponent.
    pub fn parse(text: &str) -> Option<Decimal> {
        let (is_negative, digits, exponent) = scan(text.as_bytes())?;
        (exponent.abs() <= MAX_EXPONENT).then(|| Decimal::signed(is_negative, digits, exponent as i32))
    }

    /// Reads a well-formed JSON number. An exponent past a billion saturates, which keeps its order to any bound.
    pub fn of_json(json: &[u8]) -> Decimal {
        let (is_negative, digits, exponent) = scan(json.trim_ascii()).unwrap_or_default();
        Decimal::signed(is_negative, digits, exponent.clamp(-1_000_000_000, 1_000_000_000) as i32)
    }

    /// The shortest decimal that reads back as `number`; `None` for NaN and the infinities.
    pub fn from_f64(number: f64) -> Option<Decimal> {
        Decimal::parse(&format!("{number:e}"))
    }

    /// The digits, with their sign, if they fit.
    pub fn mantissa(self) -> Option<i128> {
        self.with_sign(self.digits)
    }

    fn with_sign(self, size: u128) -> Option<i128> {
        if self.is_negative { 0_i128.checked_sub_unsigned(size) } else { size.try_into().ok() }
    }

    /// How many significant digits there are. Zero has one.
    pub fn precision(self) -> u32 {
        self.digits.checked_ilog10().unwrap_or(0) + 1
    }

    /// The first 37 significant digits, whose mantissa always fits.
    pub fn shortened(self) -> Decimal {
        let dropped = self.precision().saturating_sub(SHORT_DIGITS);
        Decimal::signed(self.is_negative, self.digits / 10_u128.pow(dropped), self.exponent + dropped as i32)
    }

    /// The power of ten that scales the mantissa.
    pub fn exponent(self) -> i32 {
        self.exponent
    }

    /// Whether there is no fraction.
    pub fn is_integer(self) -> bool {
        self.exponent >= 0
    }

    /// The number, if it is an integer that fits.
    pub fn to_i128(self) -> Option<i128> {
        self.with_sign(self.whole_size()?)
    }

    /// The number, if it is an integer that fits.
    pub fn to_u128(self) -> Option<u128> {
        self.whole_size().filter(|_| !self.is_negative)
    }

    fn whole_size(self) -> Option<u128> {
        self.digits.checked_mul(10_u128.checked_pow(u32::try_from(self.exponent).ok()?)?)
    }

    /// The greatest integer that is not above the number, saturating.
    pub fn floor(self) -> i128 {
        if self.is_integer() {
            return self.to_i128().unwrap_or(if self.is_negative { i128::MIN } else { i128::MAX });
        }
        let whole = 10_u128.checked_pow(self.exponent.unsigned_abs()).map_or(0, |scale| self.digits / scale) as i128;
        if self.is_negative { -whole - 1 } else { whole }
    }

    /// The least integer that is not below the number, saturating.
    pub fn ceil(self) -> i128 {
        self.floor() + i128::from(!self.is_integer())
    }

    /// The nearest `f64`, which is infinite past that type's range.
    pub fn to_f64(self) -> f64 {
        format!("{}{}e{}", self.sign(), { self.digits }, self.exponent()).parse().unwrap_or(f64::NAN)
    }

    fn sign(self) -> &'static str {
        if self.is_negative { "-" } else { "" }
    }

    /// A JSON integer where 64 bits hold the number, else the nearest finite float.
    pub fn to_value(self) -> Value {
        match self.to_i128().and_then(Number::from_i128) {
            Some(integer) => Value::Number(integer),
            None => self.shortened().to_f64().clamp(f64::MIN, f64::MAX).into(),
        }
    }

    /// Whether the number is an exact multiple of `step`.
    pub fn is_multiple_of(self, step: Decimal) -> bool {
        if self.digits == 0 {
            return true;
        }
        // Mantissas have no trailing zeros, so a number with a smaller exponent than `step` is no multiple of it.
        let Ok(shift) = u32::try_from(i64::from(self.exponent) - i64::from(step.exponent)) else {
            return false;
        };
        // The power of ten cancels factors 2 and 5 of the divisor. The rest must divide the mantissa.
        let mut divisor = step.digits;
        for prime in [2, 5] {
            for _ in 0..shift.min(u128::BITS) {
                if !divisor.is_multiple_of(prime) {
                    break;
                }
                divisor /= prime;
            }
        }
        self.digits.is_multiple_of(divisor)
    }

    fn compare_sizes(self, other: Decimal) -> Ordering {
        let (left, right) = (self.digits, other.digits);
        if left == 0 || right == 0 {
            return left.cmp(&right);
        }
        if self.exponent < other.exponent {
            return other.compare_sizes(self).reverse();
        }
        let scale = 10_u128.checked_pow(self.exponent.abs_diff(other.exponent));
        scale.and_then(|scale| left.checked_mul(scale)).map_or(Ordering::Greater, |scaled| scaled.cmp(&right))
    }
}

/// A number's sign, as many of its digits as fit, and their exponent.
fn scan(text: &[u8]) -> Option<(bool, u128, i64)> {
    let (number, mut exponent) = match text.iter().position(|byte| matches!(byte, b'e' | b'E')) {
        Some(at) => (&text[..at], scan_exponent(&text[at + 1..])?),
        None => (text, 0),
    };
    let (is_negative, unsigned) = split_sign(number);
    let mut parts = unsigned.splitn(2, |&byte| byte == b'.');
    let (whole, fraction) = (parts.next()?, parts.next().unwrap_or_default());
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    exponent -= fraction.len() as i64;
    let (mut digits, mut is_full) = (0_u128, false);
    for &digit in whole.iter().chain(fraction) {
        let digit = u128::from(char::from(digit).to_digit(10)?);
        match digits.checked_mul(10).and_then(|shifted| shifted.checked_add(digit)) {
            Some(longer) if !is_full => digits = longer,
            _ => (is_full, exponent) = (true, exponent + 1),
        }
    }
    Some((is_negative, digits, exponent))
}

fn scan_exponent(text: &[u8]) -> Option<i64> {
    let (is_negative, digits) = split_sign(text);
    let append = |sum: i64, &digit: &u8| Some((sum * 10 + i64::from(char::from(digit).to_digit(10)?)).min(1 << 40));
    let size = digits.iter().try_fold(0, append).filter(|_| !digits.is_empty())?;
    Some(if is_negative { -size } else { size })
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Decimal) -> Ordering {
        match (self.is_negative, other.is_negative) {
            (false, false) => self.compare_sizes(*other),
            (true, true) => other.compare_sizes(*self),
            (left, right) => right.cmp(&left),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Decimal) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i128> for Decimal {
    fn from(integer: i128) -> Decimal {
        Decimal::new(integer, 0)
    }
}

impl From<&Number> for Decimal {
    fn from(number: &Number) -> Decimal {
        match number.as_i128() {
            Some(integer) => integer.into(),
            None => number.as_f64().and_then(Decimal::from_f64).unwrap_or_default(),
        }
    }
}

/// Valid JSON, without an exponent unless the number is very long.
impl fmt::Display for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, digits, exponent) = (self.sign(), self.digits, self.exponent);
        let zeros = exponent.unsigned_abs() as usize;
        match exponent {
            0..=20 => write!(out, "{sign}{digits}{:0<zeros$}", ""),
            -20..0 => {
                let digits = format!("{digits:0>width$}", width = zeros + 1);
                let (whole, fraction) = digits.split_at(digits.len() - zeros);
                write!(out, "{sign}{whole}.{fraction}")
            }
            _ => write!(out, "{sign}{digits}e{exponent}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Decimal {
        Decimal::parse(text).unwrap()
    }

    #[test]
    fn multiples_are_exact() {
        for (value, step) in [("19.99", "0.01"), ("0", "7"), ("1e308", "0.5"), ("-4.5", "1.5"), ("100", "20")] {
            assert!(number(value).is_multiple_of(number(step)), "{value} {step}");
        }
        for (value, step) in [("19.995", "0.01"), ("1e308", "0.123456789"), ("5", "10"), ("10", "4")] {
            assert!(!number(value).is_multiple_of(number(step)), "{value} {step}");
        }
    }

    #[test]
    fn order_holds_across_magnitudes() {
        let rising = [
            "-1e300",
            "-2",
            "-1.5",
            "-1e-300",
            "0",
            "1e-300",
            "0.5",
            "18446744073709551615",
            "18446744073709551616",
            "1e300",
        ];
        for (index, low) in rising.iter().enumerate() {
            for high in &rising[index + 1..] {
                assert!(number(low) < number(high) && number(high) > number(low), "{low} {high}");
            }
        }
        assert_eq!(number("1.0"), number("10e-1"));
    }

    #[test]
    fn every_128_bit_integer_is_exact() {
        assert_eq!(number(&u128::MAX.to_string()).to_u128(), Some(u128::MAX));
        assert_eq!(number(&format!("{}.0", i128::MIN)).to_i128(), Some(i128::MIN));
        assert!(number(&(u128::MAX - 1).to_string()) < number(&u128::MAX.to_string()));
        assert_eq!(number("340282366920938463463374607431768211460").to_u128(), None);
        assert!(Decimal::of_json(b"1e99999999999999999999") > number("1e100000"));
    }

    #[test]
    fn rounds_and_prints() {
        assert_eq!((number("-1.5").floor(), number("-1.5").ceil()), (-2, -1));
        assert_eq!((number("1e-50").floor(), number("1e-50").ceil()), (0, 1));
        for text in ["0", "-0.05", "1200", "19.99", "1e300"] {
            assert_eq!(number(text).to_string(), text);
        }
        for text in ["", ".", "1e", "0x1", "1e999999", "--1"] {
            assert_eq!(Decimal::parse(text), None, "{text}");
        }
    }
}
