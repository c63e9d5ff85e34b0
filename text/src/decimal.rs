//! Exact decimal numbers. `19.99` is a multiple of `0.01` here, but not in binary floating point.

use std::cmp::Ordering;
use std::fmt;

use serde_json::{Number, Value};

/// Digits past this many are dropped, so that a mantissa times ten still fits.
const MAX_DIGITS: u32 = 37;
/// The largest exponent. It is far beyond the range of `f64`, and far from overflowing `i32`.
const MAX_EXPONENT: i64 = 100_000;

/// `mantissa × 10^exponent`, with no trailing zero in the mantissa.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(Rust, packed(8))] // An i128's 16-byte alignment would make every keyword larger.
pub struct Decimal {
    mantissa: i128,
    exponent: i32,
}

impl Decimal {
    /// Zero.
    pub const ZERO: Decimal = Decimal { mantissa: 0, exponent: 0 };

    /// `mantissa × 10^exponent`.
    pub fn new(mut mantissa: i128, mut exponent: i32) -> Decimal {
        if mantissa == 0 {
            return Decimal::ZERO;
        }
        while mantissa % 10 == 0 {
            mantissa /= 10;
            exponent = exponent.saturating_add(1);
        }
        Decimal { mantissa, exponent }
    }

    /// Reads a decimal number with an optional sign, fraction and exponent.
    pub fn parse(text: &str) -> Option<Decimal> {
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let mut exponent = i64::from(exponent.parse::<i32>().ok()?);
        let unsigned = digits.strip_prefix(['-', '+']).unwrap_or(digits);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        exponent -= fraction.len() as i64;
        let mut mantissa: i128 = 0;
        for digit in whole.chars().chain(fraction.chars()) {
            let digit = i128::from(digit.to_digit(10)?);
            if mantissa < 10_i128.pow(MAX_DIGITS - 1) {
                mantissa = mantissa * 10 + digit;
            } else {
                exponent += 1;
            }
        }
        let sign = if digits.starts_with('-') { -1 } else { 1 };
        (exponent.abs() <= MAX_EXPONENT).then(|| Decimal::new(sign * mantissa, exponent as i32))
    }

    /// The shortest decimal that reads back as `number`; `None` for NaN and the infinities.
    pub fn from_f64(number: f64) -> Option<Decimal> {
        Decimal::parse(&format!("{number:e}"))
    }

    /// The digits, with their sign.
    pub fn mantissa(self) -> i128 {
        self.mantissa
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
        self.mantissa.checked_mul(10_i128.checked_pow(u32::try_from(self.exponent).ok()?)?)
    }

    /// The greatest integer that is not above the number, saturating.
    pub fn floor(self) -> i128 {
        if self.is_integer() {
            return self.to_i128().unwrap_or(if self.mantissa < 0 { i128::MIN } else { i128::MAX });
        }
        match 10_i128.checked_pow(self.exponent.unsigned_abs()) {
            Some(scale) => self.mantissa.div_euclid(scale),
            None => -i128::from(self.mantissa < 0),
        }
    }

    /// The least integer that is not below the number, saturating.
    pub fn ceil(self) -> i128 {
        self.floor() + i128::from(!self.is_integer())
    }

    /// The nearest `f64`, which is infinite past that type's range.
    pub fn to_f64(self) -> f64 {
        format!("{}e{}", self.mantissa(), self.exponent()).parse().unwrap_or(f64::NAN)
    }

    /// A JSON integer where 64 bits hold the number, else the nearest finite float.
    pub fn to_value(self) -> Value {
        match self.to_i128().and_then(Number::from_i128) {
            Some(integer) => Value::Number(integer),
            None => self.to_f64().clamp(f64::MIN, f64::MAX).into(),
        }
    }

    /// Whether the number is an exact multiple of `step`.
    pub fn is_multiple_of(self, step: Decimal) -> bool {
        if self.mantissa == 0 {
            return true;
        }
        // Mantissas have no trailing zeros, so a number with a smaller exponent than `step` is no multiple of it.
        let Ok(shift) = u32::try_from(i64::from(self.exponent) - i64::from(step.exponent)) else {
            return false;
        };
        // The power of ten cancels factors 2 and 5 of the divisor. The rest must divide the mantissa.
        let mut divisor = step.mantissa.unsigned_abs();
        for prime in [2, 5] {
            for _ in 0..shift.min(u128::BITS) {
                if !divisor.is_multiple_of(prime) {
                    break;
                }
                divisor /= prime;
            }
        }
        self.mantissa.unsigned_abs().is_multiple_of(divisor)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Decimal) -> Ordering {
        let (left, right) = (self.mantissa, other.mantissa);
        if left.signum() != right.signum() {
            return left.cmp(&right);
        }
        if self.exponent < other.exponent {
            return other.cmp(self).reverse();
        }
        let scale = 10_i128.checked_pow(self.exponent.abs_diff(other.exponent));
        match scale.and_then(|scale| left.checked_mul(scale)) {
            Some(scaled) => scaled.cmp(&right),
            None => left.cmp(&0),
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
        let (mantissa, exponent) = (self.mantissa, self.exponent);
        let zeros = exponent.unsigned_abs() as usize;
        match exponent {
            0..=20 => write!(out, "{mantissa}{:0<zeros$}", ""),
            -20..0 => {
                let digits = format!("{:0>width$}", mantissa.unsigned_abs(), width = zeros + 1);
                let (whole, fraction) = digits.split_at(digits.len() - zeros);
                write!(out, "{}{whole}.{fraction}", if mantissa < 0 { "-" } else { "" })
            }
            _ => write!(out, "{mantissa}e{exponent}"),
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
