//! What the lock holds of Rust beyond single versions: the names of shared types, and that Rust is listed.

use super::Baseline;
use crate::event::preferred;
use crate::interface::rust::{Shared, split_owner};
use crate::{Contract, Event, Finding, Language, Level, Location, Status};

impl Baseline<'_, '_> {
    /// Reports each recorded name that the module of shared types has lost, as it does when a file moves.
    pub(super) fn shared_names(&self) -> Vec<Finding> {
        let registry = self.registry;
        if self.lock.shared_rust_names.is_empty() || !registry.settings().lists(Language::Rust) {
            return Vec::new();
        }
        let was_live = |it: &&Contract| self.lock.get(it).is_some_and(|it| it.status != Status::Removed);
        let majors = registry.events().iter().flat_map(Event::majors);
        // The lock has a yanked version's names until it is written again.
        let generated = majors.flat_map(|major| {
            let live = || major.iter().filter(was_live);
            live()
                .rev()
                .take_while(|it| it.is_yanked())
                .chain(live().rfind(|it| !it.is_yanked()))
                .chain(preferred(major.iter()))
        });
        let owners = Shared::of(registry, generated.filter(|it| it.is_sound)).owners;
        let lost = self.lock.shared_rust_names.iter().map(|(name, owner)| (name, split_owner(owner)));
        let lost = lost.filter(|(name, _)| !self.lock.unsettled_names.contains(*name));
        let lost = lost.filter(|(name, (_, mark))| owners.get(*name).is_none_or(|now| split_owner(now).1 != *mark));
        let findings = lost.map(|(name, (file, _))| {
            let message = format!("the shared Rust type `{name}` is published {}, but has lost that name", self.source);
            Finding::error("published-renamed", message)
                .at(Some(Location::new(file, 0, 0)))
                .help(format!("restore the file's path, or give the type `x-rust-name: {name}`"))
        });
        findings.collect()
    }

    /// Shows that the published Rust names are not compared, because `languages` has dropped Rust.
    pub(super) fn dropped_rust(&self) -> Option<Finding> {
        let mut roots = self.lock.versions.values().filter_map(|published| published.definitions.first());
        let is_dropped = !self.registry.settings().lists(Language::Rust)
            && roots.any(|root| root.sections.contains_key(Language::Rust.name()));
        let listed = self.registry.contents.settings_outline.as_ref()?.get("languages").filter(|_| is_dropped)?;
        let message = format!("Rust names are published {}, but `languages` leaves them unchecked", self.source);
        let finding = Finding::error("settings-loosened", message).at(self.registry.locate(listed.place));
        Some(Finding { level: Level::Waived, ..finding })
    }
}
