//! Builds the term for "the value at this path exists and violates this constraint".

use super::logic::{Atom, Logic, Mode, Term, in_place};
use crate::{Constraint, Members, Model, NodeId};

/// One step of a path into a JSON value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PathStep {
    /// The member with this name.
    Member(String),
    /// Any member that is not listed in `properties`.
    OtherMember,
    /// The item with this index.
    Item(usize),
    /// Any item.
    AnyItem,
    /// Stays on the same value, and requires it to satisfy this schema strictly. This selects a union's branch.
    Satisfying(NodeId),
}

/// `roots` are the writer's and the reader's schema. [`PathStep::OtherMember`] excludes the names that they declare.
pub fn breaking_at(logic: &mut Logic<'_>, roots: [NodeId; 2], path: &[PathStep], constraint: &Constraint) -> Term {
    for root in roots {
        logic.schema(root, Mode::Strict);
    }
    let term = match owner(logic.model, roots, constraint) {
        Some(owner) => !logic.keyword(owner, constraint),
        None => Term::TRUE,
    };
    holding_at(logic, roots, path, term)
}

/// The term for "the value at this path exists and satisfies `term`".
pub fn holding_at(logic: &mut Logic<'_>, roots: [NodeId; 2], path: &[PathStep], mut term: Term) -> Term {
    let model = logic.model;
    let mut places = vec![in_place(model, &roots, |_| true)];
    for step in path {
        let here = places.last().into_iter().flatten().copied();
        let next: Vec<NodeId> = match step {
            PathStep::Satisfying(schema) => here.chain([*schema]).collect(),
            _ => here
                .flat_map(|id| model[id].constraints())
                .flat_map(|constraint| children_at(constraint, step))
                .collect(),
        };
        places.push(in_place(model, &next, |_| true));
    }
    for (step, schemas) in path.iter().zip(&places).rev() {
        let terms = &mut logic.terms;
        let holds_everywhere = match step {
            PathStep::Satisfying(schema) => {
                let both = [logic.schema(*schema, Mode::Strict), term];
                term = logic.terms.all(both);
                continue;
            }
            PathStep::Member(name) => Atom::Member(terms.symbol(name), !term),
            PathStep::OtherMember => {
                let properties =
                    schemas.iter().flat_map(|&id| members(model, id)).flat_map(|members| &members.properties);
                let named: Vec<_> = properties.map(|property| terms.symbol(&property.name)).collect();
                Atom::Each { names: !terms.strings(named), value: !term }
            }
            PathStep::Item(index) => Atom::Item(*index as u64, !term),
            PathStep::AnyItem => Atom::Rest(0, !term),
        };
        term = !terms.atom(holds_everywhere);
    }
    term
}

/// The schema that contains `constraint`. It matters only for `unevaluated*`, which depends on its sibling keywords.
fn owner(model: &Model, roots: [NodeId; 2], constraint: &Constraint) -> Option<NodeId> {
    let (Constraint::UnevaluatedItems(rest) | Constraint::UnevaluatedProperties(rest)) = constraint else {
        return Some(roots[1]);
    };
    let is_same = |other: &Constraint| other.keyword() == constraint.keyword() && other.children() == [*rest];
    roots.into_iter().rev().flat_map(|root| model.reachable(root)).find(|&id| model[id].constraints().any(is_same))
}

fn members(model: &Model, id: NodeId) -> impl Iterator<Item = &Members> {
    model[id].constraints().filter_map(|constraint| match constraint {
        Constraint::Members(members) => Some(&**members),
        _ => None,
    })
}

/// The subschemas of `constraint` that may apply to the member or item at `step`.
fn children_at(constraint: &Constraint, step: &PathStep) -> Vec<NodeId> {
    match (constraint, step) {
        (Constraint::Members(members), PathStep::Member(name)) if let Some(property) = members.property(name) => {
            vec![property.schema]
        }
        (Constraint::Members(members), PathStep::Member(_) | PathStep::OtherMember) => {
            members.patterns.iter().map(|(_, schema)| *schema).chain(members.additional).collect()
        }
        (Constraint::Items { prefix, rest }, PathStep::Item(index)) => {
            Vec::from_iter(prefix.get(*index).copied().or(*rest))
        }
        (Constraint::Items { .. }, PathStep::AnyItem)
        | (Constraint::UnevaluatedProperties(_), PathStep::Member(_) | PathStep::OtherMember)
        | (Constraint::UnevaluatedItems(_) | Constraint::Contains { .. }, PathStep::Item(_) | PathStep::AnyItem) => {
            constraint.children()
        }
        _ => Vec::new(),
    }
}
