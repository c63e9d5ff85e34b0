//! Resolves the URIs in `$id` and `$ref`. People write spaces and accents in them, so those are encoded first.

use fluent_uri::normalize::Normalizer;
use fluent_uri::{Uri, UriRef};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

/// The base URI of the registry's folder. A path that climbs out of it matches no file.
const ROOT: &str = "file:///$registry/";
/// The ASCII characters that a URI's path and query cannot hold.
const ILLEGAL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
/// In a file name, `%` and `?` are ordinary characters too.
const ILLEGAL_IN_PATH: &AsciiSet = &ILLEGAL.add(b'%').add(b'?');

/// The URI of the document at `path`.
pub(super) fn of_path(path: &str) -> String {
    let uri = format!("{ROOT}{}", utf8_percent_encode(path, ILLEGAL_IN_PATH));
    resolve(ROOT, &uri).unwrap_or(uri)
}

/// The file path of a URI, if it is inside the registry.
pub(super) fn to_path(uri: &str) -> Option<String> {
    uri.strip_prefix(ROOT).map(unescape)
}

/// Resolves `reference` against `base` and normalises the result. Neither may have a fragment.
pub fn resolve(base: &str, reference: &str) -> Option<String> {
    let reference = UriRef::parse(utf8_percent_encode(reference, ILLEGAL).to_string()).ok()?;
    let resolved = reference.resolve_against(&Uri::parse(base).ok()?).ok()?;
    let normalizer = Normalizer::new().default_port_with(|scheme| match &*scheme.as_str().to_ascii_lowercase() {
        "http" => Some(80),
        "https" => Some(443),
        _ => None,
    });
    let uri = normalizer.normalize(&resolved).ok()?;
    let path = uri.path().as_str();
    Some(if path.contains('.') && uri.path().is_rootless() {
        uri.as_str().replacen(&format!(":{path}"), &format!(":{}", remove_dot_segments(path)), 1)
    } else {
        uri.into_string()
    })
}

/// RFC 3986, section 5.2.4, for a path with no leading `/`, as in `tag:a/./b`. `fluent-uri` leaves those as they are.
fn remove_dot_segments(path: &str) -> String {
    let mut kept = Vec::new();
    for segment in path.split('/').skip_while(|segment| matches!(*segment, "." | "..")) {
        match segment {
            "." => {}
            ".." if kept.len() == 1 => kept[0] = "",
            ".." => _ = kept.pop(),
            _ => kept.push(segment),
        }
    }
    kept.extend((path.ends_with("/.") || path.ends_with("/..")).then_some(""));
    kept.join("/")
}

/// Decodes `%XX`. If any `%` is not followed by two hex digits, the whole text is taken literally.
pub fn unescape(text: &str) -> String {
    let is_escape = |rest: &str| rest.bytes().take_while(u8::is_ascii_hexdigit).count() >= 2;
    let is_encoded = text.split('%').skip(1).all(is_escape);
    if is_encoded { percent_decode_str(text).decode_utf8_lossy().into_owned() } else { text.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_address_resolve_alike() {
        let base = "https://example.com/a/b.json";
        for reference in ["c%c3%a9 d", "../a/./cé%20%64", "HTTPS://Example.COM:443/a/%2e/c%C3%A9 d"] {
            assert_eq!(resolve(base, reference).unwrap(), "https://example.com/a/c%C3%A9%20d", "{reference}");
        }
        assert_eq!(resolve(base, "tag:a/./b/../c.json?d").unwrap(), "tag:a/c.json?d");
        assert_eq!((resolve("urn:a:b", "c"), resolve(base, "100%")), (None, None));
        assert_eq!([unescape("a%20%c3%a9"), unescape("%20 100%")], ["a é", "%20 100%"]);
    }

    #[test]
    fn any_file_name_survives_as_a_uri() {
        for char in ('\0'..='\u{ff}').filter(|char| *char != '/') {
            let path = format!("types/a{char}41.yaml");
            let uri = of_path(&path);
            assert!(Uri::parse(&*uri).is_ok_and(|uri| !uri.has_query() && !uri.has_fragment()), "{uri}");
            assert_eq!(to_path(&uri), Some(path));
        }
    }
}
