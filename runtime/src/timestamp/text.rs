//! A timestamp to and from its text.

use std::fmt;
use std::str::FromStr;

use evolvent_schema::Format;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Timestamp, calendar};
use crate::{Error, ErrorKind};

pub const MAX_DIGITS: u8 = 18;
/// What the last digit of a fraction is worth in 10⁻¹⁸ s, for each number of digits.
const UNITS: [u64; MAX_DIGITS as usize + 1] = {
    let (mut units, mut digits) = ([1; _], MAX_DIGITS as usize);
    while digits > 0 {
        units[digits - 1] = units[digits] * 10;
        digits -= 1;
    }
    units
};
/// The last two digits of each byte's value.
static PAIRS: [[u8; 2]; 256] = {
    let (mut pairs, mut value) = ([[0; 2]; _], 0);
    while value < pairs.len() {
        pairs[value] = [b'0' + (value / 10 % 10) as u8, b'0' + (value % 10) as u8];
        value += 1;
    }
    pairs
};

#[inline(always)]
fn pair(tens: u8, ones: u8) -> Option<u8> {
    let (tens, ones) = (tens.wrapping_sub(b'0'), ones.wrapping_sub(b'0'));
    (tens < 10 && ones < 10).then(|| tens * 10 + ones)
}

/// The fraction in 10⁻¹⁸ s, its number of digits, and the text after it.
#[inline(always)]
fn fraction(text: &[u8]) -> Option<(u64, u8, &[u8])> {
    let Some(mut rest) = text.strip_prefix(b".") else { return Some((0, 0, text)) };
    let (mut value, mut digits) = (0, 0);
    while let [digit @ b'0'..=b'9', more @ ..] = rest {
        if digits < MAX_DIGITS {
            (value, digits) = (value * 10 + u64::from(digit - b'0'), digits + 1);
        } else if *digit != b'0' {
            return None;
        }
        rest = more;
    }
    (digits > 0).then(|| (value * UNITS[usize::from(digits)], digits, rest))
}

/// The offset in minutes, and its first character.
#[inline(always)]
fn offset(text: &[u8]) -> Option<(i16, u8)> {
    match *text {
        [zone @ (b'Z' | b'z')] => Some((0, zone)),
        [zone @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
            let (hours, minutes) = (pair(h1, h2).filter(|&it| it < 24)?, pair(m1, m2).filter(|&it| it < 60)?);
            let minutes = i16::from(hours) * 60 + i16::from(minutes);
            Some((if zone == b'-' { -minutes } else { minutes }, zone))
        }
        _ => None,
    }
}

impl Timestamp {
    /// The date and time, a fraction and an offset.
    pub(crate) const MAX_LENGTH: usize = 19 + 1 + MAX_DIGITS as usize + 6;

    #[inline]
    pub(crate) fn parse(text: &[u8]) -> Option<Timestamp> {
        let (&[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2], rest) = text.split_first_chunk()? else { return None };
        let (&[separator @ (b'T' | b't'), h1, h2, b':', n1, n2, b':', s1, s2], rest) = rest.split_first_chunk()? else {
            return None;
        };
        let (year, month, day) =
            (u16::from(pair(y1, y2)?) * 100 + u16::from(pair(y3, y4)?), pair(m1, m2)?, pair(d1, d2)?);
        let (hour, minute, second) = (pair(h1, h2)?, pair(n1, n2)?, pair(s1, s2)?);
        let (attos, digits, rest) = fraction(rest)?;
        let (offset, zone) = offset(rest)?;
        let ends_the_utc_day = || (i16::from(hour) * 60 + i16::from(minute) - offset).rem_euclid(1440) == 1439;
        let is_time = hour < 24 && minute < 60 && (second < 60 || (second == 60 && ends_the_utc_day()));
        let stamp = Timestamp { attos, year, month, day, hour, minute, second, digits, offset, zone, separator };
        (is_time && calendar::is_date(year, month, day)).then_some(stamp)
    }

    /// Formats the timestamp into the start of a buffer, and gives the number of bytes that it changed.
    pub(crate) fn spell(&self, text: &mut [u8; Self::MAX_LENGTH]) -> usize {
        let pair = |value: u8| PAIRS[usize::from(value)];
        let ([y1, y2], [y3, y4]) = (pair((self.year / 100) as u8), pair((self.year % 100) as u8));
        let ([m1, m2], [d1, d2]) = (pair(self.month), pair(self.day));
        let ([h1, h2], [n1, n2], [s1, s2]) = (pair(self.hour), pair(self.minute), pair(self.second));
        text[..10].copy_from_slice(&[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2]);
        text[10..20].copy_from_slice(&[self.separator, h1, h2, b':', n1, n2, b':', s1, s2, b'.']);
        let mut end = 19;
        if self.digits > 0 {
            end += 1 + usize::from(self.digits);
            let mut rest = self.attos / UNITS[usize::from(self.digits)];
            for digit in text[20..end].iter_mut().rev() {
                (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
            }
        }
        text[end] = self.zone;
        if self.zone.is_ascii_alphabetic() {
            return end + 1;
        }
        let minutes = self.offset.unsigned_abs();
        let ([h1, h2], [m1, m2]) = (pair((minutes / 60) as u8), pair((minutes % 60) as u8));
        text[end + 1..end + 6].copy_from_slice(&[h1, h2, b':', m1, m2]);
        end + 6
    }

    fn with_text<R>(&self, take: impl FnOnce(&str) -> R) -> R {
        // UTF-8 is validated fastest in whole, aligned blocks.
        #[repr(align(16))]
        struct Blocks([u8; Timestamp::MAX_LENGTH.next_multiple_of(16)]);
        let mut blocks = Blocks([0; _]);
        let length = blocks.0.first_chunk_mut().map_or(0, |text| self.spell(text));
        take(str::from_utf8(&blocks.0).ok().and_then(|text| text.get(..length)).unwrap_or_default())
    }
}

impl FromStr for Timestamp {
    type Err = Error;

    fn from_str(text: &str) -> Result<Timestamp, Error> {
        Timestamp::parse(text.as_bytes()).ok_or_else(|| {
            if Format::DateTime.accepts(text) {
                return Error::new(ErrorKind::Limit, "format", "a timestamp holds at most 18 digits after the seconds");
            }
            let found: String = text.chars().take(Timestamp::MAX_LENGTH).collect();
            let message = format!("expected a date-time such as 2031-03-09T08:15:00Z, found {found:?}");
            Error::new(ErrorKind::Invalid, "format", message)
        })
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_text(|text| out.write_str(text))
    }
}

impl fmt::Debug for Timestamp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Serialize for Timestamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.with_text(|text| serializer.serialize_str(text))
    }
}

impl<'de> Deserialize<'de> for Timestamp {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Timestamp, D::Error> {
        struct Text;

        impl de::Visitor<'_> for Text {
            type Value = Timestamp;

            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("an RFC 3339 date-time")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Timestamp, E> {
                text.parse().map_err(|error: Error| E::custom(error.message()))
            }
        }

        deserializer.deserialize_str(Text)
    }
}
