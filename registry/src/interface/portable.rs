//! The names that TypeScript and Python have in common: those of modules and types.
//!
//! Both print the *portable* interface. It has the types of edition 2 whatever the settings say, and is named by the
//! rules in `rust`, except that it ignores the Rust names that a contract asks for and avoids the words that either
//! language reserves.

use std::borrow::Cow;

pub use super::rust::Shared;
use super::{Case, Def, Interface, Replacements, python, rust, typescript};
use crate::{Contract, Edition, Finding, Registry, Settings};

/// The module of shared types.
pub const SHARED_MODULE: &str = "types";

/// The modules that stand beside those of the events.
pub const RESERVED_MODULES: [&str; 6] = [SHARED_MODULE, "cloudevents", "envelopes", "incoming", "index", "support"];

impl Registry {
    /// The interface that TypeScript and Python print for a version.
    pub fn portable_interface<'r>(&'r self, contract: &'r Contract) -> Cow<'r, Interface> {
        self.generated_interface_in(Edition::Portable, contract, &Replacements::default())
    }
}

/// The name of an event's folder, such as `order_placed`.
pub fn module_name(settings: &Settings, id: &str) -> String {
    let name = rust::module_name(settings, id);
    if RESERVED_MODULES.iter().chain(python::KEYWORDS).any(|word| *word == name) { name + "_" } else { name }
}

/// A type's name in its module.
pub fn type_name(def: &Def) -> &str {
    def.rust.name()
}

/// A type's names in earlier minor versions, which it keeps as aliases.
pub fn aliases(def: &Def) -> &[String] {
    def.rust.names.get(1..).unwrap_or_default()
}

/// Whether a type is defined in the module of shared types, and only re-exported from the event's module.
pub fn is_shared(def: &Def) -> bool {
    def.rust.is_shared
}

/// A name for a major that no other in the registry has, such as `OrderPlacedV1`.
pub fn variant_name(settings: &Settings, contract: &Contract) -> String {
    rust::variant_name(settings, contract)
}

/// Reports each event whose id gives the same module or type name as another event's id.
pub fn module_clashes<'r>(registry: &Registry, contracts: impl IntoIterator<Item = &'r Contract>) -> Vec<Finding> {
    rust::id_clashes(registry, contracts, "module-name-clash", "TypeScript and Python")
}

/// The names that no type has.
pub(super) fn reserved_types() -> impl Iterator<Item = &'static str> {
    typescript::RESERVED_TYPES.iter().chain(python::RESERVED_TYPES).copied()
}

/// The name of an event's own type, such as `OrderPlaced`.
pub(super) fn event_name(settings: &Settings, id: &str) -> String {
    let name = Case::Pascal.of_id(settings.local_id(id));
    if reserved_types().any(|word| word == name) { name + "_" } else { name }
}
