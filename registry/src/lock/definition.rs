//! One type of an interface, as the lock stores it.

use std::collections::BTreeMap;

/// The members of a record, the items of a tuple, or the variants of an enum or a union, in order, each with its type.
pub(super) const MEMBERS: &str = "members";
/// The default of each member that has one, as JSON.
pub(super) const DEFAULTS: &str = "defaults";
/// The keywords that are checked at run time. The payload's digest decides whether they changed; these only say how.
pub(super) const CHECKS: &str = "checks";
/// The shared type that defines a newtype. Its file may have moved since.
pub(super) const ORIGIN: &str = "origin";

/// The key of a fact about the undeclared members of an object, or the further items of a tuple.
pub(super) const REST: &str = "*";
/// The key of a fact about the type as a whole.
pub(super) const WHOLE: &str = ".";

/// A type as lists of facts, each a line `key: value`. This is a stored format, so no fact's text may change.
///
/// Only the sections and the language facts that both sides have are compared. So a later release can record more,
/// and a language can be added, without making an older lock wrong.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Definition {
    /// What the other types of the interface refer to it by, as `<Label>`. It has no other meaning.
    pub label: String,
    /// Its kind, in words that fit after "is".
    pub kind: String,
    /// The sections named above, and one for each language. None is empty.
    pub sections: BTreeMap<String, Vec<String>>,
}

impl Definition {
    pub(super) fn add(&mut self, section: &str, facts: impl IntoIterator<Item = (String, String)>) {
        let line = |(key, value): (String, String)| if value.is_empty() { key } else { format!("{key}: {value}") };
        let lines: Vec<String> = facts.into_iter().map(line).collect();
        if !lines.is_empty() {
            self.sections.insert(section.to_owned(), lines);
        }
    }

    /// The keys and values of a section, in order.
    pub(super) fn facts(&self, section: &str) -> Vec<(&str, &str)> {
        let lines = self.sections.get(section).into_iter().flatten();
        lines.map(|line| line.split_once(": ").unwrap_or((line, ""))).collect()
    }
}

/// A slot's key as the key of a fact: it has no colon, and is neither [`REST`] nor [`WHOLE`].
pub(super) fn escape(key: &str) -> String {
    let escaped = if key.contains(['~', ':']) { key.replace('~', "~0").replace(':', "~1") } else { key.to_owned() };
    if [REST, WHOLE].contains(&key) { format!("~2{escaped}") } else { escaped }
}

pub(super) fn unescape(key: &str) -> String {
    key.trim_start_matches("~2").replace("~1", ":").replace("~0", "~")
}

/// The label in a member's type, and the text around it.
pub(super) fn split_link(ty: &str) -> (&str, Option<&str>) {
    ty.strip_suffix('>').and_then(|ty| ty.split_once('<')).map_or((ty, None), |(text, label)| (text, Some(label)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_key_comes_back_and_is_told_from_the_special_ones() {
        for key in ["", "a", "*", ".", "~2*", "a: b", "~1", "~", ":~0"] {
            let escaped = escape(key);
            assert!(!escaped.contains(':') && ![REST, WHOLE].contains(&escaped.as_str()), "{escaped}");
            assert_eq!(unescape(&escaped), key);
        }
    }
}
