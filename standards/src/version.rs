//! A contract's version, and as much of one as an envelope carries.

use std::fmt;
use std::str::FromStr;

use evolvent_schema::Reading;

use crate::{Error, ErrorKind};

/// A contract's version.
///
/// ```
/// use evolvent::Version;
///
/// assert_eq!("1.2.0".parse::<Version>()?, Version::new(1, 2, 0));
/// assert!("1.2".parse::<Version>().is_err());
/// # Ok::<(), evolvent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version {
    /// Raised by a breaking change.
    pub major: u64,
    /// Raised by a compatible change, and below 1.0.0 by a breaking one.
    pub minor: u64,
    /// Raised by a change that accepts the same events, and below 1.0.0 by a compatible change.
    pub patch: u64,
}

/// A version as an envelope carries it. A part that is missing is unknown, not zero.
///
/// ```
/// use evolvent::WireVersion;
///
/// let version: WireVersion = "1.2".parse()?;
/// assert_eq!((version.minor, version.patch), (Some(2), None));
/// assert_eq!(version.to_string(), "1.2.x");
/// # Ok::<(), evolvent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct WireVersion {
    /// The first number.
    pub major: Option<u64>,
    /// The second number.
    pub minor: Option<u64>,
    /// The third number.
    pub patch: Option<u64>,
}

impl Version {
    /// The version `major.minor.patch`.
    pub const fn new(major: u64, minor: u64, patch: u64) -> Version {
        Version { major, minor, patch }
    }

    /// How a program built from this version reads an event of version `wire`.
    /// `None` if the event is of another major.
    ///
    /// ```
    /// use evolvent::{Reading, Version};
    ///
    /// let ours = Version::new(1, 2, 0);
    /// assert_eq!(ours.reading_of("1.1".parse()?), Some(Reading::Tolerant));
    /// assert_eq!(ours.reading_of("1.3".parse()?), Some(Reading::Newer));
    /// assert_eq!(ours.reading_of("2.0".parse()?), None);
    /// # Ok::<(), evolvent::Error>(())
    /// ```
    #[inline]
    pub fn reading_of(self, wire: WireVersion) -> Option<Reading> {
        let agrees = |theirs: Option<u64>, ours: u64| theirs.is_none_or(|theirs| theirs == ours);
        let (same_major, theirs, ours) = match self.major {
            0 => (agrees(wire.major, 0) && agrees(wire.minor, self.minor), wire.patch, self.patch),
            major => (agrees(wire.major, major), wire.minor, self.minor),
        };
        let known = theirs.is_some_and(|theirs| theirs <= ours);
        same_major.then_some(if known { Reading::Tolerant } else { Reading::Newer })
    }

    /// [`Version::reading_of`], with an error for another major.
    #[doc(hidden)]
    #[inline]
    pub fn require_reading(self, wire: WireVersion) -> Result<Reading, Error> {
        let message = || format!("the event is of another major version, {wire}");
        self.reading_of(wire).ok_or_else(|| Error::new(ErrorKind::Version, "version", message()))
    }
}

impl From<Version> for WireVersion {
    #[inline]
    fn from(version: Version) -> WireVersion {
        WireVersion { major: Some(version.major), minor: Some(version.minor), patch: Some(version.patch) }
    }
}

impl From<Option<Version>> for WireVersion {
    #[inline]
    fn from(version: Option<Version>) -> WireVersion {
        version.map(WireVersion::from).unwrap_or_default()
    }
}

/// Reads `1`, `1.2` or `1.2.3`.
impl FromStr for WireVersion {
    type Err = Error;

    fn from_str(text: &str) -> Result<WireVersion, Error> {
        let mut parts = [None; 3];
        for (index, part) in text.split('.').enumerate() {
            let number = part.parse::<u64>().ok().filter(|_| !part.starts_with('+'));
            match (parts.get_mut(index), number) {
                (Some(slot), Some(_)) => *slot = number,
                _ => return Err(not_a_version(text)),
            }
        }
        let [major, minor, patch] = parts;
        Ok(WireVersion { major, minor, patch })
    }
}

impl TryFrom<&str> for WireVersion {
    type Error = Error;

    fn try_from(text: &str) -> Result<WireVersion, Error> {
        text.parse()
    }
}

impl FromStr for Version {
    type Err = Error;

    fn from_str(text: &str) -> Result<Version, Error> {
        parse_version(text).ok_or_else(|| not_a_version(text))
    }
}

/// Parses three numbers with dots between them.
#[inline]
pub fn parse_version(text: &str) -> Option<Version> {
    let mut parts = [0u64; 3];
    let (mut index, mut has_digit) = (0, false);
    for byte in text.bytes() {
        match byte {
            b'0'..=b'9' => parts[index] = parts[index].checked_mul(10)?.checked_add(u64::from(byte - b'0'))?,
            b'.' if has_digit && index < 2 => index += 1,
            _ => return None,
        }
        has_digit = byte != b'.';
    }
    (index == 2 && has_digit).then_some(Version::new(parts[0], parts[1], parts[2]))
}

fn not_a_version(text: &str) -> Error {
    Error::new(ErrorKind::Version, "version", format!("expected a version such as 1.2.0, found {text:?}"))
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}.{}", self.major, self.minor, self.patch)
    }
}

/// An unknown part shows as `x`.
impl fmt::Display for WireVersion {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [self.major, self.minor, self.patch].map(|part| part.map_or("x".into(), |part| part.to_string()));
        out.write_str(&parts.join("."))
    }
}
