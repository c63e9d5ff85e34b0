//! What the lock holds of a language beyond single versions: the names of shared types, and that it is listed.

use super::Baseline;
use crate::event::preferred;
use crate::interface::rust::{Shared, split_owner};
use crate::{Contract, Edition, Event, Finding, Language, Level, Location, Status};

impl Baseline<'_, '_> {
    /// Reports each recorded name that the module of shared types has lost, as it does when a file moves.
    pub(super) fn shared_names(&self) -> Vec<Finding> {
        let settings = self.registry.settings();
        let languages = settings.lists(Language::Rust).then_some(Language::Rust).into_iter();
        let mut findings = languages.chain(settings.portable_languages().take(1)).map(|it| self.shared_names_in(it));
        // One move loses a name in every language.
        findings.find(|findings| !findings.is_empty()).unwrap_or_default()
    }

    /// The recorded names that the module of shared types loses by a move to another edition, each with its file.
    pub(super) fn shared_names_left_behind(&self) -> Vec<(&str, &str)> {
        let (recorded, edition) = (self.recorded_edition(Language::Rust), self.registry.settings().edition);
        if recorded == edition {
            return Vec::new();
        }
        let gone = self.lost_names(recorded);
        self.lost_names(edition).into_iter().filter(|it| !gone.contains(it)).collect()
    }

    /// The edition of the recorded shared names. After a merge it is the one that the settings have left.
    fn recorded_edition(&self, language: Language) -> Edition {
        let edition = language.edition(self.registry.settings());
        let mut recorded = self.lock.versions.values().map(|published| published.edition);
        recorded.find(|it| language == Language::Rust && *it != edition).unwrap_or(edition)
    }

    /// The recorded names that no shared type of that edition has, each with its file.
    fn lost_names(&self, edition: Edition) -> Vec<(&str, &str)> {
        let registry = self.registry;
        if self.lock.shared_names(edition).is_empty() {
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
        let owners = Shared::of(registry, edition, generated.filter(|it| it.is_sound)).owners;
        let lost = self.lock.shared_names(edition).iter().map(|(name, owner)| (name, split_owner(owner)));
        let lost = lost.filter(|(name, _)| !self.lock.unsettled_names.contains(*name));
        let lost = lost.filter(|(name, (_, mark))| owners.get(*name).is_none_or(|now| split_owner(now).1 != *mark));
        lost.map(|(name, (file, _))| (name.as_str(), file)).collect()
    }

    fn shared_names_in(&self, language: Language) -> Vec<Finding> {
        let (recorded, edition) = (self.recorded_edition(language), language.edition(self.registry.settings()));
        let mut lost = self.lost_names(recorded);
        if recorded != edition {
            let still_lost = self.lost_names(edition);
            lost.retain(|it| still_lost.contains(it));
        }
        let findings = lost.into_iter().map(|(name, file)| {
            let message = format!(
                "the shared {} type `{name}` is published {}, but has lost that name",
                language.title(),
                self.source
            );
            let other_way = match language {
                Language::Rust => format!("give the type `x-rust-name: {name}`"),
                _ => "delete that name's line from the lock, and update the code that imports it".to_owned(),
            };
            Finding::error("published-renamed", message)
                .at(Some(Location::new(file, 0, 0)))
                .help(format!("restore the file's path, or {other_way}"))
        });
        findings.collect()
    }

    /// Shows that a language's published names are not compared, because `languages` has dropped it.
    pub(super) fn dropped_language(&self, language: Language) -> Option<Finding> {
        let is_dropped = !self.registry.settings().lists(language)
            && self.lock.versions.values().any(|published| published.records(language));
        let outline = self.registry.contents.settings_outline.as_ref().filter(|_| is_dropped)?;
        let message =
            format!("{} names are published {}, but `languages` leaves them unchecked", language.title(), self.source);
        let at = self.registry.locate(outline.get("languages").unwrap_or(outline).place);
        Some(Finding { level: Level::Waived, ..Finding::error("settings-loosened", message).at(at) })
    }
}
