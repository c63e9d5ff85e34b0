//! Which members and items a schema evaluates, for `unevaluatedProperties` and `unevaluatedItems`.

use evolvent_schema::{Constraint, NodeId, Pattern};

use super::{Plan, Schema, SchemaId, Step};

/// Some members of an object, or some items of an array, that count as evaluated.
#[derive(Debug)]
pub enum Cover {
    EveryMember,
    Members(Vec<String>),
    MembersMatching(Pattern),
    EveryItem,
    FirstItems(usize),
    /// The items that the schema accepts in the current reading.
    ItemsMatching(SchemaId),
    /// All that another schema evaluates, its own `unevaluated…` keywords included. See [`Schema::covers_all`].
    All(SchemaId),
    /// The same, if that schema accepts the value in the current reading.
    Branch(SchemaId),
    /// The same, if an object has the member `trigger`.
    Dependent {
        trigger: String,
        schema: SchemaId,
    },
    /// The same for `condition` and `then` if the condition accepts the value strictly, and else for `otherwise`.
    If {
        condition: SchemaId,
        then: Option<SchemaId>,
        otherwise: Option<SchemaId>,
    },
}

impl Schema {
    /// Whether, seen from a schema that includes it, it evaluates every member, and whether every item.
    pub fn covers_all(&self) -> (bool, bool) {
        let has = |is_it: fn(&Step) -> bool| self.steps.iter().any(is_it);
        (has(|step| matches!(step, Step::UnevaluatedMembers(_))), has(|step| matches!(step, Step::UnevaluatedItems(_))))
    }
}

impl Cover {
    fn includes(&self) -> Vec<SchemaId> {
        match self {
            Cover::All(schema) | Cover::Branch(schema) | Cover::Dependent { schema, .. } => vec![*schema],
            Cover::If { condition, then, otherwise } => {
                [*condition].into_iter().chain(*then).chain(*otherwise).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Plan<'_> {
    /// Gives covers to each compiled schema that needs them. They may ask for further schemas.
    pub(super) fn add_covers(&mut self, schemas: &mut [Schema]) {
        let included = schemas.iter().flat_map(|schema| schema.covers.iter().flatten()).flat_map(Cover::includes);
        let owners = (0..schemas.len()).filter(|&id| schemas[id].covers_all() != (false, false));
        let mut pending: Vec<SchemaId> = owners.chain(included).collect();
        while let Some(id) = pending.pop() {
            if let Some(schema) = schemas.get_mut(id).filter(|schema| schema.covers.is_none()) {
                let covers = self.covers(self.nodes[id]);
                pending.extend(covers.iter().flat_map(Cover::includes));
                schema.covers = Some(covers);
            }
        }
    }

    fn covers(&mut self, node: NodeId) -> Vec<Cover> {
        use Constraint as C;
        let mut covers = Vec::new();
        for constraint in self.model[node].constraints() {
            match constraint {
                C::Members(members) if members.additional.is_some() => covers.push(Cover::EveryMember),
                C::Members(members) => {
                    let names: Vec<String> = members.properties.iter().map(|it| it.name.clone()).collect();
                    covers.extend((!names.is_empty()).then_some(Cover::Members(names)));
                    covers.extend(members.patterns.iter().map(|(pattern, _)| Cover::MembersMatching(pattern.clone())));
                }
                C::Items { rest: Some(_), .. } => covers.push(Cover::EveryItem),
                C::Items { prefix, .. } => covers.push(Cover::FirstItems(prefix.len())),
                C::Contains { schema, evaluates: true, .. } => covers.push(Cover::ItemsMatching(self.schema(*schema))),
                C::Ref(_) | C::AllOf(_) => {
                    covers.extend(constraint.in_place().into_iter().map(|part| Cover::All(self.schema(part))));
                }
                C::AnyOf(branches) | C::OneOf(branches) => {
                    covers.extend(branches.iter().map(|&branch| Cover::Branch(self.schema(branch))));
                }
                C::DependentSchema { trigger, schema } => {
                    covers.push(Cover::Dependent { trigger: trigger.to_string(), schema: self.schema(*schema) });
                }
                C::If { condition, then, otherwise } => {
                    let [then, otherwise] = [then, otherwise].map(|branch| branch.map(|it| self.schema(it)));
                    covers.push(Cover::If { condition: self.schema(*condition), then, otherwise });
                }
                _ => {}
            }
        }
        covers
    }
}
