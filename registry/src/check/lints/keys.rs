//! Checks that `subject`, `partition_key` and `ordering_key` point at a scalar that the payload declares, and that is
//! not sensitive.

use std::collections::HashSet;

use evolvent_schema::secrets::Sensitivity;
use evolvent_schema::{Constraint, Model, NodeId, Types, pointer};

use crate::{Contract, Finding, Registry};

pub(crate) fn check(registry: &Registry, contract: &Contract, findings: &mut Vec<Finding>) {
    let keys = [
        ("subject", &contract.subject),
        ("partition_key", &contract.partition_key),
        ("ordering_key", &contract.ordering_key),
    ];
    for (key, pointer) in keys {
        let Some(pointer) = pointer else { continue };
        let (model, id) = (registry.model(), &contract.id);
        let finding = match follow(model, contract.payload, pointer) {
            Err((cause, help)) => {
                let message = format!("`{pointer}` cannot give the `{key}` of {id}");
                Finding::error("invalid-pointer", message).label(cause).help(help)
            }
            Ok(()) if is_sensitive(model, contract.payload, pointer) => {
                Finding::warning("sensitive-key", format!("the `{key}` of {id} is the sensitive value `{pointer}`"))
                    .help("it is copied into each message's metadata, where nothing hides it; name another member")
            }
            Ok(()) => continue,
        };
        findings.push(finding.at(registry.locate(contract.place_of(&format!("/{key}")))).about(contract));
    }
}

/// Whether `x-sensitive` marks the value at `path`, or one around it.
fn is_sensitive(model: &Model, payload: NodeId, path: &str) -> bool {
    let Some(sensitivity) = Sensitivity::of(model, [payload]) else { return false };
    let mut value = sensitivity.applying([payload], &[]);
    sensitivity.is_marked(&value)
        || pointer::steps(path).any(|step| {
            value = sensitivity.at(&value, Some(&step));
            sensitivity.is_marked(&value)
        })
}

/// Follows the JSON pointer `path` through the payload's schema. The error is a cause and a help text.
fn follow(model: &Model, payload: NodeId, path: &str) -> Result<(), (String, String)> {
    if !path.is_empty() && !path.starts_with('/') {
        let meant = path.trim_start_matches(['$', '.', '#', '/']).replace('.', "/");
        return Err(("a JSON pointer starts with `/`".to_owned(), format!("did you mean `/{meant}`?")));
    }
    let mut schemas = vec![payload];
    for step in pointer::steps(path) {
        let mut declared = Vec::new();
        let applied: Vec<NodeId> = schemas.iter().flat_map(|schema| applied_with(model, *schema)).collect();
        let constraints = applied.iter().flat_map(|schema| model[*schema].constraints());
        schemas = constraints.flat_map(|constraint| children(model, constraint, &step, &mut declared)).collect();
        if schemas.is_empty() {
            let near = evolvent_schema::nearest(&step, declared);
            let help = near
                .map_or("name a member that the payload declares".to_owned(), |near| format!("did you mean `{near}`?"));
            return Err((format!("the payload declares no `{step}` there"), help));
        }
    }
    let is_scalar = |schema: &NodeId| {
        [Types::STRING, Types::NUMBER, Types::BOOLEAN].iter().any(|it| model.types(*schema).intersects(*it))
    };
    match schemas.iter().any(is_scalar) {
        true => Ok(()),
        false => {
            Err(("this is never a string, a number or a boolean".to_owned(), "name a member inside it".to_owned()))
        }
    }
}

/// Whether a valid payload can plainly lack a value at `path`: nothing requires a member on the way, or the value may
/// be `null`. A member that only some branches require is not reported.
pub(super) fn may_be_absent(model: &Model, payload: NodeId, path: &str) -> bool {
    let (mut schemas, mut is_optional) = (vec![payload], false);
    for step in pointer::steps(path) {
        let applied: Vec<NodeId> = schemas.iter().flat_map(|schema| applied_with(model, *schema)).collect();
        let constraints = || applied.iter().flat_map(|schema| model[*schema].constraints());
        is_optional |= !constraints().any(|constraint| match constraint {
            Constraint::Required(names) => names.iter().any(|name| name.name == step),
            Constraint::MinItems(least) => step.parse().is_ok_and(|index: u64| index < *least),
            _ => false,
        });
        schemas = constraints().flat_map(|constraint| children(model, constraint, &step, &mut Vec::new())).collect();
    }
    // A path that leads nowhere has a finding of its own.
    !schemas.is_empty() && (is_optional || schemas.iter().all(|schema| model.types(*schema).contains(Types::NULL)))
}

/// Whether a schema is neither `true` nor `false`.
pub(super) fn is_descriptive(model: &Model, schema: NodeId) -> bool {
    !model[schema].is_never() && !model[schema].keywords.is_empty()
}

/// `root` and all subschemas that may apply to the same value, without repeats. Schemas under `not` are skipped.
pub(super) fn applied_with(model: &Model, root: NodeId) -> Vec<NodeId> {
    let mut found = vec![root];
    let mut seen = HashSet::new();
    let mut next = 0;
    while let Some(schema) = found.get(next) {
        next += 1;
        let positive = model[*schema].constraints().filter(|constraint| !matches!(constraint, Constraint::Not(_)));
        found.extend(positive.flat_map(Constraint::in_place).filter(|schema| seen.insert(*schema)));
    }
    found
}

/// The subschemas that `constraint` applies to the member or index `step`. Declared names are added to `declared`.
fn children<'m>(model: &Model, constraint: &'m Constraint, step: &str, declared: &mut Vec<&'m str>) -> Vec<NodeId> {
    match constraint {
        Constraint::Members(members) => {
            declared.extend(members.properties.iter().map(|property| property.name.as_str()));
            let matching = members.patterns.iter().filter(|(pattern, _)| pattern.matches(step) == Some(true));
            let named = members.property(step).map(|property| property.schema);
            let found: Vec<NodeId> = named.into_iter().chain(matching.map(|(_, schema)| *schema)).collect();
            let describes = |schema: &NodeId| is_descriptive(model, *schema);
            if found.is_empty() { members.additional.into_iter().filter(describes).collect() } else { found }
        }
        Constraint::Items { prefix, rest } => {
            step.parse().ok().and_then(|index: usize| prefix.get(index).copied().or(*rest)).into_iter().collect()
        }
        _ => Vec::new(),
    }
}
