//! Times and durations as the databases take them: whole microseconds.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

/// Longer than any real delay, and short enough that adding it overflows no clock or column.
pub(crate) const LONGEST: Duration = Duration::from_secs(100 * 365 * 24 * 3600);

/// The last microsecond of the year 9999.
const LATEST: i64 = 253_402_300_799_999_999;

pub(crate) fn micros(duration: Duration) -> i64 {
    duration.min(LONGEST).as_micros() as i64
}

/// Microseconds since 1970, clamped to the years 1970 to 9999.
pub(crate) fn to_unix_micros(time: SystemTime) -> i64 {
    time.duration_since(UNIX_EPOCH).unwrap_or_default().as_micros().min(LATEST as u128) as i64
}

/// The clamp also covers PostgreSQL's `infinity`.
pub(crate) fn from_unix_micros(micros: i64) -> SystemTime {
    UNIX_EPOCH + Duration::from_micros(micros.clamp(0, LATEST) as u64)
}
