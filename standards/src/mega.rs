//! What MEGA v1 allows.

/// Whether `name` may be written as `event.name`.
pub fn is_name(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'-' | b'_'))
}

/// Whether a major can be written in every mode. BSON's widest integer is an `i64`.
pub fn carries(major: u64) -> bool {
    i64::try_from(major).is_ok()
}
