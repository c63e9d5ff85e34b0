//! The versions that one service's code is made from.

use evolvent_registry::{Contract, Event, Registry, Service, Usage};

use crate::error::Error;
use crate::options::Options;
use crate::selected::Selected;

impl Options {
    /// The version to generate for each major that the service produces or consumes, ordered by id and version.
    pub(crate) fn select_for<'r>(
        &self,
        registry: &'r Registry,
        service: &Service,
        pins: &[&'r Contract],
    ) -> Result<Vec<&'r Contract>, Error> {
        if !self.only.is_empty() {
            return Err(Error::other(format!(
                "`only` does not work with `service`: {} lists the events",
                service.path
            )));
        }
        let is_used = |contract: &Contract| covers(&service.produces, contract) || covers(&service.consumes, contract);
        if let Some(pin) = pins.iter().find(|pin| !is_used(pin)) {
            return Err(Error::other(format!("{pin} is pinned, but no range in {} has that version", service.path)));
        }
        // The check says so too, unless a faulty file of the event might have been the match.
        for usage in service.produces.iter().chain(&service.consumes) {
            if !registry.lookup_event(&usage.event)?.versions().iter().any(|contract| usage.matches(contract)) {
                let (path, Usage { event, range, .. }) = (&service.path, usage);
                return Err(Error::other(format!("{path} names {event} {range}, which no version matches")));
            }
        }
        let majors = registry.events().iter().flat_map(Event::majors);
        let chosen = majors.filter_map(|versions| {
            let within = |sides: &[&[Usage]]| {
                self.newest(versions.iter().filter(|contract| sides.iter().all(|side| covers(side, contract))))
            };
            // A major has one module. Where the ranges part, the version that the service writes decides.
            let (produces, consumes) = (&service.produces[..], &service.consumes[..]);
            let pinned = versions.iter().find(|contract| pins.iter().any(|pin| std::ptr::eq(*pin, *contract)));
            pinned.or_else(|| [&[produces, consumes][..], &[produces], &[consumes]].into_iter().find_map(within))
        });
        Ok(chosen.collect())
    }

    /// Which events are generated, as the words that follow "any event" in a doc comment.
    pub fn scope(&self) -> &'static str {
        if self.service.is_some() { "that the service produces or consumes" } else { "of the registry" }
    }

    /// Those of `versions` whose major the service consumes. `None` if the code is not for a service.
    pub fn incoming<'v, 'r>(&self, registry: &Registry, versions: &'v [Selected<'r>]) -> Option<Vec<&'v Selected<'r>>> {
        let consumes = &registry.lookup_service(self.service.as_deref()?).ok()?.consumes;
        let is_consumed = |it: &&Selected<'_>| consumes.iter().any(|usage| registry.uses_major_of(usage, it.contract));
        Some(versions.iter().filter(is_consumed).collect())
    }
}

fn covers(usages: &[Usage], contract: &Contract) -> bool {
    usages.iter().any(|usage| usage.matches(contract))
}
