//! A timestamp to and from its text.

use std::fmt;
use std::str::FromStr;

use evolvent_schema::Format;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Timestamp, calendar};
use crate::{Error, ErrorKind};

pub const MAX_DIGITS: u8 = 18;
/// The date and time, a fraction and an offset.
const MAX_LENGTH: usize = 19 + 1 + MAX_DIGITS as usize + 6;

fn pair(tens: u8, ones: u8) -> Option<u8> {
    let (tens, ones) = (tens.wrapping_sub(b'0'), ones.wrapping_sub(b'0'));
    (tens < 10 && ones < 10).then(|| tens * 10 + ones)
}

/// The fraction in 10⁻¹⁸ s, its number of digits, and the text after it.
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
    (digits > 0).then(|| (value * 10_u64.pow(u32::from(MAX_DIGITS - digits)), digits, rest))
}

/// The offset in minutes, and its first character.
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

    /// Formats the timestamp into a buffer, and gives the number of bytes used.
    pub(crate) fn spell(&self) -> ([u8; MAX_LENGTH], usize) {
        let mut text = [b':'; MAX_LENGTH];
        let put = |text: &mut [u8; MAX_LENGTH], at: usize, value: u8| {
            (text[at], text[at + 1]) = (b'0' + value / 10, b'0' + value % 10);
        };
        let (century, year) = ((self.year / 100) as u8, (self.year % 100) as u8);
        let fields = [century, year, self.month, self.day, self.hour, self.minute, self.second];
        [0, 2, 5, 8, 11, 14, 17].into_iter().zip(fields).for_each(|(at, value)| put(&mut text, at, value));
        (text[4], text[7], text[10], text[19]) = (b'-', b'-', self.separator, b'.');
        let mut end = 19;
        if self.digits > 0 {
            end += 1 + usize::from(self.digits);
            let mut rest = self.attos / 10_u64.pow(u32::from(MAX_DIGITS - self.digits));
            for digit in text[20..end].iter_mut().rev() {
                (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
            }
        }
        text[end] = self.zone;
        if self.zone.is_ascii_alphabetic() {
            return (text, end + 1);
        }
        put(&mut text, end + 1, (self.offset.unsigned_abs() / 60) as u8);
        put(&mut text, end + 4, (self.offset.unsigned_abs() % 60) as u8);
        (text, end + 6)
    }
}

impl FromStr for Timestamp {
    type Err = Error;

    fn from_str(text: &str) -> Result<Timestamp, Error> {
        Timestamp::parse(text.as_bytes()).ok_or_else(|| {
            if Format::DateTime.accepts(text) {
                return Error::new(ErrorKind::Limit, "format", "a timestamp holds at most 18 digits after the seconds");
            }
            let found: String = text.chars().take(MAX_LENGTH).collect();
            let message = format!("expected a date-time such as 2031-03-09T08:15:00Z, found {found:?}");
            Error::new(ErrorKind::Invalid, "format", message)
        })
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, length) = self.spell();
        out.write_str(str::from_utf8(&text[..length]).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Timestamp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Serialize for Timestamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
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
