//! The Rust types of a version without their impls, as the site shows them.

use evolvent_registry::interface::rust::module_name;
use evolvent_registry::{Contract, Event, Registry, Report};

use super::ident::ident;
use super::module::Module;
use super::print;
use crate::error::Error;
use crate::options::Options;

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
    let interface = registry.interface(contract);
    Error::if_errors(Report::new(interface.obstacles.clone()))?;
    let module = module_name(registry.settings(), &contract.id);
    Ok(Preview {
        module_path: format!("{}::{}", ident(&module), contract.major().module()),
        type_name: interface.rust_name().to_owned(),
        code: print::pretty(Module::new(registry, &Options::default(), &interface.defs).of_event(contract).outline())?,
    })
}

/// The [`preview`] of each of an event's versions, oldest first.
pub fn previews(registry: &Registry, event: &Event) -> Vec<Result<Preview, Error>> {
    event.versions().iter().map(|contract| preview(registry, contract)).collect()
}
