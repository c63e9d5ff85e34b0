//! Where each page lives, and how one page links to another.

use evolvent_registry::Version;
use sha2::{Digest, Sha256};

/// The files at the top of the site.
pub(crate) const TOP_FILES: [&str; 4] = ["index.html", "services.html", "types.html", "index.json"];
/// The folders at the top of the site.
pub(crate) const TOP_FOLDERS: [&str; 5] = ["assets", "domains", "events", "services", "types"];

const LONGEST_SLUG: usize = 120;

/// The relative path from a page to the top of the site. Every link is relative, so the site works under any URL.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root(pub &'static str);

impl Root {
    /// From `index.html`.
    pub const TOP: Root = Root("");
    /// From `services/billing.html`.
    pub const SECTION: Root = Root("../");
    /// From `events/order.placed/1.0.0.html`.
    pub const EVENT: Root = Root("../../");

    pub fn to(self, path: &str) -> String {
        [self.0, path].concat()
    }
}

/// Turns a name into one segment of a path or a URL.
///
/// A name that is safe and distinct on every file system is kept as it is. Any other gets `~` and its hash
/// appended, so a slug never depends on the other names in the registry.
pub(crate) fn slug(name: &str) -> String {
    let is_plain = |it: char| matches!(it, 'a'..='z' | '0'..='9' | '.' | '_' | '-');
    let has_plain_ends = !name.is_empty() && !name.starts_with(['.', '_']) && !name.ends_with('.');
    if name.chars().all(is_plain) && has_plain_ends && name.len() <= LONGEST_SLUG && !is_windows_device(name) {
        return name.to_owned();
    }
    let words = name.split(|it: char| !it.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut readable = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
    readable.truncate(LONGEST_SLUG / 2);
    format!("{}~{}", if readable.is_empty() { "x" } else { &readable }, digest(name.as_bytes()))
}

/// Windows treats both `con` and `con.opened` as the console device.
fn is_windows_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).as_bytes();
    matches!(
        stem,
        b"con" | b"prn" | b"aux" | b"nul" | [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    )
}

/// The first 12 hexadecimal digits of the SHA-256.
pub(crate) fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().take(6).map(|byte| format!("{byte:02x}")).collect()
}

/// The folder of one event.
#[derive(Debug)]
pub(crate) struct EventPaths(String);

impl EventPaths {
    pub fn new(id: &str) -> EventPaths {
        EventPaths(format!("events/{}", slug(id)))
    }

    pub fn page(&self, name: &str) -> String {
        format!("{}/{name}.html", self.0)
    }

    pub fn latest(&self) -> String {
        self.page("latest")
    }

    pub fn history(&self) -> String {
        self.page("history")
    }

    pub fn version(&self, version: &Version) -> String {
        self.page(&slug(&version.to_string()))
    }

    pub fn schema(&self, version: &Version) -> String {
        format!("{}/{}.schema.json", self.0, slug(&version.to_string()))
    }
}

/// The page of a service, a shared type or a domain.
pub(crate) fn page(section: &str, name: &str) -> String {
    format!("{section}/{}.html", slug(name))
}

/// A file that goes with a page: `services/audit.html` and `~consumes.html` give `services/audit~consumes.html`.
pub(crate) fn beside(page: &str, ending: &str) -> String {
    [page.strip_suffix(".html").unwrap_or(page), ending].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_names_stay() {
        for name in ["order.placed", "a_b-c.9", "console.opened", "1.0.0"] {
            assert_eq!(slug(name), name);
        }
    }

    #[test]
    fn other_names_stay_apart_and_inside_one_step() {
        let long = "a".repeat(300);
        let names = ["Ab", "aB", "ab", "a/b", "a\\b", "a b", "..", ".", "", "é", "e\u{301}", "con.opened", "a.", &long];
        let slugs: std::collections::HashSet<String> = names.iter().map(|name| slug(name)).collect();
        assert_eq!(slugs.len(), names.len());
        for slug in slugs {
            assert!(slug.chars().all(|it| matches!(it, 'a'..='z' | '0'..='9' | '-' | '~')), "{slug}");
            assert!(slug.len() < 100, "{slug}");
        }
    }

    #[test]
    fn the_digest_is_part_of_the_stable_url() {
        assert_eq!(digest(b"abc"), "ba7816bf8f01");
        assert_eq!(slug("OrderPlaced"), format!("orderplaced~{}", digest(b"OrderPlaced")));
    }
}
