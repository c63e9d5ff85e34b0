//! What the Open Event Contract 0.1.0 allows.

use std::borrow::Cow;

use crate::parse_version;

/// The values of `classification.severity`.
pub const SEVERITIES: [&str; 5] = ["debug", "info", "warn", "error", "critical"];
/// The values of `classification.scope`.
pub const SCOPES: [&str; 3] = ["public", "internal", "private"];

/// Whether `id` matches `^[a-z][a-z0-9._-]*[a-z0-9]$`.
#[inline]
pub fn is_id(id: &str) -> bool {
    let is_inner = |byte: &u8| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'_' | b'-');
    matches!(id.as_bytes(), [b'a'..=b'z', inner @ .., b'a'..=b'z' | b'0'..=b'9'] if inner.iter().all(is_inner))
}

/// An event's `name`: the contract's, or else the OEC id in Title Case.
pub fn title<'a>(stated: Option<&'a str>, id: &str) -> Cow<'a, str> {
    let implied = || {
        let words = id.split(['.', '_', '-']).filter_map(|word| word.split_at_checked(1));
        words.map(|(first, rest)| first.to_ascii_uppercase() + rest).collect::<Vec<_>>().join(" ").into()
    };
    stated.map_or_else(implied, Cow::Borrowed)
}

/// Whether `title` may be an event's `name`.
#[inline]
pub fn is_title(title: &str) -> bool {
    (2..=100).contains(&title.chars().count())
}

/// Whether `reference` names a type and its version, as `<id>@1.0.0` or as a URL that ends in both.
#[inline]
pub fn is_payload_type(reference: &str) -> bool {
    let parts = reference.trim_end_matches('/').rsplit_once(['@', '/']);
    parts.is_some_and(|(name, version)| !name.is_empty() && parse_version(version).is_some())
}
