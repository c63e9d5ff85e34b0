//! A version that code is generated for.

use std::borrow::Cow;

use evolvent_registry::interface::{Interface, Replacements};
use evolvent_registry::{Contract, Registry};

/// A version, with the interface to print.
pub struct Selected<'r> {
    pub contract: &'r Contract,
    pub interface: Cow<'r, Interface>,
}

impl<'r> Selected<'r> {
    pub fn new(registry: &'r Registry, contract: &'r Contract, replacements: &Replacements) -> Selected<'r> {
        Selected { contract, interface: registry.generated_interface(contract, replacements) }
    }
}
