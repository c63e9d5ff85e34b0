//! The formats `date`, `time` and `date-time` as the types of `chrono`, `jiff` or `time`.
//!
//! Each is read and written in RFC 3339, whatever its own serde impls do. A `time` has an offset, and none of these
//! crates has a type for that, so it is a pair.
#![cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]

use super::{Checks, Codec, Format, Reader, Result, Writer, excerpt, invalid};
use crate::Timestamp;
use crate::timestamp::out_of_range;

const DAY: i64 = 86_400;
const NANOS: i128 = 1_000_000_000;

/// A day of the calendar.
struct Date {
    year: i32,
    month: u8,
    day: u8,
}

/// A time of day, with its offset in seconds.
struct Time {
    hour: u8,
    minute: u8,
    second: u8,
    nanosecond: u32,
    offset: i32,
}

/// Reads a string of this format. These types hold no other, whether or not `checks` has the format.
fn read_text(reader: &mut Reader<'_>, checks: Checks, format: Format) -> Result<String> {
    let start = reader.scanner.at;
    let text = String::read(reader, checks)?;
    if format.accepts(&text) {
        return Ok(text);
    }
    Err(invalid("format", format!("expected the format {}, found {}", format.name(), excerpt(reader.since(start)))))
}

impl Codec for Date {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Date> {
        let text = read_text(reader, checks, Format::Date)?;
        let mut parts = text.split('-');
        let mut parse = || {
            let (year, month, day) = (parts.next()?, parts.next()?, parts.next()?);
            Some(Date { year: year.parse().ok()?, month: month.parse().ok()?, day: day.parse().ok()? })
        };
        parse().ok_or_else(out_of_range)
    }

    fn write(Date { year, month, day }: &Date, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        if !(0..=9999).contains(year) {
            return Err(out_of_range());
        }
        String::write(&format!("{year:04}-{month:02}-{day:02}"), writer, checks)
    }
}

/// A time is parsed and spelt as a timestamp on the second day of 1970, where no offset reaches the end of the range.
impl Codec for Time {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Time> {
        let stamp: Timestamp = format!("1970-01-02T{}", read_text(reader, checks, Format::Time)?).parse()?;
        let offset = i32::from(stamp.offset_minutes()) * 60;
        let clock = stamp.unix_seconds() + i64::from(offset) - DAY;
        let (hour, minute, second) = ((clock / 3600) as u8, (clock / 60 % 60) as u8, (clock % 60) as u8);
        Ok(Time { hour, minute, second, nanosecond: stamp.nanosecond(), offset })
    }

    fn write(time: &Time, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        let clock = i64::from(time.hour) * 3600 + i64::from(time.minute) * 60 + i64::from(time.second);
        let nanos = i128::from(DAY + clock - i64::from(time.offset)) * NANOS + i128::from(time.nanosecond);
        let text = Timestamp::from_foreign(nanos, time.offset)?.to_string();
        String::write(&text["1970-01-02T".len()..].to_owned(), writer, checks)
    }
}

/// Implements `Codec` for one of a crate's types, by way of one of ours. A conversion gives `None` if out of range.
macro_rules! codec {
    ($theirs:ty, $ours:ty, $to_theirs:expr, $to_ours:expr) => {
        impl Codec for $theirs {
            fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<Self> {
                let convert: fn($ours) -> Option<Self> = $to_theirs;
                convert(<$ours>::read(reader, checks)?).ok_or_else(out_of_range)
            }

            fn write(value: &Self, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
                let convert: fn(Self) -> Option<$ours> = $to_ours;
                <$ours>::write(&convert(*value).ok_or_else(out_of_range)?, writer, checks)
            }
        }
    };
}

#[cfg(feature = "chrono")]
mod with_chrono {
    use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, NaiveTime, Timelike};

    use super::*;

    codec!(DateTime<FixedOffset>, Timestamp, |it| Some(it.into()), |it| it.try_into().ok());
    codec!(NaiveDate, Date, |it| NaiveDate::from_ymd_opt(it.year, it.month.into(), it.day.into()), |it| {
        Some(Date { year: it.year(), month: it.month() as u8, day: it.day() as u8 })
    });
    codec!(
        (NaiveTime, FixedOffset),
        Time,
        |it| {
            let time = NaiveTime::from_hms_nano_opt(it.hour.into(), it.minute.into(), it.second.into(), it.nanosecond);
            time.zip(FixedOffset::east_opt(it.offset))
        },
        |(it, offset)| {
            let (hour, minute, second) = (it.hour() as u8, it.minute() as u8, it.second() as u8);
            Some(Time { hour, minute, second, nanosecond: it.nanosecond(), offset: offset.local_minus_utc() })
        }
    );
}

#[cfg(feature = "jiff")]
mod with_jiff {
    use jiff::civil;
    use jiff::tz::Offset;

    use super::*;

    codec!(jiff::Timestamp, Timestamp, |it| it.try_into().ok(), |it| it.try_into().ok());
    codec!(civil::Date, Date, |it| civil::Date::new(it.year as i16, it.month as i8, it.day as i8).ok(), |it| {
        Some(Date { year: it.year().into(), month: it.month() as u8, day: it.day() as u8 })
    });
    codec!(
        (civil::Time, Offset),
        Time,
        |it| {
            let time = civil::Time::new(it.hour as i8, it.minute as i8, it.second as i8, it.nanosecond as i32);
            time.ok().zip(Offset::from_seconds(it.offset).ok())
        },
        |(it, offset)| {
            let (hour, minute, second) = (it.hour() as u8, it.minute() as u8, it.second() as u8);
            Some(Time { hour, minute, second, nanosecond: it.subsec_nanosecond() as u32, offset: offset.seconds() })
        }
    );
}

#[cfg(feature = "time")]
mod with_time {
    use time::{OffsetDateTime, UtcOffset};

    use super::*;

    codec!(OffsetDateTime, Timestamp, |it| it.try_into().ok(), |it| it.try_into().ok());
    codec!(
        time::Date,
        Date,
        |it| time::Date::from_calendar_date(it.year, it.month.try_into().ok()?, it.day).ok(),
        |it| { Some(Date { year: it.year(), month: it.month().into(), day: it.day() }) }
    );
    codec!(
        (time::Time, UtcOffset),
        Time,
        |it| {
            let time = time::Time::from_hms_nano(it.hour, it.minute, it.second, it.nanosecond);
            time.ok().zip(UtcOffset::from_whole_seconds(it.offset).ok())
        },
        |(it, offset)| {
            let (hour, minute, second, nanosecond) = it.as_hms_nano();
            Some(Time { hour, minute, second, nanosecond, offset: offset.whole_seconds() })
        }
    );
}
