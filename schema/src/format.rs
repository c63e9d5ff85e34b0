//! The values of `format` that are validated. They are validated in every draft.

use std::net::{Ipv4Addr, Ipv6Addr};

use fluent_uri::{Uri, UriRef};

/// A format that is validated. Any other `format` is only an annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Format {
    /// RFC 3339 `date-time`.
    DateTime,
    /// RFC 3339 `full-date`.
    Date,
    /// RFC 3339 `full-time`.
    Time,
    /// A UUID with its hyphens, in either case.
    Uuid,
    /// An RFC 3986 URI.
    Uri,
    /// An RFC 3986 URI or relative reference.
    UriReference,
    /// An RFC 5321 mailbox.
    Email,
    /// An RFC 1123 host name.
    Hostname,
    /// An IPv4 address in dotted decimal.
    Ipv4,
    /// An RFC 4291 address.
    Ipv6,
}

impl Format {
    /// Every validated format.
    pub const ALL: [Format; 10] = [
        Format::DateTime,
        Format::Date,
        Format::Time,
        Format::Uuid,
        Format::Uri,
        Format::UriReference,
        Format::Email,
        Format::Hostname,
        Format::Ipv4,
        Format::Ipv6,
    ];

    /// The format with this name, if it is one that is validated.
    pub fn from_name(name: &str) -> Option<Format> {
        Format::ALL.into_iter().find(|format| format.name() == name)
    }

    /// The name in a schema.
    pub fn name(self) -> &'static str {
        match self {
            Format::DateTime => "date-time",
            Format::Date => "date",
            Format::Time => "time",
            Format::Uuid => "uuid",
            Format::Uri => "uri",
            Format::UriReference => "uri-reference",
            Format::Email => "email",
            Format::Hostname => "hostname",
            Format::Ipv4 => "ipv4",
            Format::Ipv6 => "ipv6",
        }
    }

    /// Whether `text` has the format.
    pub fn accepts(self, text: &str) -> bool {
        let bytes = text.as_bytes();
        match self {
            Format::DateTime => {
                matches!(bytes.split_at_checked(10), Some((date, [b'T' | b't', time @ ..])) if is_date(date) && is_time(time))
            }
            Format::Date => is_date(bytes),
            Format::Time => is_time(bytes),
            Format::Uuid => is_uuid(bytes),
            Format::Uri => Uri::parse(text).is_ok(),
            Format::UriReference => UriRef::parse(text).is_ok(),
            Format::Email => is_email(text),
            Format::Hostname => is_hostname(text),
            Format::Ipv4 => text.parse::<Ipv4Addr>().is_ok(),
            Format::Ipv6 => text.parse::<Ipv6Addr>().is_ok(),
        }
    }
}

/// Parses decimal digits. `None` if the number is above `max`.
fn number(digits: &[u8], max: i32) -> Option<i32> {
    let add = |sum: i32, digit: &u8| digit.is_ascii_digit().then(|| sum * 10 + i32::from(digit - b'0'));
    digits.iter().try_fold(0, add).filter(|&sum| sum <= max)
}

