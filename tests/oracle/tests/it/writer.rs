//! The writer's rule, stated a second time: by walking a value rather than by solving.

use evolvent_schema::{Constraint, Model, NodeId, Reading};
use serde_json::Value;

/// Whether a valid `value` holds only declared members in each ordinary object.
pub fn keeps_to_the_rule(model: &Model, schemas: Vec<NodeId>, value: &Value) -> bool {
    let constraints = applying(model, schemas, value);
    match value {
        Value::Object(object) => {
            let is_ruled = constraints.iter().any(|constraint| is_ordinary(model, constraint) == Some(true))
                && !constraints.iter().any(|constraint| is_ordinary(model, constraint) == Some(false));
            object.iter().all(|(name, member)| {
                let schemas = constraints.iter().flat_map(|constraint| member_schemas(constraint, name)).collect();
                (!is_ruled || constraints.iter().any(|constraint| declares(constraint, name)))
                    && keeps_to_the_rule(model, schemas, member)
            })
        }
        Value::Array(items) => items.iter().enumerate().all(|(index, item)| {
            let schemas = constraints.iter().filter_map(|constraint| match constraint {
                Constraint::Items { prefix, rest } => prefix.get(index).copied().or(*rest),
                _ => None,
            });
            keeps_to_the_rule(model, schemas.collect(), item)
        }),
        _ => true,
    }
}

/// Whether `keeps_to_the_rule` is the whole rule for this schema, with no choice left to the writer and
/// no fallback. If it is not, it may be too strict.
pub fn is_exact(model: &Model, id: NodeId) -> bool {
    use Constraint as C;
    model.reachable(id).into_iter().flat_map(|id| model[id].constraints()).all(|constraint| match constraint {
        C::Enum(choices) => choices.iter().all(|choice| !choice.value.is_object() && !choice.value.is_array()),
        C::OneOf(branches) | C::AnyOf(branches) => model.discriminator(branches).is_some_and(|tag| tag.is_required),
        C::Not(_) | C::If { .. } | C::MinProperties(_) | C::UniqueItems | C::Contains { .. } => false,
        _ => !matches!(constraint, C::UnevaluatedItems(_) | C::UnevaluatedProperties(_)),
    })
}

/// Whether a schema can reach an object by a way that `keeps_to_the_rule` does not walk, and bind it there.
pub fn has_hidden_parts(model: &Model, id: NodeId) -> bool {
    use Constraint as C;
    let constraints = |id| model.reachable(id).into_iter().flat_map(|id| model[id].constraints());
    constraints(id).any(|constraint| match constraint {
        C::Contains { schema, .. } | C::UnevaluatedItems(schema) | C::UnevaluatedProperties(schema) => {
            constraints(*schema).any(|constraint| is_ordinary(model, constraint) == Some(true))
        }
        _ => false,
    })
}

fn applying<'m>(model: &'m Model, mut pending: Vec<NodeId>, value: &Value) -> Vec<&'m Constraint> {
    let accepts = |id: &NodeId| model.accepts(*id, value, Reading::Strict);
    let mut constraints = Vec::new();
    while let Some(id) = pending.pop() {
        for constraint in model[id].constraints() {
            match constraint {
                Constraint::Not(_) => {}
                Constraint::If { condition, then, otherwise } => {
                    pending.extend(if accepts(condition) { then } else { otherwise })
                }
                Constraint::DependentSchema { trigger, .. } if value.get(&**trigger).is_none() => {}
                _ => pending.extend(constraint.in_place().into_iter().filter(accepts)),
            }
            constraints.push(constraint);
        }
    }
    constraints
}

/// `None` for a keyword that neither binds the writer nor frees it.
fn is_ordinary(model: &Model, constraint: &Constraint) -> Option<bool> {
    match constraint {
        Constraint::Members(members) => Some(model.is_ordinary(members)),
        Constraint::UnevaluatedProperties(_) => Some(false),
        _ => None,
    }
}

fn declares(constraint: &Constraint, member: &str) -> bool {
    match constraint {
        Constraint::Members(members) => members.property(member).is_some(),
        Constraint::Required(names) => names.iter().any(|name| name.name == member),
        Constraint::DependentRequired { trigger, names } => {
            **trigger == *member || names.iter().any(|name| name.name == member)
        }
        Constraint::DependentSchema { trigger, .. } => **trigger == *member,
        _ => false,
    }
}

fn member_schemas(constraint: &Constraint, name: &str) -> Vec<NodeId> {
    let Constraint::Members(members) = constraint else { return Vec::new() };
    let matched =
        members.patterns.iter().filter(|(pattern, _)| pattern.matches(name) == Some(true)).map(|(_, schema)| *schema);
    let schemas: Vec<NodeId> =
        members.property(name).map(|property| property.schema).into_iter().chain(matched).collect();
    if schemas.is_empty() { Vec::from_iter(members.additional) } else { schemas }
}
