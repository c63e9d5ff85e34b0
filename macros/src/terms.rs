//! Prints a contract's interface as constants of the runtime's type `Term`: one for each value.

use std::collections::{BTreeSet, HashMap, HashSet};

use evolvent_registry::Edition;
use evolvent_registry::interface::{Body, Def, Interface, Ty, Use};
use evolvent_schema::{Constraint, Model, NodeId, Types, excerpt, one_of};
use proc_macro2::TokenStream;
use quote::quote;
use serde_json::Value;

use crate::contract::Found;
use crate::tokens::option;

/// Past this many values, the rest of a contract is checked at run time.
const MAX_TERMS: usize = 4000;

/// The terms of the payload and of every value in it, as a slice. They refer to each other by index.
pub fn of(found: &Found) -> TokenStream {
    // Terms describe the events, which are the same in every edition. The first has a record for each tagged variant.
    let interface = found.registry.interface_in(Edition::One, &found.contract);
    let mut describer = ContractDescriber { found, interface, indices: HashMap::new(), queue: Vec::new() };
    describer.index(&interface.payload);
    let mut terms = Vec::new();
    while let Some(&value) = describer.queue.get(terms.len()) {
        terms.push(match value {
            Some(value) => describer.term(value),
            None => quote!(__check::Term { at: "", name: "any value", want: __check::Want::Any, mentions: &[] }),
        });
    }
    quote!(&[#(#terms),*])
}

/// Builds the terms of a contract breadth first, and gives each use of a type one index.
struct ContractDescriber<'a> {
    found: &'a Found,
    interface: &'a Interface,
    indices: HashMap<Option<*const Use>, usize>,
    /// `None` stands for all the values past [`MAX_TERMS`].
    queue: Vec<Option<&'a Use>>,
}

impl<'a> ContractDescriber<'a> {
    fn index(&mut self, value: &'a Use) -> usize {
        let is_room = self.queue.len() < MAX_TERMS || self.indices.contains_key(&Some(std::ptr::from_ref(value)));
        let value = is_room.then_some(value);
        *self.indices.entry(value.map(std::ptr::from_ref)).or_insert_with(|| {
            self.queue.push(value);
            self.queue.len() - 1
        })
    }

    fn term(&mut self, value: &'a Use) -> TokenStream {
        let (at, name) = (self.found.cite(value.place), name(self.interface, value));
        // A use of a named scalar has checks of its own, beside those of the type.
        if let Some(scalar) = self.interface.scalar_of(value) {
            let want = scalar_want(&scalar);
            return quote!(__check::Term { at: #at, name: #name, want: __check::Want::#want, mentions: &[] });
        }
        let value = self.interface.unwrapped(value);
        let mentions = mentions(self.found.registry.model(), value, self.interface.def_of(value));
        let want = self.want(value);
        quote!(__check::Term { at: #at, name: #name, want: __check::Want::#want, mentions: &[#(#mentions),*] })
    }

    fn want(&mut self, value: &'a Use) -> TokenStream {
        match &value.ty {
            Ty::Nullable(inner) => {
                let inner = self.index(inner);
                quote!(Nullable(#inner))
            }
            Ty::List(item) => {
                let item = self.index(item);
                quote!(List(#item))
            }
            Ty::Map(values) => {
                let values = option(Some(self.index(values)));
                quote!(Object(&[], #values))
            }
            Ty::Named(index) => self.named(value, &self.interface.defs[*index]),
            _ => scalar_want(value),
        }
    }

    fn named(&mut self, value: &Use, def: &'a Def) -> TokenStream {
        let keys = def.slots.iter().map(|slot| &slot.key);
        match &def.body {
            Body::Record { is_open, .. } => self.record(value, def, *is_open),
            Body::Tuple => {
                let rest = option(def.rest.as_ref().map(|rest| self.index(rest)));
                let first = self.slots(def);
                quote!(Tuple(&[#(#first),*], #rest))
            }
            Body::StringEnum => quote!(Words(&[#(#keys),*])),
            Body::ValueEnum if Types::INTEGER.contains(def.rules.types) => quote!(Integer),
            Body::ValueEnum if Types::NUMBER.contains(def.rules.types) => quote!(Number),
            Body::ValueEnum if def.rules.types == Types::BOOLEAN => quote!(Boolean),
            // A wrapper is left only where an interface has too many types to fill them all in.
            Body::ValueEnum | Body::Newtype => quote!(Any),
            Body::Tagged { tag, .. } => {
                let terms = self.slots(def);
                quote!(Tagged(#tag, &[#((#keys, #terms)),*]))
            }
            Body::Union => {
                let alternatives = self.slots(def);
                quote!(Union(&[#(#alternatives),*]))
            }
        }
    }

    fn slots(&mut self, def: &'a Def) -> Vec<usize> {
        def.slots.iter().map(|slot| self.index(&slot.value)).collect()
    }

    fn record(&mut self, value: &Use, def: &'a Def, is_open: bool) -> TokenStream {
        // If members are declared, `additionalProperties: true` alone must not let a misspelt field pass.
        let model = self.found.registry.model();
        let mut constraints = value.schemas.iter().flat_map(|&node| model[node].constraints());
        let has_patterns =
            constraints.any(|it| matches!(it, Constraint::Members(layout) if !layout.patterns.is_empty()));
        let is_provided_for =
            |rest: &&Use| is_open && (def.slots.is_empty() || has_patterns || !rest.schemas.is_empty());
        let others = option(def.rest.as_ref().filter(is_provided_for).map(|rest| self.index(rest)));
        let members = def.slots.iter().map(|slot| {
            let (name, at, term) = (&slot.key, self.found.cite(slot.place), self.index(&slot.value));
            let required = option(slot.required_at.map(|place| self.found.cite(place)));
            quote!(__check::Member { name: #name, at: #at, required: #required, term: #term })
        });
        quote!(Object(&[#(#members),*], #others))
    }
}

fn scalar_want(value: &Use) -> TokenStream {
    match &value.ty {
        Ty::Null => quote!(Null),
        Ty::Boolean => quote!(Boolean),
        Ty::Integer(_) => quote!(Integer),
        Ty::Float => quote!(Number),
        Ty::Text | Ty::Uuid | Ty::Timestamp => {
            let format = option(value.format().map(|format| format.name()));
            let is_narrowed = !value.rules.evaluated.is_empty()
                || value.rules.keywords.iter().any(|keyword| matches!(keyword.constraint, Constraint::Pattern(_)));
            quote!(Text { format: #format, is_patterned: #is_narrowed })
        }
        _ => quote!(Any),
    }
}

/// Describes the expected value for an error message, such as "an integer".
fn name(interface: &Interface, value: &Use) -> String {
    let value = interface.unwrapped(value);
    if let Ty::Nullable(inner) = &value.ty {
        return format!("{}, or null", name(interface, inner));
    }
    if let (Ty::Text | Ty::Uuid | Ty::Timestamp, Some(format)) = (&value.ty, value.format()) {
        return format!("a string of the format {}", format.name());
    }
    match interface.def_of(value) {
        Some(Def { body: Body::StringEnum, slots, .. }) => {
            one_of(slots.iter().map(|slot| excerpt(&Value::from(slot.key.as_str()))))
        }
        Some(Def { body: Body::ValueEnum, slots, .. }) => one_of(slots.iter().map(|slot| slot.key.clone())),
        Some(Def { body: Body::Tuple, slots, rest: None, .. }) => format!("an array of at most {} items", slots.len()),
        Some(Def { body: Body::Tagged { tag, .. }, slots, .. }) => {
            format!("an object whose `{tag}` is {}", one_of(slots.iter().map(|slot| format!("{:?}", slot.key))))
        }
        _ => {
            let article = |name: &str| if name.starts_with(['a', 'i', 'o']) { "an" } else { "a" };
            let names = value.rules.types.names().into_iter();
            let names =
                names.map(|name| if name == "null" { name.to_owned() } else { format!("{} {name}", article(name)) });
            names.collect::<Vec<_>>().join(" or ")
        }
    }
}

/// The member names that appear only in the schema's conditions and union branches. A struct may have fields for them.
fn mentions<'m>(model: &'m Model, value: &Use, def: Option<&Def>) -> BTreeSet<&'m str> {
    let mut names = BTreeSet::new();
    let (mut pending, mut seen): (Vec<NodeId>, HashSet<NodeId>) = (value.schemas.clone(), HashSet::new());
    let is_case = matches!(def, Some(Def { body: Body::Record { tag: Some(_), .. }, .. }));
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
                    if branches.iter().any(|branch| value.schemas.contains(branch))
                        || (is_case && model.discriminator(branches).is_some()) => {}
                _ => pending.extend(constraint.in_place()),
            }
        }
    }
    if let Some(Def { body: Body::Record { .. }, slots, .. }) = def {
        slots.iter().for_each(|slot| _ = names.remove(slot.key.as_str()));
    }
    names
}
