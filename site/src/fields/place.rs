//! A row's name, and its position in the payload.

use std::fmt::Write;

use evolvent_schema::pointer;

use super::view::{Role, View};
use super::words::how_many;

/// A row's position in the payload, in four notations.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    /// For people: `lines[].sku`.
    pub path: String,
    /// For links: `field.lines.sku`.
    pub anchor: String,
    /// As the checker names it: `/lines/*/sku`.
    pub pointer: String,
    /// For matching the field across versions: the pointer, plus the tags of the enclosing variants.
    pub key: String,
}

impl Place {
    pub(super) fn root() -> Place {
        Place { anchor: "field".to_owned(), ..Place::default() }
    }

    /// The place of a child that is called `name`.
    pub(super) fn child(&self, role: &Role<'_>, name: &str) -> Place {
        let mut place = self.clone();
        let dot = if self.path.is_empty() { "" } else { "." };
        match role {
            Role::Member { name, .. } | Role::Definition(name) => place.descend(&format!("{dot}{name}"), name),
            Role::Matching(_) | Role::OtherMembers => place.descend(&format!("{dot}*"), "*"),
            Role::Item(index) => place.descend(&format!("[{index}]"), &index.to_string()),
            Role::Items { .. } | Role::Contains { .. } => place.descend("[]", "*"),
            Role::Variant { tags, .. } => place.key.extend(tags.iter().min().map(|tag| format!("~:{tag}"))),
            _ => {}
        }
        match role {
            Role::Member { name, .. } => place.extend_anchor('.', name),
            Role::Definition(key) => place.extend_anchor(':', key),
            Role::Variant { tags, .. } if !tags.is_empty() => place.extend_anchor(':', &tags[0]),
            _ => place.extend_anchor(':', &name.to_lowercase().replace(' ', "-")),
        }
        place
    }

    /// The place of an array's items, when the array's row describes them too.
    pub(super) fn items(&self) -> Place {
        let mut place = self.clone();
        place.descend("[]", "*");
        place
    }

    fn descend(&mut self, path: &str, step: &str) {
        self.path.push_str(path);
        self.pointer = pointer::join(&self.pointer, step);
        self.key = pointer::join(&self.key, step);
    }

    /// Appends `name` so that the anchor needs no escaping in a URL, and different names give different anchors.
    fn extend_anchor(&mut self, separator: char, name: &str) {
        self.anchor.push(separator);
        for byte in name.bytes() {
            match byte {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' => self.anchor.push(byte.into()),
                _ => drop(write!(self.anchor, "~{byte:02x}")),
            }
        }
    }
}

/// A row's kind, the words before its name, and its name.
pub(super) fn title(role: &Role<'_>, view: &View<'_>) -> (&'static str, Option<String>, String) {
    let part = |name: &str| ("part", None, name.to_owned());
    let rule = |name: &str| ("rule", None, name.to_owned());
    match role {
        Role::Member { name: "", .. } => ("field", None, "\"\"".to_owned()),
        Role::Member { name, .. } => ("field", None, (*name).to_owned()),
        Role::Matching(pattern) => ("pattern", Some("fields matching".to_owned()), (*pattern).to_owned()),
        Role::OtherMembers => part("Any other field"),
        Role::Names => rule("Field names"),
        Role::Item(index) => part(&format!("Item {}", index + 1)),
        Role::Items { follows_prefix } => part(if *follows_prefix { "Each further item" } else { "Each item" }),
        Role::Contains { min, max } => {
            rule(&format!("Contains {}", how_many(*min, *max, "such item").unwrap_or("any such items".to_owned())))
        }
        Role::Variant { lead, number, tags } => {
            let title = view.note(|notes| notes.title.clone()).or_else(|| (!tags.is_empty()).then(|| tags.join(", ")));
            ("variant", Some(lead.clone()), title.unwrap_or_else(|| format!("Variant {number}")))
        }
        Role::Definition(key) => ("pattern", Some("defines".to_owned()), (*key).to_owned()),
        Role::Not => rule("Must not be"),
        Role::If => rule("If"),
        Role::Then => rule("Then"),
        Role::Else => rule("Otherwise"),
        Role::When(trigger) => ("pattern", Some("when there is".to_owned()), (*trigger).to_owned()),
    }
}
