//! The term for "the part at this path exists and breaks this constraint".

use super::Step;
use super::logic::{Atom, Logic, Mode, Set, Term};
use crate::{Constraint, Members, Model, NodeId};

/// `roots` are the writer and the reader, which say what "another member" is other than.
pub fn breaking_at(logic: &mut Logic<'_>, roots: [NodeId; 2], path: &[Step], constraint: &Constraint) -> Term {
    let model = logic.model;
    let mut places = vec![applying(model, roots.to_vec())];
    for step in path {
        let here = places.last().into_iter().flatten().copied();
        let next = match step {
            Step::Satisfying(schema) => here.chain([*schema]).collect(),
            _ => here
                .flat_map(|id| model[id].constraints())
                .flat_map(|constraint| children_at(constraint, step))
                .collect(),
        };
        places.push(applying(model, next));
    }
    for root in roots {
        logic.schema(root, Mode::Strict);
    }
    let mut term = match owner(model, roots, constraint) {
        Some(owner) => !logic.keyword(owner, constraint),
        None => Term::TRUE,
    };
    for (step, schemas) in path.iter().zip(&places).rev() {
        let terms = &mut logic.terms;
        let holds_everywhere = match step {
            Step::Satisfying(schema) => {
                let both = [logic.schema(*schema, Mode::Strict), term];
                term = logic.terms.all(both);
                continue;
            }
            Step::Member(name) => Atom::Member(terms.symbol(name), !term),
            Step::OtherMember => {
                let properties =
                    schemas.iter().flat_map(|&id| members(model, id)).flat_map(|members| &members.properties);
                let named: Vec<_> = properties.map(|property| terms.symbol(&property.name)).collect();
                Atom::Each { names: !terms.strings(named), value: !term }
            }
            Step::Item(index) => Atom::Item(*index as u64, !term),
            Step::AnyItem => Atom::Rest(0, !term),
        };
        term = !terms.atom(holds_everywhere);
    }
    term
}

/// The schema whose other keywords `constraint` sees. Only `unevaluated*` sees any.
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

/// `schemas`, and all that they may apply to the same value.
fn applying(model: &Model, mut schemas: Vec<NodeId>) -> Vec<NodeId> {
    let (mut seen, mut found) = (Set::default(), Vec::new());
    while let Some(id) = schemas.pop() {
        if seen.insert(id) {
            schemas.extend(model[id].constraints().flat_map(Constraint::in_place));
            found.push(id);
        }
    }
    found
}

/// The schemas that `constraint` may apply one step down.
fn children_at(constraint: &Constraint, step: &Step) -> Vec<NodeId> {
    match (constraint, step) {
        (Constraint::Members(members), Step::Member(name)) if let Some(property) = members.property(name) => {
            vec![property.schema]
        }
        (Constraint::Members(members), Step::Member(_) | Step::OtherMember) => {
            members.patterns.iter().map(|(_, schema)| *schema).chain(members.additional).collect()
        }
        (Constraint::Items { prefix, rest }, Step::Item(index)) => {
            Vec::from_iter(prefix.get(*index).copied().or(*rest))
        }
        (Constraint::Items { .. }, Step::AnyItem)
        | (Constraint::UnevaluatedProperties(_), Step::Member(_) | Step::OtherMember)
        | (Constraint::UnevaluatedItems(_) | Constraint::Contains { .. }, Step::Item(_) | Step::AnyItem) => {
            constraint.children()
        }
        _ => Vec::new(),
    }
}
