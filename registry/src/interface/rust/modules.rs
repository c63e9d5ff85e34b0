//! The Rust names that are made from an event's id.

use std::collections::HashMap;

use crate::interface::case::Case;
use crate::{Contract, Finding, Registry, Settings};

/// The name of an event's module, such as `order_placed`.
pub fn module_name(settings: &Settings, id: &str) -> String {
    Case::Snake.of_id(settings.local_id(id))
}

/// The name of an event's own type: its `rust_name` if that is valid, or else one such as `OrderPlaced`.
pub fn type_name(settings: &Settings, id: &str, rust_name: Option<&str>) -> String {
    let pinned = rust_name.filter(|name| Case::Pascal.is_valid(name));
    pinned.map_or_else(|| Case::Pascal.of_id(settings.local_id(id)), str::to_owned)
}

/// The name of a major's variant in `AnyEvent`, such as `OrderPlacedV1`.
pub fn variant_name(settings: &Settings, contract: &Contract) -> String {
    let event = type_name(settings, &contract.id, None);
    format!("{}{}", event.trim_end_matches('_'), contract.major().module().to_uppercase())
}

/// Reports each event whose id gives the same Rust name as another event's id.
pub fn module_clashes<'r>(registry: &Registry, contracts: impl IntoIterator<Item = &'r Contract>) -> Vec<Finding> {
    id_clashes(registry, contracts, "rust-name-clash", "Rust")
}

pub(in crate::interface) fn id_clashes<'r>(
    registry: &Registry,
    contracts: impl IntoIterator<Item = &'r Contract>,
    rule: &'static str,
    languages: &str,
) -> Vec<Finding> {
    let mut owners: HashMap<String, &Contract> = HashMap::new();
    let clashes = contracts.into_iter().filter_map(|contract| {
        let settings = registry.settings();
        [module_name(settings, &contract.id), type_name(settings, &contract.id, None)].into_iter().find_map(|name| {
            let owner = *owners.entry(name.clone()).or_insert(contract);
            (owner.id != contract.id).then(|| {
                let message = format!("`{}` and `{}` are both `{name}` in {languages}", owner.id, contract.id);
                let finding = Finding::error(rule, message)
                    .at(registry.locate(contract.place_of("/id")))
                    .note(format!("the other is in {}", owner.path))
                    .help("give one of them another id")
                    .about(contract);
                Finding { spares_format_1: registry.is_published_by_format_1(owner), ..finding }
            })
        })
    });
    clashes.collect()
}
