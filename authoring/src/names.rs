//! Derives ids, file names and versions from free-form names.

use heck::{ToSnakeCase, ToTitleCase};
use semver::Version;

/// Leaves room in a file name, which most systems limit to 255 bytes.
const LONGEST_NAME: usize = 200;
/// Windows reserves these device names, with any extension.
const DEVICES: [&str; 4] = ["con", "prn", "aux", "nul"];
/// Words that belong to the verb before them, as in `signed_up`.
const PARTICLES: [&str; 8] = ["up", "down", "in", "out", "on", "off", "back", "over"];

/// Whether `id` fits OEC's pattern and has no empty segment.
pub(super) fn is_id(id: &str) -> bool {
    (2..=LONGEST_NAME).contains(&id.len())
        && id.starts_with(|first: char| first.is_ascii_lowercase())
        && id.ends_with(|last: char| last.is_ascii_alphanumeric())
        && id.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"._-".contains(&byte))
        && !id.contains("..")
        && !is_device(id)
}

fn is_device(name: &str) -> bool {
    let first = name.split('.').next().unwrap_or(name);
    let is_port = first.len() == 4
        && matches!(first.as_bytes(), [b'c', b'o', b'm', digit] | [b'l', b'p', b't', digit] if digit.is_ascii_digit());
    DEVICES.contains(&first) || is_port
}

/// Converts `name` to lower-case ASCII segments joined by dots, safe as a file name. A clean name is unchanged.
pub(super) fn slug(name: &str) -> Option<String> {
    let is_clean = |segment: &str| {
        segment.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"_-".contains(&byte))
    };
    let ascii = deunicode::deunicode(name);
    let segments = ascii.split(['.', '/', '\\', ':']).map(|segment| match is_clean(segment) {
        true => segment.trim_matches(['_', '-']).to_owned(),
        false => segment.to_snake_case(),
    });
    let slug = segments.filter(|segment| !segment.is_empty()).collect::<Vec<_>>().join(".");
    let slug = if is_device(&slug) { format!("x_{slug}") } else { slug };
    (1..=LONGEST_NAME).contains(&slug.len()).then_some(slug)
}

/// Derives an event id from `name`. If it has no dot, one is put before the verb: `OrderPlaced` becomes `order.placed`.
pub(super) fn event_id(name: &str) -> Option<String> {
    let mut id = slug(name)?;
    let verb_end = id
        .rsplit_once(['_', '-'])
        .filter(|(_, last)| PARTICLES.contains(last))
        .map_or(id.len(), |(rest, _)| rest.len());
    if let Some(at) = id[..verb_end].rfind(['_', '-']).filter(|_| !id.contains('.')) {
        id.replace_range(at..=at, ".");
    }
    let id = if is_id(&id) { id } else { format!("event.{id}") };
    is_id(&id).then_some(id)
}

pub(super) fn title(id: &str) -> String {
    id.to_title_case()
}

/// Reads `1.2.0`, `1.2`, `1`, `v1` and `1-2-0` as a version.
pub(super) fn version(text: &str) -> Option<Version> {
    let mut parts =
        text.strip_prefix(['v', 'V']).unwrap_or(text).split(['.', '-', '_']).map(|part| {
            part.parse::<u32>().ok().filter(|_| part.bytes().all(|byte| byte.is_ascii_digit())).map(u64::from)
        });
    let mut next = || parts.next().unwrap_or(Some(0));
    let version = Version::new(next()?, next()?, next()?);
    parts.next().is_none().then_some(version)
}

/// Splits a version off the end of a name: `order.placed.v2`, `order-placed-1.2.0`, `OrderPlacedV2`.
///
/// A bare number, as in `iso-8601`, is part of the name.
pub(super) fn split_version(name: &str) -> (&str, Option<Version>) {
    let split = name.char_indices().find_map(|(at, character)| {
        let (before, rest) = match character {
            '.' | '-' | '_' | '@' | ' ' => (&name[..at], &name[at + 1..]),
            'V' if name[..at].ends_with(char::is_lowercase) => name.split_at(at),
            _ => return None,
        };
        let is_marked = rest.starts_with(['v', 'V']) || rest.contains('.') || character == '@';
        Some((before, version(rest).filter(|_| is_marked && !before.is_empty())?))
    });
    split.map_or((name, None), |(before, version)| (before, Some(version)))
}

/// The relative path from the file `from` to the file `to`. Both are relative to the same folder.
pub(super) fn relative(from: &str, to: &str) -> String {
    let (from, to): (Vec<_>, Vec<_>) = (from.split('/').collect(), to.split('/').collect());
    let shared =
        from[..from.len() - 1].iter().zip(&to[..to.len() - 1]).take_while(|(ours, theirs)| ours == theirs).count();
    "../".repeat(from.len() - 1 - shared) + &to[shared..].join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_ids() {
        for (name, id) in [
            ("OrderPlaced", "order.placed"),
            ("UserSignedUp", "user.signed_up"),
            ("order-line-added", "order-line.added"),
            ("com.acme/FIRST_OPEN", "com.acme.first_open"),
            ("Commande Créée", "commande.creee"),
            ("../../etc/passwd", "etc.passwd"),
            ("C:\\x\\y", "c.x.y"),
            ("3ds.completed", "event.3ds.completed"),
            ("nul.found", "x_nul.found"),
        ] {
            assert_eq!(event_id(name).as_deref(), Some(id));
        }
        assert_eq!(event_id("../.."), None);
        assert_eq!(event_id(&"a".repeat(300)), None);
    }

    #[test]
    fn versions_come_off_the_end_of_names() {
        for (name, rest, version) in [
            ("order.placed.v2", "order.placed", Some(Version::new(2, 0, 0))),
            ("order-placed-1.2.3", "order-placed", Some(Version::new(1, 2, 3))),
            ("OrderPlacedV3", "OrderPlaced", Some(Version::new(3, 0, 0))),
            ("order@2", "order", Some(Version::new(2, 0, 0))),
            ("iso-8601", "iso-8601", None),
            ("ipv4", "ipv4", None),
        ] {
            assert_eq!(split_version(name), (rest, version));
        }
    }
}