fn is_date(bytes: &[u8]) -> bool {
    let &[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = bytes else {
        return false;
    };
    let (Some(year), Some(month @ 1..)) = (number(&[y1, y2, y3, y4], 9999), number(&[m1, m2], 12)) else {
        return false;
    };
    let days = match month {
        2 => 28 + i32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    matches!(number(&[d1, d2], days), Some(1..))
}

/// `hh:mm` as minutes.
fn minutes(bytes: &[u8]) -> Option<i32> {
    let &[h1, h2, b':', m1, m2] = bytes else {
        return None;
    };
    Some(number(&[h1, h2], 23)? * 60 + number(&[m1, m2], 59)?)
}

fn is_time(bytes: &[u8]) -> bool {
    const DAY: i32 = 24 * 60;
    let Some((clock, &[b':', s1, s2, ref rest @ ..])) = bytes.split_at_checked(5) else {
        return false;
    };
    let zone = match rest {
        [b'.', b'0'..=b'9', more @ ..] => &more[more.iter().take_while(|byte| byte.is_ascii_digit()).count()..],
        _ => rest,
    };
    let offset = match zone {
        [b'Z' | b'z'] => Some(0),
        [b'+', offset @ ..] => minutes(offset),
        [b'-', offset @ ..] => minutes(offset).map(|offset| -offset),
        _ => None,
    };
    match (minutes(clock), number(&[s1, s2], 60), offset) {
        // A leap second is valid only at 23:59 UTC.
        (Some(clock), Some(second), Some(offset)) => second < 60 || (clock - offset).rem_euclid(DAY) == DAY - 1,
        _ => false,
    }
}

fn is_uuid(bytes: &[u8]) -> bool {
    let fits = |(index, byte): (usize, &u8)| match index {
        8 | 13 | 18 | 23 => *byte == b'-',
        _ => byte.is_ascii_hexdigit(),
    };
    bytes.len() == 36 && bytes.iter().enumerate().all(fits)
}

fn is_hostname(text: &str) -> bool {
    let is_label = |label: &str| {
        (1..=63).contains(&label.len())
            && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
            && !label.starts_with('-')
            && !label.ends_with('-')
    };
    text.len() <= 253 && text.split('.').all(is_label)
}

fn is_email(text: &str) -> bool {
    let Some((local, domain)) = text.rsplit_once('@') else {
        return false;
    };
    let is_atom = |atom: &str| {
        !atom.is_empty()
            && atom.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-/=?^_`{|}~".contains(&byte))
    };
    let local_fits = match local.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(quoted) => is_quoted_text(quoted),
        None => local.split('.').all(is_atom),
    };
    let domain_fits = match domain.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(address) => match address.strip_prefix("IPv6:") {
            Some(address) => Format::Ipv6.accepts(address),
            None => Format::Ipv4.accepts(address),
        },
        None => is_hostname(domain),
    };
    local_fits && domain_fits
}

fn is_quoted_text(text: &str) -> bool {
    let mut escaped = false;
    for byte in text.bytes() {
        if !(b' '..=b'~').contains(&byte) || (byte == b'"' && !escaped) {
            return false;
        }
        escaped = byte == b'\\' && !escaped;
    }
    !escaped
}

#[cfg(test)]
mod tests {
    use super::Format::{self, *};

    #[test]
    fn each_format_draws_its_line() {
        let cases: [(Format, &[&str], &[&str]); 10] = [
            (
                DateTime,
                &["2024-02-29t08:15:00.1234567891z", "1998-12-31T15:59:60-08:00"],
                &[
                    "2023-02-29T08:15:00Z",
                    "2024-01-01 08:15:00Z",
                    "2024-01-01T08:15:00",
                    "1998-12-31T22:59:60Z",
                    "2024-01-01T08:15:00.Z",
                ],
            ),
            (Date, &["2000-02-29"], &["1900-02-29", "2024-00-10", "2024-1-01", "２０２４-01-01"]),
            (Time, &["23:59:60Z", "08:15:00+05:45"], &["24:00:00Z", "08:15:00+24:00", "08:15"]),
            (Uuid, &["6F1C2B9E-0000-4d58-9b0c-7e5d4a3f2c1b"], &["6f1c2b9e00004d589b0c7e5d4a3f2c1b"]),
            (Uri, &["urn:a:b", "https://example.com/a?b#c"], &["/a", "https://example.com/a b", "https://é.example"]),
            (UriReference, &["", "/a", "#b"], &["\\a", "%zz"]),
            (
                Email,
                &["a.b+c@example.com", "\"a@ b\"@example.com", "a@[127.0.0.1]"],
                &["a", "a..b@example.com", "a@b=c", "\"@b"],
            ),
            (Hostname, &["a", "xn--4gbwdl.example"], &["", "-a", "a_b", "a..b", "a."]),
            (Ipv4, &["10.0.0.1"], &["10.0.0.01", "256.0.0.1"]),
            (Ipv6, &["::1", "::ffff:10.0.0.1"], &["1:2", "fe80::1%eth0"]),
        ];
        for (format, valid, invalid) in cases {
            valid.iter().for_each(|text| assert!(format.accepts(text), "{format:?} {text}"));
            invalid.iter().for_each(|text| assert!(!format.accepts(text), "{format:?} {text}"));
        }
    }
}
