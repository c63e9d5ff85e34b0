//! Emits what keeps sensitive values out of `Debug` and out of errors.

use evolvent_registry::interface::{Body, Def, Slot};
use evolvent_schema::secrets::Step;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::ident::ident;
use super::module::{Impls, Module};
use super::types::accessor;

impl Module<'_> {
    /// Adds the `Debug` of a type that hides something, and filters the errors of its `read` and `write`.
    pub fn keeping_secrets(&mut self, def: &Def, impls: Impls) -> Impls {
        self.hidden.extend(debug_impl(def));
        let [read, write] = self.filtered(def, [impls.read, impls.write]);
        Impls { read, write, ..impls }
    }

    /// Wraps function bodies that give a `rt::Result`, so that their errors quote nothing sensitive of this type.
    pub fn filtered<const N: usize>(&mut self, def: &Def, bodies: [TokenStream; N]) -> [TokenStream; N] {
        let rows = def.secrecy.secrets.rows();
        if rows.is_empty() {
            return bodies;
        }
        let rows = rows.iter().map(|(from, step, to)| {
            let step = match step {
                Step::Named(name) => quote!(Named(#name)),
                Step::Other => quote!(Other),
                Step::Hidden => quote!(Hidden),
            };
            let [from, to] = [*from, *to].map(Literal::usize_unsuffixed);
            quote!((#from, rt::Step::#step, #to))
        });
        let table = self.add_static("SECRETS", quote!(rt::Secrets), quote!(rt::Secrets(&[#(#rows),*])));
        bodies.map(|body| quote!(#table.keep(|| { #body })))
    }
}

/// What the derive would print, but for the hidden values.
fn debug_impl(def: &Def) -> Option<TokenStream> {
    let secrecy = Some(&def.secrecy).filter(|secrecy| secrecy.hides_any())?;
    let (name, label) = (ident(def.rust.name()), def.rust.name());
    let hides_field = |position| def.slots.get(position).map_or(secrecy.hides_rest, |slot| secrecy.hides(slot));
    let fields = 0..def.slots.len() + usize::from(def.rest.is_some());
    let values = fields.clone().map(|position| {
        let field = accessor(def, position);
        if hides_field(position) { quote!(&rt::Redacted) } else { quote!(&self.#field) }
    });
    let body = match def.body {
        _ if secrecy.is_whole => quote!(out.debug_tuple(#label).field(&rt::Redacted).finish()),
        Body::Record { .. } => {
            let names = fields.map(|position| accessor(def, position).to_string().replace("r#", ""));
            quote!(out.debug_struct(#label) #(.field(#names, #values))* .finish())
        }
        Body::Tuple | Body::Newtype => quote!(out.debug_tuple(#label) #(.field(#values))* .finish()),
        _ => {
            let known = def.slots.iter().map(|slot: &Slot| variant_arm(&slot.rust.name, secrecy.hides(slot)));
            let unknown = matches!(def.body, Body::Tagged { .. }).then(|| variant_arm("Unknown", secrecy.hides_rest));
            quote!(match self { #(#known)* #unknown })
        }
    };
    Some(quote! {
        impl ::core::fmt::Debug for #name {
            fn fmt(&self, out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #body }
        }
    })
}

fn variant_arm(label: &str, is_hidden: bool) -> TokenStream {
    let name = ident(label);
    let (pattern, shown) = if is_hidden { (quote!(_), quote!(&rt::Redacted)) } else { (quote!(value), quote!(value)) };
    quote!(Self::#name(#pattern) => out.debug_tuple(#label).field(#shown).finish(),)
}
