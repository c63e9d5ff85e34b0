//! Finds the replacements that apply to nothing in the generated code.

use evolvent_registry::interface::{Interface, Replacements, Ty};
use evolvent_registry::{Contract, Finding, Registry};

/// A warning for each of `replacements` that none of the `contracts` has a place for.
pub fn replacements(registry: &Registry, contracts: &[&Contract], replacements: &Replacements) -> Vec<Finding> {
    let formats = replacements.formats.iter().map(|(format, path)| {
        let alone = Replacements { formats: [(format.clone(), path.clone())].into(), ..Replacements::default() };
        (alone, format!("no generated event has a string or number with the format `{format}`"), path)
    });
    let types = replacements.types.iter().map(|(name, path)| {
        let alone = Replacements { types: [(name.clone(), path.clone())].into(), ..Replacements::default() };
        (alone, format!("no generated event has a value of the shared type `{name}`"), path)
    });
    // Each is tried alone, because two may name the same Rust type.
    let is_used =
        |alone: &Replacements| contracts.iter().any(|it| has_foreign(&registry.generated_interface(it, alone)));
    let unused = formats.chain(types).filter(|(alone, ..)| !is_used(alone));
    let findings = unused.map(|(_, cause, path)| {
        Finding::warning("unused-option", format!("`{path}` replaces nothing: {cause}"))
            .help("correct the name, or remove the option")
    });
    findings.collect()
}

fn has_foreign(interface: &Interface) -> bool {
    let mut values = interface.defs.iter().flat_map(|def| def.slots.iter().map(|slot| &slot.value).chain(&def.rest));
    values.any(|value| is_foreign(&value.ty))
}

fn is_foreign(ty: &Ty) -> bool {
    match ty {
        Ty::Nullable(inner) | Ty::List(inner) | Ty::Map(inner) => is_foreign(&inner.ty),
        other => matches!(other, Ty::Foreign(_)),
    }
}
