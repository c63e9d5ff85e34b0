//! The Gregorian calendar, for the years 0 to 9999.

/// From 0000-01-01 to 1970-01-01.
const EPOCH: i64 = 719_528;
const BEFORE_MONTH: [u16; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

fn is_leap(year: u16) -> bool {
    year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400))
}

/// The days of the year before `month`, which is from 1 to 13.
fn before_month(year: u16, month: u8) -> u16 {
    BEFORE_MONTH[usize::from(month - 1)] + u16::from(month > 2 && is_leap(year))
}

pub fn is_date(year: u16, month: u8, day: u8) -> bool {
    (1..=12).contains(&month)
        && day >= 1
        && (day <= 28 || u16::from(day) <= before_month(year, month + 1) - before_month(year, month))
}

/// The days from 1970-01-01 to a date.
pub fn days(year: u16, month: u8, day: u8) -> i64 {
    let leap_years = year.div_ceil(4) - year.div_ceil(100) + year.div_ceil(400);
    i64::from(year) * 365 + i64::from(leap_years + before_month(year, month) + u16::from(day)) - 1 - EPOCH
}

/// The date that many days after 1970-01-01.
pub fn date(since_epoch: i64) -> Option<(u16, u8, u8)> {
    if !(-EPOCH..days(10_000, 1, 1)).contains(&since_epoch) {
        return None;
    }
    // 400 years have 146,097 days, which gives the year to within one.
    let estimate = ((since_epoch + EPOCH) * 400 / 146_097) as u16;
    let year = (0..=estimate + 1).rev().find(|&year| days(year, 1, 1) <= since_epoch)?;
    let of_year = (since_epoch - days(year, 1, 1)) as u16;
    let month = (1..=12).rev().find(|&month| before_month(year, month) <= of_year)?;
    Some((year, month, (of_year - before_month(year, month) + 1) as u8))
}
