//! The first step of generation: decides which Rust types one version of an event has, and names them.
//!
//! `graph` and `bodies` derive the types from the schema. `history` adapts them to the previous minor version, `names`
//! names them, and `boxes` breaks their cycles. `shared` then collects the types that events have in common.

mod bodies;
mod boxes;
mod graph;
mod history;
mod model;
mod names;
mod shared;

use evolvent_registry::{Contract, Registry, Status};

pub use model::{Body, Def, Plan, Rules, Slot, Ty, Use};
pub use names::PRELUDE;
pub use shared::Shared;

use crate::options::Options;

/// Whether `contract` must keep the Rust names and types of `other`, another version of the same event.
pub fn inherits(contract: &Contract, other: &Contract) -> bool {
    other.major() == contract.major() && other.version < contract.version && other.status != Status::Draft
}

impl<'r> Plan<'r> {
    /// Plans a version so that source code written for the earlier ones of its major still compiles.
    pub fn new(registry: &'r Registry, contract: &'r Contract, options: &'r Options) -> Plan<'r> {
        let versions = registry.event(&contract.id).map_or(&[][..], |event| event.versions());
        let earlier = versions.iter().filter(|other| inherits(contract, other));
        let prior = earlier.fold(None, |prior, version| Some(Plan::after(prior.as_ref(), registry, version, options)));
        Plan::after(prior.as_ref(), registry, contract, options)
    }

    /// As [`Plan::new`], given the plan of the last version that `contract` [`inherits`] from.
    pub fn after(
        prior: Option<&Plan<'r>>,
        registry: &'r Registry,
        contract: &'r Contract,
        options: &'r Options,
    ) -> Plan<'r> {
        let mut plan = graph::build(registry, contract, options);
        if let Some(prior) = prior {
            history::inherit(registry, &mut plan, prior);
        }
        names::name_types(registry, &mut plan, prior);
        plan.findings = plan.findings.into_iter().map(|finding| finding.about(contract)).collect();
        plan
    }
}
