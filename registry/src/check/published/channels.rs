//! Edits to the channels of what is published.

use super::Baseline;
use crate::check::impact::at_key;
use crate::lock::Published;
use crate::{Contract, Event, Finding, Status};

impl Baseline<'_, '_> {
    pub(super) fn changed_channels(&self, contract: &Contract, published: &Published) -> Option<Finding> {
        let breaks = Some(contract.channels.breaks(&published.channels)).filter(|it| !it.is_empty())?;
        let message = format!("{contract} is published {}, but its `channels` have changed", self.source);
        let finding = Finding::error("published-changed", message)
            .label(breaks.join("; "))
            .help(format!("{}; a published version can only append a channel", super::payload::RUN_BUMP));
        Some(at_key(self.registry, contract, "/channels", finding))
    }

    /// One warning for each major that gets a channel, and is published without any.
    pub(super) fn first_channels(&self) -> impl Iterator<Item = Finding> {
        let events = self.registry.events().iter().filter(|event| self.only.is_none_or(|only| only == event.id()));
        events.flat_map(Event::majors).filter_map(|major| {
            let contract = major.iter().rfind(|it| self.gets_first_channel(major, it))?;
            let message = format!("the traffic of {contract} moves to the channel `{}`", contract.channels.first()?);
            let finding = Finding::warning("channel-added", message)
                .label(format!("{} is published {} with no channel", contract.major(), self.source))
                .help("make sure that its consumers read that channel, then run `evolvent lock`");
            Some(at_key(self.registry, contract, "/channels", finding))
        })
    }

    /// A version that is not published takes over the traffic of the newest one before it that is.
    fn gets_first_channel(&self, major: &[Contract], contract: &Contract) -> bool {
        let mut so_far = major.iter().rev().filter(|it| it.version <= contract.version);
        !contract.channels.is_empty()
            && !contract.is_yanked()
            && matches!(contract.status, Status::Stable | Status::Deprecated)
            && so_far.find_map(|it| self.lock.get(it)).is_some_and(|published| published.channels.is_empty())
    }
}
