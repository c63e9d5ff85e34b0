//! Edits to what a published version declares beside its payload: its names and its keys.

use super::Baseline;
use crate::check::impact::at_key;
use crate::interface::{Key, rust};
use crate::lock::{Format, Published};
use crate::wire::implied_name;
use crate::{Contract, Finding, Language, Level, Standard};

const RENAMED: &str = "published-renamed";

impl Baseline<'_, '_> {
    /// Whether events may have been sent in this standard. CloudEvents is the default envelope, so it always counts.
    fn is_in_use(&self, standard: Standard) -> bool {
        let listed =
            if self.lock.format == Format::One { &self.registry.settings().standards } else { &self.lock.standards };
        standard == Standard::CloudEvents || listed.contains(&standard)
    }

    /// The gravest change to a name that the contract gives, or gave.
    pub(super) fn renamed(&self, contract: &Contract, published: &Published) -> Option<Finding> {
        let wire = Standard::ALL.iter().filter_map(|standard| self.wire_name(contract, published, *standard));
        wire.chain(self.rust_name(contract, published)).filter(|_| contract.is_sound).min_by_key(|it| it.level)
    }

    fn wire_name(&self, contract: &Contract, published: &Published, standard: Standard) -> Option<Finding> {
        let pinned = published.names.get(&format!("wire.{standard}"));
        // Where the contract never gave a name, only the namespace can have changed it.
        pinned.map(String::as_str).or(contract.wire.get(standard))?;
        let before =
            pinned.cloned().unwrap_or_else(|| implied_name(self.lock.namespace.as_deref(), &contract.id, standard));
        let now = self.registry.settings().wire_name(contract, standard);
        let message = format!("{contract} is published {} with the {} type `{before}`", self.source, standard.title());
        let mut finding = self.renaming(contract, &format!("/wire/{standard}"), message, pinned.is_some());
        if pinned.is_none() && !self.is_in_use(standard) {
            finding.level = Level::Warning;
            finding.help = Some(format!("if no {} event was sent, `evolvent lock` records the name", standard.title()));
        }
        (before != now).then(|| finding.label(format!("it is now `{now}`")))
    }

    pub(super) fn rust_name(&self, contract: &Contract, published: &Published) -> Option<Finding> {
        let (settings, pinned) = (self.registry.settings(), published.names.get("rust_name").map(String::as_str));
        let [before, now] =
            [pinned, contract.rust_name.as_deref()].map(|it| rust::type_name(settings, &contract.id, it));
        (before != now && settings.lists(Language::Rust)).then(|| {
            let message = format!("{contract} is published {} with the Rust type `{before}`", self.source);
            self.renaming(contract, "/rust_name", message, pinned.is_some()).label(format!("it is now `{now}`"))
        })
    }

    fn renaming(&self, contract: &Contract, pointer: &str, message: String, was_pinned: bool) -> Finding {
        let finding = Finding::error(RENAMED, message).help("restore the name, and give the new one to the next major");
        // The first release let a contract add a name, so a format 1 lock may be older than one that is in use.
        let spares_format_1 = !was_pinned && self.lock.get(contract).is_some_and(|it| it.format() == Format::One);
        at_key(self.registry, contract, pointer, Finding { spares_format_1, ..finding })
    }

    pub(super) fn changed_keys(&self, contract: &Contract, published: &Published) -> Option<Finding> {
        let before = |key: Key| published.keys.get(key.name()).map(String::as_str);
        let key = Key::ALL
            .into_iter()
            .find(|key| published.format() == Format::Two && before(*key) != key.locked(contract))?;
        let [was, is] =
            [before(key), key.locked(contract)].map(|it| it.map_or("none".to_owned(), |it| format!("`{it}`")));
        let message = format!("{contract} is published {}, but its `{}` has changed", self.source, key.name());
        let finding = Finding::error("published-changed", message)
            .label(format!("it was {was}, and is now {is}"))
            .help(super::payload::RUN_BUMP);
        Some(at_key(self.registry, contract, &format!("/{}", key.name()), finding))
    }

    /// Reports a change of namespace that would change the wire type of a published version.
    pub(super) fn namespace(&self, present: &[(&Contract, &Published)]) -> Option<Finding> {
        let settings = self.registry.settings();
        let are_known = self.earlier.is_none_or(|earlier| earlier.settings_outline.is_some());
        let is_changed = are_known && settings.namespace != self.lock.namespace;
        let outline = self.registry.contents.settings_outline.as_ref().filter(|_| is_changed)?;
        let standards =
            || Standard::ALL.into_iter().filter(|it| self.is_in_use(*it) || settings.standards.contains(it));
        let mut uses = present.iter().flat_map(|(contract, _)| standards().map(move |standard| (contract, standard)));
        uses.find_map(|(contract, standard)| {
            let before = implied_name(self.lock.namespace.as_deref(), &contract.id, standard);
            let now = settings.wire_name(contract, standard);
            (contract.wire.get(standard).is_none() && before != now).then(|| {
                let message = format!("this namespace renames events that are published {}", self.source);
                Finding::error("namespace-changed", message)
                    .at(self.registry.locate(outline.get("namespace").unwrap_or(outline).place))
                    .label(format!("the {} type of {contract} was `{before}`, and is now `{now}`", standard.title()))
                    .help("restore it, or give each published version its old name under `wire`")
            })
        })
    }
}
