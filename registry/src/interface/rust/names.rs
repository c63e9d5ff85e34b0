//! Names types, fields and variants. A name from an earlier minor version is never reused for something else.
//!
//! A name is *pinned* if the contract asks for it with `x-rust-name`.

use std::collections::HashSet;

use evolvent_schema::{NodeId, Place};

use super::shared;
use super::words::{avoided, compound};
use crate::interface::case::Case;
use crate::interface::model::{Body, Def, Interface, Pin};
use crate::interface::scope::Scope;
use crate::{Contract, Finding};

/// The first `x-rust-name` in this case. One that starts with a capital names a type or variant, any other a field.
pub(in crate::interface) fn pin(
    scope: Scope<'_>,
    nodes: &[NodeId],
    case: Case,
    findings: &mut Vec<Finding>,
) -> Option<Pin> {
    let nodes = nodes.iter().filter(|_| scope.edition.is_for_rust());
    let mut pins = nodes.filter_map(|&node| scope.model[node].notes().rust_name.as_ref());
    let pin = pins.find(|(name, _)| name.starts_with(char::is_uppercase) == (case == Case::Pascal))?;
    if !case.is_valid(&pin.0) {
        findings.push(invalid(scope, &pin.0, pin.1));
        return None;
    }
    Some(pin.clone())
}

pub(in crate::interface) fn invalid_rust_name(scope: Scope<'_>, contract: &Contract) -> Option<Finding> {
    let name = contract.rust_name.as_ref().filter(|name| !Case::Pascal.is_valid(name))?;
    Some(invalid(scope, name, contract.place_of("/rust_name")))
}

fn invalid(scope: Scope<'_>, name: &str, place: Place) -> Finding {
    scope
        .error("invalid-rust-name", place, format!("{name:?} cannot be a Rust name"))
        .help("a type or a variant is spelt like `OrderLine`, and a field like `order_line`")
}

fn clash(scope: Scope<'_>, (name, place): &Pin) -> Finding {
    scope
        .error("rust-name-clash", *place, format!("the Rust name `{name}` is taken"))
        .label("in this version or an earlier minor, something else has it")
}

/// Names the fields or variants. Names from `old` have priority, then pinned names, then JSON names that are valid
/// Rust as they are, then the rest.
pub(super) fn name_slots(scope: Scope<'_>, def: &mut Def, old: Option<&Def>, findings: &mut Vec<Finding>) {
    let (case, mut taken) = match def.body {
        Body::Record { .. } => (Case::Snake, HashSet::new()),
        Body::Tuple | Body::Newtype => return,
        Body::Union => (Case::Pascal, HashSet::new()),
        Body::StringEnum | Body::ValueEnum | Body::Tagged { .. } => {
            (Case::Pascal, HashSet::from(["Unknown".to_owned()]))
        }
    };
    let (old, mut unnamed) = (old.map(Def::slots_by_key).unwrap_or_default(), Vec::new());
    for slot in &mut def.slots {
        let Some(before) = old.get(slot.key.as_str()) else {
            unnamed.push((case.natural(&slot.label), slot));
            continue;
        };
        slot.rust.name.clone_from(&before.rust.name);
        taken.insert(before.rust.name.clone());
        if let Some((pin, place)) = slot.rust.pin.as_ref().filter(|(pin, _)| *pin != slot.rust.name) {
            let message = format!("`{}` keeps the Rust name `{}` until the next major", slot.key, slot.rust.name);
            let finding = Finding::warning("rust-name-kept", message).at(scope.sources.locate(*place));
            findings.push(finding.label(format!("`{pin}` would break code written for an earlier minor")));
        }
    }
    unnamed.sort_by_cached_key(|(natural, slot)| {
        (slot.rust.pin.is_none(), *natural != slot.label, slot.label.len(), slot.key.clone())
    });
    let mut clashing = Vec::new();
    for (natural, slot) in unnamed {
        slot.rust.name = slot.rust.pin.as_ref().map_or(natural, |(pin, _)| pin.clone());
        if !taken.insert(slot.rust.name.clone()) {
            findings.extend(slot.rust.pin.as_ref().map(|pin| clash(scope, pin)));
            clashing.push(slot);
        }
    }
    for slot in clashing {
        let has_symbols = slot.label.contains(|char: char| !char.is_alphanumeric() && !"_- .".contains(char));
        let other = match slot.rust.name.as_str() {
            "Unknown" => "UnknownValue".to_owned(),
            _ if has_symbols => case.spelt_out(&slot.label),
            name => name.to_owned(),
        };
        slot.rust.name = case.claim(&mut taken, &[other]);
    }
}

/// Names the types. Names from `prior` stay reserved. Pinned names come next, then those from a file or a `$defs` key,
/// then those from the member that has the type.
pub(in crate::interface) fn name_types(
    scope: Scope<'_>,
    Interface { defs, findings, .. }: &mut Interface,
    prior: Option<&Interface>,
    root: String,
) {
    defs.iter_mut().for_each(|def| def.rust.names.retain(|name| *name != root));
    defs[0].rust.names.insert(0, root.clone());
    let earlier = prior.iter().flat_map(|prior| &prior.defs).flat_map(|def| def.rust.names.iter().cloned());
    let mut taken: HashSet<String> = earlier.chain([root]).collect();
    let mut pinned_at = Vec::new();
    for rust in defs[1..].iter_mut().map(|def| &mut def.rust) {
        let Some(pin) = &rust.pin else { continue };
        if taken.insert(pin.0.clone()) {
            rust.names.insert(0, pin.0.clone());
        } else if rust.names.is_empty() && !pinned_at.contains(&pin.1) {
            findings.push(clash(scope, pin));
        }
        // One schema can give several types, such as a union and its variants. The first gets the name.
        pinned_at.push(pin.1);
    }
    taken.extend(avoided(scope.edition));
    for def in defs[1..].iter_mut().filter(|def| def.rust.pin.is_none()) {
        if let Some(own) = def.hint.own.as_ref().filter(|own| taken.insert((*own).clone())) {
            def.rust.names.insert(0, own.clone());
        }
    }
    for index in 1..defs.len() {
        let Def { hint, rust, .. } = &defs[index];
        if rust.names.is_empty() {
            let candidates = [hint.role.clone(), compound(defs[hint.parent].rust.name(), &hint.role)];
            let name = Case::Pascal.claim(&mut taken, &candidates[usize::from(hint.needs_parent)..]);
            defs[index].rust.names.push(name);
        }
    }
    shared::mark(scope, defs);
}
