//! Emits the checks of an event whose shared types stand for a newer minor than the one that it refers to.

use evolvent_registry::interface::{Body, Def, Ty, Use};
use evolvent_schema::NodeId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::ident::ident;
use super::module::{Impls, Module};
use super::types::accessor;

impl Module<'_> {
    /// Makes the event's `read` and `write` also check it against `schema`, and refuse the newer members.
    pub fn narrowed(&mut self, Impls { methods, read, write }: Impls, schema: NodeId) -> Impls {
        let walk = Walk { holders: holders(self.defs), ok: self.std("Ok") };
        for (index, def) in self.defs.iter().enumerate().filter(|(index, _)| *index == 0 || walk.holders[*index]) {
            let (function, name) = (function(index), ident(def.rust.name()));
            let (body, ok) = (walk.def(def), &walk.ok);
            let value = if body.is_empty() { quote!(_) } else { quote!(value) };
            self.hidden.extend(quote! {
                #[allow(clippy::all, irrefutable_let_patterns)]
                fn #function(#value: &#name) -> rt::Result<()> { #body #ok(()) }
            });
        }
        let (schema, function, name) = (self.schema(schema), function(0), ident(self.defs[0].rust.name()));
        let narrower =
            self.add_static("NARROWER", quote!(rt::Narrower<#name>), quote!(rt::Narrower(&#schema, #function)));
        Impls {
            methods,
            read: quote!(#narrower.read(reader, |reader| { #read })),
            write: quote!(#narrower.write(value, writer, |value, writer| { #write })),
        }
    }
}

fn function(index: usize) -> Ident {
    format_ident!("refuse_newer_{index}")
}

/// For each type, whether it has a newer member at any depth.
fn holders(defs: &[Def]) -> Vec<bool> {
    let mut holders: Vec<bool> = defs.iter().map(|def| def.slots.iter().any(|slot| slot.is_newer)).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (index, def) in defs.iter().enumerate().rev() {
            if !holders[index] && def.uses().filter_map(Use::named).any(|held| holders[held]) {
                (holders[index], has_changed) = (true, true);
            }
        }
    }
    holders
}

struct Walk {
    holders: Vec<bool>,
    ok: TokenStream,
}

impl Walk {
    /// The statements that check `value`, which has this type.
    fn def(&self, def: &Def) -> TokenStream {
        let (name, mut body) = (ident(def.rust.name()), TokenStream::new());
        for (position, slot) in def.slots.iter().enumerate() {
            let (key, field) = (&slot.key, accessor(def, position));
            if slot.is_newer {
                body.extend(quote!(rt::unset(#key, &value.#field)?;));
                continue;
            }
            let Some(check) = self.value(&slot.value) else { continue };
            body.extend(match def.body {
                Body::Tagged { .. } | Body::Union => {
                    let variant = ident(&slot.rust.name);
                    quote!(if let #name::#variant(value) = value { #check?; })
                }
                Body::Newtype => quote!(let value = &value.0; #check?;),
                _ if slot.is_required => quote!(rt::each_at([(#key, &value.#field)], |value| #check)?;),
                _ => quote!(rt::each_at([#key].into_iter().zip(&value.#field), |value| #check)?;),
            });
        }
        if let Some(check) = def.rest.as_ref().and_then(|rest| self.value(rest)) {
            let (count, field) = (def.slots.len(), accessor(def, def.slots.len()));
            let rest = match def.body {
                Body::Record { .. } => quote!(value.extra()),
                _ => quote!((#count..).zip(&value.#field)),
            };
            body.extend(quote!(rt::each_at(#rest, |value| #check)?;));
        }
        body
    }

    /// The expression that checks `value`. `None` if it cannot have a newer member.
    fn value(&self, value: &Use) -> Option<TokenStream> {
        let ok = &self.ok;
        match &value.ty {
            Ty::Named(index) if self.holders[*index] => {
                let function = function(*index);
                Some(quote!(#function(value)))
            }
            Ty::Nullable(inner) => {
                self.value(inner).map(|check| quote!(value.as_ref().map_or(#ok(()), |value| #check)))
            }
            Ty::List(inner) => {
                self.value(inner).map(|check| quote!(rt::each_at(value.iter().enumerate(), |value| #check)))
            }
            Ty::Map(inner) => self.value(inner).map(|check| quote!(rt::each_at(value, |value| #check))),
            _ => None,
        }
    }
}
