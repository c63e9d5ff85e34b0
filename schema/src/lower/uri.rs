//! URIs as people write them in `$id` and `$ref`, with spaces and accents.

use oxiri::{Iri, IriRef};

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
pub fn resolve(base: &str, reference: &str) -> Option<String> {
    let reference = escape(reference);
    let (base, reference) = (Iri::parse(base).ok()?, IriRef::parse(reference.as_str()).ok()?);
    // A base such as `urn:a` has no folder for a relative path to start from.
    if !reference.is_absolute() && !reference.is_empty() && base.authority().is_none() && !base.path().starts_with('/')
    {
        return None;
    }
    Some(normal(&base.resolve(&reference).ok()?))
}

/// Decodes `%XX`. Text that is not well encoded is taken literally.
pub fn unescape(text: &str) -> String {
    let mut pieces = text.split('%').map(str::as_bytes);
    let mut bytes = pieces.next().unwrap_or_default().to_vec();
    for piece in pieces {
        let Some(byte) = escaped_byte(piece) else { return text.to_owned() };
        bytes.push(byte);
        bytes.extend_from_slice(&piece[2..]);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The scheme and the host in lower case, and no port that says nothing.
fn normal(uri: &Iri<String>) -> String {
    let scheme = uri.scheme().to_ascii_lowercase();
    let after_scheme = &uri[scheme.len()..];
    let Some(authority) = uri.authority() else { return scheme + after_scheme };
    let (user, host) = authority.split_at(authority.find('@').map_or(0, |at| at + 1));
    let default_port = match scheme.as_str() {
        "http" => ":80",
        "https" => ":443",
        _ => ":",
    };
    let host = host.strip_suffix(default_port).or(host.strip_suffix(':')).unwrap_or(host);
    let rest = &after_scheme["://".len() + authority.len()..];
    format!("{scheme}://{user}{}{rest}", escape(&host.to_ascii_lowercase()))
}

/// Escapes what no URI may hold, in capitals, and nothing that needs no escape.
fn escape(text: &str) -> String {
    let (mut escaped, mut rest) = (String::with_capacity(text.len()), text.as_bytes());
    while let [first, after @ ..] = rest {
        let decoded = escaped_byte(after).filter(|_| *first == b'%');
        let (byte, plain) = decoded.map_or((*first, "-._~:/?@!$&'()*+,;=%"), |byte| (byte, "-._~"));
        if byte.is_ascii_alphanumeric() || plain.as_bytes().contains(&byte) {
            escaped.push(byte.into());
        } else {
            escaped += &format!("%{byte:02X}");
        }
        rest = &after[if decoded.is_some() { 2 } else { 0 }..];
    }
    escaped
}

/// The byte that the text after a `%` stands for.
fn escaped_byte(text: &[u8]) -> Option<u8> {
    let digit = |index: usize| char::from(*text.get(index)?).to_digit(16);
    u8::try_from(digit(0)? * 16 + digit(1)?).ok()
}

#[cfg(test)]
mod tests {
    use fluent_uri::{Uri, UriRef};

    use super::*;
    use crate::Format;

    fn text(random: &mut fastrand::Rng, pieces: &[&str]) -> String {
        (0..random.usize(..7)).map(|_| pieces[random.usize(..pieces.len())]).collect()
    }

    #[test]
    fn spellings_of_one_address_resolve_alike() {
        let base = "https://example.com/a/b.json";
        for reference in ["c%c3%a9 d", "../a/./cé%20%64", "HTTPS://Example.COM:443/a/%2e/c%C3%A9 d"] {
            assert_eq!(resolve(base, reference).unwrap(), "https://example.com/a/c%C3%A9%20d", "{reference}");
        }
        assert_eq!((resolve("urn:a:b", "c"), resolve(base, "100%")), (None, None));
        assert_eq!([unescape("a%20%c3%a9"), unescape("%20 100%")], ["a é", "%20 100%"]);
    }

    #[test]
    fn another_parser_agrees() {
        let mut random = fastrand::Rng::with_seed(1);
        let pieces =
            ["a", "B", "1", ":", "/", "//", "?", "#", "@", ".", "%", "%4a", "[", "]", "[::1]", "[v1.a]", "é", " "];
        for _ in 0..50_000 {
            let text = text(&mut random, &["", "a:", "a://"]) + &text(&mut random, &pieces);
            assert_eq!(Format::Uri.accepts(&text), Uri::parse(&*text).is_ok(), "{text}");
            assert_eq!(Format::UriReference.accepts(&text), UriRef::parse(&*text).is_ok(), "{text}");
        }
        for _ in 0..10_000 {
            let base = Uri::parse(random.choice([ROOT, "http://h", "https://h/a/b?q", "urn:a:b"]).unwrap()).unwrap();
            let start = random.choice(["", "./", "/x/", "//U@H:80/", "HTTP://%c3%a9H:/"]).unwrap();
            let reference = start.to_owned() + &text(&mut random, &["a", "B", "a/", "../", "./", "?", "%2f", "%7e"]);
            let theirs = UriRef::parse(&*reference).unwrap().resolve_against(&base).ok();
            assert_eq!(
                resolve(base.as_str(), &reference),
                theirs.map(|it| it.normalize().into_string()),
                "{base} {reference}"
            );
        }
    }
}
