//! Conversions to and from the time crates. Each keeps the instant, to the nanosecond, and the offset.
#![cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]

use super::{Timestamp, out_of_range};
use crate::Error;

impl Timestamp {
    /// RFC 3339 has no seconds in an offset, so a time that needs them is given in UTC.
    pub(crate) fn from_foreign(unix_nanos: i128, offset_seconds: i32) -> Result<Timestamp, Error> {
        let minutes = if offset_seconds % 60 == 0 { (offset_seconds / 60) as i16 } else { 0 };
        Timestamp::from_unix_nanos(unix_nanos)?.with_offset_minutes(minutes).ok_or_else(out_of_range)
    }

    fn offset_seconds(self) -> i32 {
        i32::from(self.offset) * 60
    }
}

#[cfg(feature = "chrono")]
mod with_chrono {
    use chrono::{DateTime, FixedOffset, Offset, TimeZone, Utc};

    use super::{Error, Timestamp};

    impl From<Timestamp> for DateTime<Utc> {
        fn from(time: Timestamp) -> Self {
            // chrono's range is far wider than ours.
            DateTime::from_timestamp(time.unix_seconds(), time.nanosecond()).unwrap_or_default()
        }
    }

    impl From<Timestamp> for DateTime<FixedOffset> {
        fn from(time: Timestamp) -> Self {
            let offset = FixedOffset::east_opt(time.offset_seconds()).unwrap_or(Utc.fix());
            DateTime::<Utc>::from(time).with_timezone(&offset)
        }
    }

    impl<Zone: TimeZone> TryFrom<DateTime<Zone>> for Timestamp {
        type Error = Error;

        fn try_from(time: DateTime<Zone>) -> Result<Timestamp, Error> {
            let nanos = i128::from(time.timestamp()) * 1_000_000_000 + i128::from(time.timestamp_subsec_nanos());
            Timestamp::from_foreign(nanos, time.offset().fix().local_minus_utc())
        }
    }
}

#[cfg(feature = "jiff")]
mod with_jiff {
    use jiff::ZonedDateTime;
    use jiff::tz::{Offset, TimeZone};

    use super::{Error, Timestamp, out_of_range};

    impl TryFrom<Timestamp> for jiff::Timestamp {
        type Error = Error;

        fn try_from(time: Timestamp) -> Result<Self, Error> {
            jiff::Timestamp::new(time.unix_seconds(), time.nanosecond() as i32).map_err(|_| out_of_range())
        }
    }

    impl TryFrom<Timestamp> for ZonedDateTime {
        type Error = Error;

        fn try_from(time: Timestamp) -> Result<Self, Error> {
            let offset = Offset::from_seconds(time.offset_seconds()).map_err(|_| out_of_range())?;
            Ok(jiff::Timestamp::try_from(time)?.to_zoned_datetime(TimeZone::fixed(offset)))
        }
    }

    impl TryFrom<jiff::Timestamp> for Timestamp {
        type Error = Error;

        fn try_from(time: jiff::Timestamp) -> Result<Timestamp, Error> {
            Timestamp::from_foreign(time.as_nanosecond(), 0)
        }
    }

    impl TryFrom<ZonedDateTime> for Timestamp {
        type Error = Error;

        fn try_from(time: ZonedDateTime) -> Result<Timestamp, Error> {
            Timestamp::from_foreign(time.timestamp().as_nanosecond(), time.offset().seconds())
        }
    }
}

#[cfg(feature = "time")]
mod with_time {
    use time::{OffsetDateTime, UtcOffset};

    use super::{Error, Timestamp, out_of_range};

    impl TryFrom<Timestamp> for OffsetDateTime {
        type Error = Error;

        fn try_from(time: Timestamp) -> Result<Self, Error> {
            let nanos = i128::from(time.unix_seconds()) * 1_000_000_000 + i128::from(time.nanosecond());
            let utc = OffsetDateTime::from_unix_timestamp_nanos(nanos).ok();
            let offset = UtcOffset::from_whole_seconds(time.offset_seconds()).ok();
            utc.zip(offset).and_then(|(utc, offset)| utc.checked_to_offset(offset)).ok_or_else(out_of_range)
        }
    }

    impl TryFrom<OffsetDateTime> for Timestamp {
        type Error = Error;

        fn try_from(time: OffsetDateTime) -> Result<Timestamp, Error> {
            Timestamp::from_foreign(time.unix_timestamp_nanos(), time.offset().whole_seconds())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "1969-07-20T15:17:40.000000123-05:00";

    fn landing() -> Timestamp {
        TEXT.parse().unwrap()
    }

    #[cfg(feature = "chrono")]
    #[test]
    fn chrono_keeps_instant_and_offset() {
        let theirs = chrono::DateTime::<chrono::FixedOffset>::from(landing());
        assert_eq!(theirs, chrono::DateTime::parse_from_rfc3339(TEXT).unwrap());
        assert_eq!(Timestamp::try_from(theirs).unwrap().to_string(), TEXT);
    }

    #[cfg(feature = "jiff")]
    #[test]
    fn jiff_keeps_instant_and_offset() {
        let theirs = jiff::ZonedDateTime::try_from(landing()).unwrap();
        assert_eq!(theirs.timestamp(), TEXT.parse().unwrap());
        assert_eq!(Timestamp::try_from(theirs).unwrap().to_string(), TEXT);
    }

    #[cfg(feature = "time")]
    #[test]
    fn time_keeps_instant_and_offset() {
        let theirs = time::OffsetDateTime::try_from(landing()).unwrap();
        assert_eq!((theirs.year(), theirs.hour(), theirs.nanosecond()), (1969, 15, 123));
        assert_eq!(Timestamp::try_from(theirs).unwrap().to_string(), TEXT);
    }
}
