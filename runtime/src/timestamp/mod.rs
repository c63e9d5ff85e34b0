//! An RFC 3339 timestamp.

mod calendar;
mod interop;
mod text;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::{Error, ErrorKind};

const ATTOS_PER_NANO: u64 = 1_000_000_000;
const DAY: i64 = 86_400;

/// An instant in the years 0 to 9999, with the UTC offset that it was written in.
///
/// A parsed timestamp keeps its offset and its digits. Two timestamps are equal if they are the same instant,
/// whatever their offsets. The features `jiff`, `chrono` and `time` add conversions.
///
/// ```
/// use evolvent::Timestamp;
///
/// let noon: Timestamp = "2031-03-09T12:00:00.250+05:45".parse()?;
/// assert_eq!((noon.offset_minutes(), noon.nanosecond()), (345, 250_000_000));
/// assert_eq!(noon.to_utc().to_string(), "2031-03-09T06:15:00.250Z");
/// assert_eq!(noon, noon.to_utc());
/// # Ok::<(), evolvent::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Timestamp {
    /// The fraction of the second in 10⁻¹⁸ s, so that digits past the ninth are passed on too.
    attos: u64,
    year: u16,
    month: u8,
    day: u8,
    hour: u8,
    minute: u8,
    /// 60 in a leap second.
    second: u8,
    /// How many digits the fraction is written with.
    digits: u8,
    offset: i16,
    /// How the offset starts: `Z`, `z`, `+` or `-`.
    zone: u8,
    /// `T` or `t`.
    separator: u8,
}

impl Timestamp {
    /// 1970-01-01T00:00:00Z.
    pub const UNIX_EPOCH: Timestamp = Timestamp {
        attos: 0,
        year: 1970,
        month: 1,
        day: 1,
        hour: 0,
        minute: 0,
        second: 0,
        digits: 0,
        offset: 0,
        zone: b'Z',
        separator: b'T',
    };

    /// The system clock's time, in UTC.
    pub fn now() -> Timestamp {
        SystemTime::now().try_into().unwrap_or(Timestamp::UNIX_EPOCH)
    }

    /// The time that many seconds after 1970, in UTC. `None` outside the years 0 to 9999, or if
    /// `nanosecond` is a second or more.
    pub fn from_unix(seconds: i64, nanosecond: u32) -> Option<Timestamp> {
        let digits = [0, 3, 6, 9].into_iter().find(|digits| nanosecond.is_multiple_of(10_u32.pow(9 - digits)))?;
        let fraction =
            Timestamp { attos: u64::from(nanosecond) * ATTOS_PER_NANO, digits: digits as u8, ..Timestamp::UNIX_EPOCH };
        fraction.at(seconds, 0).filter(|_| nanosecond < 1_000_000_000)
    }

    /// The whole seconds since 1970, rounded down. A leap second counts as the one before it.
    pub fn unix_seconds(self) -> i64 {
        let minutes = i64::from(self.hour) * 60 + i64::from(self.minute) - i64::from(self.offset);
        calendar::days(self.year, self.month, self.day) * DAY + minutes * 60 + i64::from(self.second.min(59))
    }

    /// The nanoseconds past [`unix_seconds`](Self::unix_seconds).
    pub fn nanosecond(self) -> u32 {
        (self.attos / ATTOS_PER_NANO) as u32
    }

    /// How far the local time is ahead of UTC.
    pub fn offset_minutes(self) -> i16 {
        self.offset
    }

    /// The same instant at another offset. `None` if that is a day or more, or moves the date out of range.
    pub fn with_offset_minutes(self, offset: i16) -> Option<Timestamp> {
        self.at(self.unix_seconds(), offset).filter(|_| offset.unsigned_abs() < 24 * 60)
    }

    /// The same instant in UTC. Within a day of the ends of the range, it may keep its offset.
    pub fn to_utc(self) -> Timestamp {
        self.with_offset_minutes(0).unwrap_or(self)
    }

    /// The timestamp written with exactly this many digits after the seconds, at most 18.
    /// Finer digits are cut off.
    pub fn with_precision(self, digits: u8) -> Timestamp {
        let digits = digits.min(text::MAX_DIGITS);
        let unit = 10_u64.pow(u32::from(text::MAX_DIGITS - digits));
        Timestamp { attos: self.attos - self.attos % unit, digits, ..self }
    }

    /// Another whole second and offset, with the same fraction.
    fn at(self, unix_seconds: i64, offset: i16) -> Option<Timestamp> {
        let local = unix_seconds.checked_add(i64::from(offset) * 60)?;
        let (year, month, day) = calendar::date(local.div_euclid(DAY))?;
        let clock = local.rem_euclid(DAY);
        let (hour, minute) = ((clock / 3600) as u8, (clock / 60 % 60) as u8);
        let second = if self.second == 60 { 60 } else { (clock % 60) as u8 };
        let zone = match offset {
            0 => b'Z',
            1.. => b'+',
            _ => b'-',
        };
        Some(Timestamp { year, month, day, hour, minute, second, offset, zone, separator: b'T', ..self })
    }

