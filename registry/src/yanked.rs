//! Decides which later versions a yanked version still binds.
//!
//! It binds none that is published after the yank. One that was published before keeps the names, the policy and the
//! waivers that it took over, since programs rely on them. Each line of the lock lists the versions that it skips, so
//! the answer does not depend on the order in which branches are merged.

use semver::Version;

use crate::contents::Contents;
use crate::lock::Lock;
use crate::{Contract, Registry};

impl Contract {
    /// Whether the version is withdrawn.
    pub fn is_yanked(&self) -> bool {
        self.yanked.is_some()
    }

    /// `yanked`, or else the name of the status.
    pub fn standing(&self) -> &'static str {
        if self.is_yanked() { "yanked" } else { self.status.name() }
    }

    /// Whether this version takes nothing over from an earlier one, because that was yanked.
    pub(crate) fn skips(&self, earlier: &Contract) -> bool {
        self.skipped.contains(&earlier.version)
    }
}

impl Registry {
    /// The yanked versions before this one in its major. Its schema need not accept their events.
    pub fn yanked_before(&self, contract: &Contract) -> Vec<&Version> {
        let earlier = self.up_to(contract).skip(1).take_while(|it| it.major() == contract.major());
        earlier.filter(|it| it.is_yanked()).map(|it| &it.version).collect()
    }
}

impl Contents {
    /// Tells each version which earlier ones it skips. The lock and the events must be loaded.
    pub fn skip_yanked(&mut self) {
        for event in &mut self.events {
            for index in 1..event.versions.len() {
                event.versions[index].skipped = skipped(&self.lock, &event.versions[..index], &event.versions[index]);
            }
        }
    }
}

fn skipped(lock: &Lock, earlier: &[Contract], contract: &Contract) -> Vec<Version> {
    let published = lock.get(contract);
    // Only a policy reaches into another major.
    let could_bind = |it: &Contract| it.major() == contract.major() || it.policy.is_some() || it.transitive.is_some();
    let is_skipped = |it: &&Contract| {
        let was_never_binding = || published.is_none() || lock.get(it).is_none();
        published.is_some_and(|published| published.skips.contains(&it.version))
            || (it.is_yanked() && could_bind(it) && was_never_binding())
    };
    earlier.iter().filter(is_skipped).map(|it| it.version.clone()).collect()
}
