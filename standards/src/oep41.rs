//! What OEP-41 allows, beyond the rules of CloudEvents.

/// The versions that [`carries`] accepts, in words.
pub const VERSIONS: &str = "its majors start at 1, and its minors have 32 bits";

/// Whether `name` is `<reverse DNS>.<subdomain>.<subject>.<action>`.
pub fn is_name(name: &str) -> bool {
    let is_segment = |(index, segment): (usize, &str)| {
        segment.starts_with(|first: char| first.is_ascii_lowercase())
            && segment.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9') || (byte == b'_' && index > 0))
    };
    name.split('.').count() >= 5 && name.split('.').enumerate().all(is_segment)
}

/// Whether a version can be written. `minorversion` is a CloudEvents Integer.
pub fn carries(major: u64, minor: u64) -> bool {
    major > 0 && i32::try_from(minor).is_ok()
}