    fn instant(self) -> (i64, bool, u64) {
        (self.unix_seconds(), self.second == 60, self.attos)
    }
}

pub(crate) fn out_of_range() -> Error {
    Error::new(ErrorKind::Limit, "format", "the time is outside the range that the type can hold")
}

impl PartialEq for Timestamp {
    fn eq(&self, other: &Timestamp) -> bool {
        self.instant() == other.instant()
    }
}

impl Eq for Timestamp {}

impl Ord for Timestamp {
    fn cmp(&self, other: &Timestamp) -> Ordering {
        self.instant().cmp(&other.instant())
    }
}

impl PartialOrd for Timestamp {
    fn partial_cmp(&self, other: &Timestamp) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Timestamp {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.instant().hash(state);
    }
}

impl TryFrom<SystemTime> for Timestamp {
    type Error = Error;

    fn try_from(time: SystemTime) -> Result<Timestamp, Error> {
        let nanos = match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        Timestamp::from_unix_nanos(nanos)
    }
}

impl TryFrom<Timestamp> for SystemTime {
    type Error = Error;

    fn try_from(time: Timestamp) -> Result<SystemTime, Error> {
        let seconds = time.unix_seconds();
        let whole = Duration::from_secs(seconds.unsigned_abs());
        let whole = if seconds < 0 { UNIX_EPOCH.checked_sub(whole) } else { UNIX_EPOCH.checked_add(whole) };
        whole.and_then(|whole| whole.checked_add(Duration::new(0, time.nanosecond()))).ok_or_else(out_of_range)
    }
}

impl Timestamp {
    fn from_unix_nanos(nanos: i128) -> Result<Timestamp, Error> {
        let seconds = i64::try_from(nanos.div_euclid(1_000_000_000)).ok();
        let nanosecond = nanos.rem_euclid(1_000_000_000) as u32;
        seconds.and_then(|seconds| Timestamp::from_unix(seconds, nanosecond)).ok_or_else(out_of_range)
    }
}

#[cfg(test)]
mod tests {
    use evolvent_schema::Format;

    use super::*;

    fn time(text: &str) -> Timestamp {
        text.parse().unwrap()
    }

    #[test]
    fn is_written_as_it_was_read() {
        for text in [
            "0000-01-01T00:00:00+23:59",
            "9999-12-31t23:59:59.999999999999999999z",
            "1998-12-31T15:59:60.120-08:00",
            "2024-02-29T08:15:00.000-00:00",
        ] {
            assert_eq!(time(text).to_string(), text);
        }
        assert_eq!(
            "2024-02-29T08:15:00.0000000000000000001Z".parse::<Timestamp>().unwrap_err().kind(),
            ErrorKind::Limit
        );
    }

    #[test]
    fn agrees_with_the_format_on_damaged_text() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mut text = random.choice(["1998-12-31T15:59:60.12-08:00", "2100-02-28T23:59:59Z"]).unwrap().to_owned();
            let at = random.usize(..text.len());
            let patch =
                random.choice(["0", "1", "2", "3", "6", "9", "-", "+", ":", ".", "Z", " ", "", "é", "00"]).unwrap();
            text.replace_range(at..=at, patch);
            assert_eq!(text.parse::<Timestamp>().is_ok(), Format::DateTime.accepts(&text), "{text}");
        }
    }

    #[test]
    fn converts_to_and_from_unix_time() {
        assert_eq!(time("2001-09-09T03:46:40+02:00").unix_seconds(), 1_000_000_000);
        assert_eq!(Timestamp::from_unix(-1, 5_000).unwrap().to_string(), "1969-12-31T23:59:59.000005Z");
        assert_eq!(Timestamp::from_unix(253_402_300_800, 0), None);
        assert_eq!(Timestamp::from_unix(i64::MIN, 0), None);
        assert_eq!(Timestamp::from_unix(0, 1_000_000_000), None);
        for seconds in (-62_167_219_200..253_402_300_800).step_by(7_654_321) {
            let stamp = Timestamp::from_unix(seconds, 1).unwrap();
            assert_eq!(time(&stamp.to_string()).unix_seconds(), seconds);
            assert_eq!(Timestamp::try_from(SystemTime::try_from(stamp).unwrap()), Ok(stamp));
        }
    }

    #[test]
    fn orders_by_instant() {
        assert!(time("1998-12-31T23:59:59.9Z") < time("1998-12-31T15:59:60-08:00"));
        assert_eq!(time("1998-12-31T15:59:60-08:00").to_utc().to_string(), "1998-12-31T23:59:60Z");
        assert_eq!(time("2024-01-01T00:00:00.98765Z").with_precision(3).to_string(), "2024-01-01T00:00:00.987Z");
    }
}
