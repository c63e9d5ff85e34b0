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
        let interface = match replacements.is_empty() {
            true => Cow::Borrowed(registry.interface(contract)),
            false => Cow::Owned(registry.interface_with(contract, replacements)),
        };
        Selected { contract, interface }
    }
}
