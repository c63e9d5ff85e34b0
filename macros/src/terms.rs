//! Describes what a contract requires of a Rust type, as constants of the runtime's type `Term`: one for each value.

use std::collections::{BTreeSet, HashMap, HashSet};

use evolvent_schema::shape::{EnumValue, Kind, Member, Openness, Others, Parts, Shape};
use evolvent_schema::{Constraint, Model, NodeId, Types, one_of};
use proc_macro2::TokenStream;
use quote::quote;

use crate::contract::Found;
use crate::tokens::option;

/// Past this many values, the rest of a contract is checked at run time.
const MAX_TERMS: usize = 4000;

/// The terms of the payload and of every value in it, as a slice. They refer to each other by index.
pub fn of(found: &Found) -> TokenStream {
    let root = Parts::of(found.contract.payload);
    let mut describer = ContractDescriber { found, indices: HashMap::from([(root.clone(), 0)]), queue: vec![root] };
    let mut terms = Vec::new();
    while let Some(parts) = describer.queue.get(terms.len()).cloned() {
        terms.push(describer.term(&parts));
    }
    quote!(&[#(#terms),*])
}

/// Builds the terms of a contract breadth first, and gives each schema one index.
struct ContractDescriber<'a> {
    found: &'a Found,
    indices: HashMap<Parts, usize>,
    queue: Vec<Parts>,
}

impl ContractDescriber<'_> {
    fn index(&mut self, parts: &Parts) -> usize {
        let is_room = self.queue.len() < MAX_TERMS || self.indices.contains_key(parts);
        let parts = if is_room { parts.clone() } else { Parts::all(Vec::new()) };
        *self.indices.entry(parts.clone()).or_insert_with(|| {
            self.queue.push(parts);
            self.queue.len() - 1
        })
    }

    fn term(&mut self, parts: &Parts) -> TokenStream {
        let model = self.found.registry.model();
        let shape = model.shape(parts);
        // Cite the most specific schema: the last one, which for a variant is its branch, after following any `$ref`.
        let place = parts.nodes().last().map(|&node| model[model.resolve(node)].place).unwrap_or_default();
        let (at, name) = (self.found.cite(place), name(model, &shape));
        let mentions = mentions(model, &shape);
        let want = self.want(model, &shape);
        quote!(__check::Term { at: #at, name: #name, want: __check::Want::#want, mentions: &[#(#mentions),*] })
    }

    fn want(&mut self, model: &Model, shape: &Shape<'_>) -> TokenStream {
        match &shape.kind {
            Kind::Never | Kind::Any => quote!(Any),
            Kind::Null => quote!(Null),
            Kind::Boolean => quote!(Boolean),
            Kind::Integer(_) => quote!(Integer),
            Kind::Number => quote!(Number),
            Kind::String(format) => {
                let format = option(format.map(|format| format.name()));
                let is_narrowed = !shape.evaluated.is_empty()
                    || shape.checks.iter().any(|keyword| matches!(keyword.constraint, Constraint::Pattern(_)));
                quote!(Text { format: #format, is_patterned: #is_narrowed })
            }
            Kind::Enum(values) => listed(values, shape.types),
            Kind::Nullable(inner) => {
                let inner = self.index(inner);
                quote!(Nullable(#inner))
            }
            Kind::List(item) => {
                let item = self.index(item);
                quote!(List(#item))
            }
            Kind::Tuple(tuple) => {
                let rest = option(tuple.rest.as_ref().map(|rest| self.index(rest)));
                let first = tuple.items.iter().map(|item| self.index(item));
                quote!(Tuple(&[#(#first),*], #rest))
            }
            Kind::Map(others) => self.object(model, shape, &[], others),
            Kind::Record(record) => self.object(model, shape, &record.members, &record.others),
            Kind::Tagged(tagged) => {
                let cases = tagged.cases.iter().flat_map(|case| case.values.iter().map(move |value| (value, case)));
                let (values, terms): (Vec<_>, Vec<_>) =
                    cases.map(|(value, case)| (value, self.index(&case.parts))).unzip();
                let tag = &tagged.tag;
                quote!(Tagged(#tag, &[#((#values, #terms)),*]))
            }
            Kind::Union(variants) => {
                let alternatives = variants.iter().map(|variant| self.index(&variant.parts));
                quote!(Union(&[#(#alternatives),*]))
            }
        }
    }

    fn object(&mut self, model: &Model, shape: &Shape<'_>, members: &[Member<'_>], others: &Others<'_>) -> TokenStream {
        // If members are declared, `additionalProperties: true` alone must not let a misspelt field pass.
        let mut constraints = shape.nodes.iter().flat_map(|&node| model[node].constraints());
        let has_patterns =
            constraints.any(|it| matches!(it, Constraint::Members(layout) if !layout.patterns.is_empty()));
        let is_provided_for = others.openness == Openness::Open
            && (members.is_empty() || has_patterns || !others.values.nodes().is_empty());
        let others = option(is_provided_for.then(|| self.index(&others.values)));
        let members = members.iter().map(|member| {
            let (name, at, term) = (member.name, self.found.cite(member.place), self.index(&member.parts));
            let required = option(member.required.map(|place| self.found.cite(place)));
            quote!(__check::Member { name: #name, at: #at, required: #required, term: #term })
        });
        quote!(Object(&[#(#members),*], #others))
    }
}

fn listed(values: &[EnumValue<'_>], types: Types) -> TokenStream {
    match values.iter().map(|listed| listed.value.as_str()).collect::<Option<Vec<_>>>() {
        Some(words) => quote!(Words(&[#(#words),*])),
        None if Types::INTEGER.contains(types) => quote!(Integer),
        None if Types::NUMBER.contains(types) => quote!(Number),
        None if types == Types::BOOLEAN => quote!(Boolean),
        None => quote!(Any),
    }
}

/// Describes the expected value for an error message, such as "an integer".
fn name(model: &Model, shape: &Shape<'_>) -> String {
    match &shape.kind {
        Kind::String(Some(format)) => format!("a string of the format {}", format.name()),
        Kind::Enum(values) => one_of(values.iter().map(|listed| evolvent_schema::excerpt(listed.value))),
        Kind::Nullable(inner) => format!("{}, or null", name(model, &model.shape(inner))),
        Kind::Tuple(tuple) if tuple.rest.is_none() => format!("an array of at most {} items", tuple.items.len()),
        Kind::Tagged(tagged) => {
            let values = tagged.cases.iter().flat_map(|case| &case.values).map(|value| format!("{value:?}"));
            format!("an object whose `{}` is {}", tagged.tag, one_of(Vec::from_iter(values).into_iter()))
        }
        _ => {
            let article = |name: &str| if name.starts_with(['a', 'i', 'o']) { "an" } else { "a" };
            let names = shape.types.names().into_iter();
            let names =
                names.map(|name| if name == "null" { name.to_owned() } else { format!("{} {name}", article(name)) });
            names.collect::<Vec<_>>().join(" or ")
        }
    }
}

/// The member names that appear only in the schema's conditions and union branches. A struct may have fields for them.
fn mentions<'m>(model: &'m Model, shape: &Shape<'m>) -> BTreeSet<&'m str> {
    let mut names = BTreeSet::new();
    let (mut pending, mut seen): (Vec<NodeId>, HashSet<NodeId>) = (shape.nodes.clone(), HashSet::new());
    let is_case = matches!(&shape.kind, Kind::Record(record) if record.tag.is_some());
    while let Some(node) = pending.pop() {
        let is_new = seen.insert(node);
        for constraint in model[node].constraints().filter(|_| is_new) {
            match constraint {
                Constraint::Members(layout) => names.extend(layout.properties.iter().map(|it| it.name.as_str())),
                Constraint::Required(listed) | Constraint::DependentRequired { names: listed, .. } => {
                    names.extend(listed.iter().map(|it| it.name.as_str()));
                }
                // Once a branch of a union is selected, its other branches do not apply.
                Constraint::OneOf(branches) | Constraint::AnyOf(branches)
                    if branches.iter().any(|branch| shape.nodes.contains(branch))
                        || (is_case && model.discriminator(branches).is_some()) => {}
                _ => pending.extend(constraint.in_place()),
            }
        }
    }
    if let Kind::Record(record) = &shape.kind {
        record.members.iter().for_each(|member| _ = names.remove(member.name));
    }
    names
}
