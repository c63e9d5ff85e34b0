//! URIs as people write them in `$id` and `$ref`, with spaces and accents.

use fluent_uri::pct_enc::EStr;
use fluent_uri::pct_enc::encoder::Fragment;
use fluent_uri::{Uri, UriRef};

/// Stands for the registry's folder, so that a path which climbs out of it matches no file.
const ROOT: &str = "file:///$registry/";

/// The URI of the document at `path`.
pub(super) fn of_path(path: &str) -> String {
    let uri = format!("{ROOT}{}", escape(&path.replace('%', "%25").replace('#', "%23").replace('?', "%3F")));
    resolve(ROOT, &uri).unwrap_or(uri)
}

/// The path that a URI inside the registry stands for.
pub(super) fn to_path(uri: &str) -> Option<String> {
    uri.strip_prefix(ROOT).map(unescape)
}

/// `reference`, which has no fragment, made absolute and normal.
pub(super) fn resolve(base: &str, reference: &str) -> Option<String> {
    let resolved = UriRef::parse(escape(reference)).ok()?.resolve_against(&Uri::parse(base).ok()?).ok()?;
    Some(resolved.normalize().into_string())
}

/// Decodes `%XX`. Text that is not well encoded is taken literally.
pub(super) fn unescape(text: &str) -> String {
    match EStr::<Fragment>::new(&escape(text)) {
        Some(encoded) => encoded.decode().to_string_lossy().into_owned(),
        None => text.to_owned(),
    }
}

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"-._~:/?@!$&'()*+,;=%".contains(&byte) {
            escaped.push(byte.into());
        } else {
            escaped += &format!("%{byte:02X}");
        }
    }
    escaped
}
