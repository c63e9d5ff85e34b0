//! Names types, fields and variants. A name from an earlier minor version is never reused for something else.
//!
//! A name is *pinned* if the contract asks for it with `x-rust-name`.

use std::collections::HashSet;

use evolvent_registry::{Finding, Registry};
use evolvent_schema::Place;

use super::model::{Body, Def, Plan};
use crate::ident::Case;

/// The prelude names that generated code uses, with the full paths to use where a generated type shadows them.
pub const PRELUDE: [(&str, &str); 9] = [
    ("Box", "::std::boxed::Box"),
    ("Err", "::core::result::Result::Err"),
    ("Into", "::core::convert::Into"),
    ("None", "::core::option::Option::None"),
    ("Ok", "::core::result::Result::Ok"),
    ("Option", "::core::option::Option"),
    ("Some", "::core::option::Option::Some"),
    ("String", "::std::string::String"),
    ("Vec", "::std::vec::Vec"),
];

/// Names that would shadow the prelude after a glob import. A type gets one only if its contract asks for it.
pub(super) fn avoided() -> HashSet<String> {
    let others = ["Result", "Default", "Clone", "Copy", "From", "Iterator", "Send", "Sync", "Drop", "Self_"];
    PRELUDE.iter().map(|(name, _)| *name).chain(others).map(str::to_owned).collect()
}

pub(super) fn invalid(registry: &Registry, name: &str, place: Place) -> Finding {
    Finding::error("invalid-rust-name", format!("{name:?} cannot be a Rust name"))
        .at(registry.locate(place))
        .help("a type or a variant is spelt like `OrderLine`, and a field like `order_line`")
}

fn clash(registry: &Registry, (name, place): &(String, Place)) -> Finding {
    Finding::error("rust-name-clash", format!("the Rust name `{name}` is taken"))
        .at(registry.locate(*place))
        .label("in this version or an earlier minor, something else has it")
}

/// Names the fields or variants. Names from `old` have priority, then pinned names, then JSON names that are valid
/// Rust as they are, then the rest.
pub(super) fn name_slots(registry: &Registry, def: &mut Def<'_>, old: Option<&Def<'_>>, findings: &mut Vec<Finding>) {
    let (case, mut taken) = match def.body {
        Body::Record { .. } => (Case::Snake, HashSet::new()),
        Body::Tuple | Body::Newtype => return,
        Body::Union => (Case::Pascal, HashSet::new()),
        Body::StringEnum | Body::ValueEnum | Body::Tagged { .. } => {
            (Case::Pascal, HashSet::from(["Unknown".to_owned()]))
        }
    };
    let mut unnamed = Vec::new();
    for slot in &mut def.slots {
        let Some(before) = old.and_then(|old| old.slot(&slot.key)) else {
            unnamed.push((case.natural(&slot.label), slot));
            continue;
        };
        slot.name.clone_from(&before.name);
        taken.insert(before.name.clone());
        if let Some((pin, place)) = slot.pin.filter(|(pin, _)| *pin != slot.name) {
            let message = format!("`{}` keeps the Rust name `{}` until the next major", slot.key, slot.name);
            let finding = Finding::warning("rust-name-kept", message).at(registry.locate(*place));
            findings.push(finding.label(format!("`{pin}` would break code written for an earlier minor")));
        }
    }
    unnamed.sort_by_cached_key(|(natural, slot)| {
        (slot.pin.is_none(), *natural != slot.label, slot.label.len(), slot.key.clone())
    });
    let mut clashing = Vec::new();
    for (natural, slot) in unnamed {
        slot.name = slot.pin.map_or(natural, |(pin, _)| pin.clone());
        if !taken.insert(slot.name.clone()) {
            findings.extend(slot.pin.map(|pin| clash(registry, pin)));
            clashing.push(slot);
        }
    }
    for slot in clashing {
        let has_symbols = slot.label.contains(|char: char| !char.is_alphanumeric() && !"_- .".contains(char));
        let other = match slot.name.as_str() {
            "Unknown" => "UnknownValue".to_owned(),
            _ if has_symbols => case.spelt_out(&slot.label),
            name => name.to_owned(),
        };
        slot.name = case.claim(&mut taken, &[other]);
    }
}

/// Names the types. Names from `prior` stay reserved. Pinned names come next, then those from a file or a `$defs` key,
/// then those from the member that has the type.
pub(super) fn name_types(registry: &Registry, plan: &mut Plan<'_>, prior: Option<&Plan<'_>>) {
    let root = root_name(registry, plan);
    plan.defs.iter_mut().for_each(|def| def.names.retain(|name| *name != root));
    plan.defs[0].names.insert(0, root.clone());
    let earlier = prior.iter().flat_map(|prior| &prior.defs).flat_map(|def| def.names.iter().cloned());
    let mut taken: HashSet<String> = earlier.chain([root]).collect();
    let mut pinned_at = Vec::new();
    for def in &mut plan.defs[1..] {
        let Some(pin) = def.hint.pin else { continue };
        if taken.insert(pin.0.clone()) {
            def.names.insert(0, pin.0.clone());
        } else if !def.names.contains(&pin.0) && !pinned_at.contains(&pin.1) && def.names.is_empty() {
            plan.findings.push(clash(registry, pin));
        }
        // One schema can give several types, such as a union and its variants. The first gets the name.
        pinned_at.push(pin.1);
    }
    taken.extend(avoided());
    for def in plan.defs[1..].iter_mut().filter(|def| def.hint.pin.is_none()) {
        if let Some(own) = def.hint.own.as_ref().filter(|own| taken.insert((*own).clone())) {
            def.names.insert(0, own.clone());
        }
    }
    for index in 1..plan.defs.len() {
        let def = &plan.defs[index];
        if def.names.is_empty() {
            let parent = plan.defs[def.hint.parent].names.first().map_or("", String::as_str);
            let candidates = [def.hint.role.clone(), compound(parent, &def.hint.role)];
            let name = Case::Pascal.claim(&mut taken, &candidates[usize::from(def.hint.needs_parent)..]);
            plan.defs[index].names.push(name);
        }
    }
}

/// Joins two names. Only the end of a very long first name is kept.
pub(super) fn compound(first: &str, second: &str) -> String {
    const KEPT: usize = 48;
    let start = (first.len().saturating_sub(KEPT)..first.len()).find(|&at| first.as_bytes()[at].is_ascii_uppercase());
    format!("{}{}", first[start.unwrap_or(0)..].trim_end_matches('_'), second.trim_end_matches('_'))
}

fn root_name(registry: &Registry, plan: &mut Plan<'_>) -> String {
    match &plan.contract.rust_name {
        Some(name) if Case::Pascal.is_valid(name) => return name.clone(),
        Some(name) => plan.findings.push(invalid(registry, name, plan.contract.place_of("/rust_name"))),
        None => {}
    }
    Case::Pascal.of_id(registry.settings().local_id(&plan.contract.id))
}
