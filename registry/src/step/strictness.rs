//! Which policy is in force for a version, and whether one policy asks less than another.

use std::fmt;

use crate::{Contract, Policy, Registry, Settings, Status};

/// A policy, and whether it compares a version with all earlier ones of its major.
#[derive(Clone, Copy)]
pub(crate) struct Strictness {
    pub policy: Policy,
    pub is_transitive: bool,
}

impl Strictness {
    /// What these versions, newest first, and the settings behind them ask for.
    pub fn of<'c>(settings: &Settings, versions: impl Iterator<Item = &'c Contract>) -> Strictness {
        let (policy, transitive) = versions
            .fold((None, None), |(policy, transitive), it| (policy.or(it.policy), transitive.or(it.transitive)));
        let policy = policy.unwrap_or(settings.policy);
        let may_choose = matches!(policy, Policy::Backward | Policy::Forward | Policy::Full);
        Strictness { policy, is_transitive: !may_choose || transitive.or(settings.transitive).unwrap_or(true) }
    }

    /// The key by which this allows a change that `before` refuses, if it does.
    pub fn loosens(self, before: Strictness) -> Option<&'static str> {
        match (before.policy, self.policy) {
            (Policy::None, _) => return None,
            (before, now) if before == now => {}
            (_, Policy::Cdevents) | (Policy::Backward, Policy::Semver) => {}
            (Policy::Backward | Policy::Forward, Policy::Full) => {}
            _ => return Some("policy"),
        }
        (before.is_transitive && !self.is_transitive).then_some("transitive")
    }
}

impl fmt::Display for Strictness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`{}", self.policy, if self.is_transitive { "" } else { " with `transitive: false`" })
    }
}

impl Registry {
    /// The policy in force for a version: the last one set by it or by an earlier version, or else the registry's. A
    /// draft's policy applies only to drafts.
    pub fn policy(&self, contract: &Contract) -> Policy {
        self.strictness(contract).policy
    }

    pub(crate) fn strictness(&self, contract: &Contract) -> Strictness {
        Strictness::of(self.settings(), self.binding(contract))
    }

    /// The versions whose policy and waivers apply to this one, from itself back to the first.
    pub(crate) fn binding(&self, contract: &Contract) -> impl Iterator<Item = &Contract> + use<'_> {
        let (status, skipped) = (contract.status, contract.skipped.clone());
        self.up_to(contract).filter(move |earlier| earlier.binds(status) && !skipped.contains(&earlier.version))
    }
}

impl Contract {
    /// Whether its policy and waivers apply to a later version with this status. A draft can be edited or deleted at
    /// will, so it binds only drafts.
    pub(super) fn binds(&self, later: Status) -> bool {
        later == Status::Draft || self.status != Status::Draft
    }
}
