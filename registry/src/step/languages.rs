//! Which languages a step is held to.
//!
//! A registry may list TypeScript or Python late. The versions that were published before that promised nothing to
//! code in them, so a step that passes such a version is not judged for them.

use std::borrow::Cow;

use crate::{Contract, Language, Registry, Settings, SharedType};

impl Registry {
    /// The settings for the step from `old` to `new`.
    pub(super) fn settings_between(&self, old: &Contract, new: &Contract) -> Cow<'_, Settings> {
        let is_passed = |it: &&Contract| it.id == old.id && it.major() == old.major() && it.version > old.version;
        // No code is generated from a yanked version that `new` skips.
        self.settings_without(|language| {
            self.up_to(new).filter(is_passed).filter(|it| !new.skips(it)).any(|it| self.contents.predates(it, language))
        })
    }

    /// The settings for the step between two versions of a shared type. A type is published with what uses it.
    pub(super) fn settings_between_types(&self, old: &SharedType, new: &SharedType) -> Cow<'_, Settings> {
        let is_passed = |it: &&SharedType| {
            (it.name(), it.major()) == (old.name(), old.major())
                && old.version < it.version
                && it.version <= new.version
        };
        self.settings_without(|language| {
            let mut earlier = self.contracts().filter(|it| it.is_sound && self.contents.predates(it, language));
            earlier.any(|contract| self.types_used_by(contract.payload).iter().any(is_passed))
        })
    }

    fn settings_without(&self, is_late: impl Fn(Language) -> bool) -> Cow<'_, Settings> {
        let mut settings = Cow::Borrowed(self.settings());
        for language in self.settings().portable_languages().filter(|language| is_late(*language)) {
            settings.to_mut().unlist(language);
        }
        settings
    }
}
