//! The Rust types of a version without their impls, as the site shows them.

use evolvent_registry::{Contract, Event, Registry, Report};

use crate::emit::module::Module;
use crate::emit::module_name;
use crate::error::Error;
use crate::ident::ident;
use crate::options::Options;
use crate::plan::{Plan, inherits};
use crate::print;

/// The Rust types of one version.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preview {
    /// Such as `order_placed::v1`.
    pub module_path: String,
    /// Such as `OrderPlaced`.
    pub type_name: String,
    /// The structs and enums without their impls, the event's own first.
    pub code: String,
}

/// Shows the types that a version's module would have. The cost does not depend on the size of the registry.
pub fn preview(registry: &Registry, contract: &Contract) -> Result<Preview, Error> {
    let options = Options::default();
    show(registry, &options, &mut Plan::new(registry, contract, &options))
}

/// The [`preview`] of each of an event's versions, oldest first. Each version is planned only once.
pub fn previews(registry: &Registry, event: &Event) -> Vec<Result<Preview, Error>> {
    let options = Options::default();
    let mut plans: Vec<Plan<'_>> = Vec::new();
    for contract in event.versions() {
        let prior = plans.iter().rfind(|plan| inherits(contract, plan.contract));
        plans.push(Plan::after(prior, registry, contract, &options));
    }
    plans.iter_mut().map(|plan| show(registry, &options, plan)).collect()
}

fn show(registry: &Registry, options: &Options, plan: &mut Plan<'_>) -> Result<Preview, Error> {
    Error::if_errors(Report::new(std::mem::take(&mut plan.findings)))?;
    let contract = plan.contract;
    Ok(Preview {
        module_path: format!("{}::{}", ident(&module_name(registry, contract)), contract.major().module()),
        type_name: plan.name().to_owned(),
        code: print::pretty(Module::new(registry, options, &plan.defs).of_event(contract).outline())?,
    })
}
