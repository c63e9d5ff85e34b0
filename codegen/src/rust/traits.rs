//! Emits the standard traits. A minor version can never change which of them a type has.

use evolvent_registry::interface::{Body, Def, Ty};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::ident::ident;
use super::module::Module;
use super::types::accessor;

/// Whether `Eq` and `Hash` cannot be derived. They are then implemented explicitly, so that adding a float in a
/// minor version removes no trait. This is sound because JSON has no NaN, so every valid event equals itself.
fn has_floats(def: &Def) -> bool {
    def.uses().any(|value| matches!(value.leaf(), Ty::Float | Ty::Foreign(_)))
}

/// Implements `Display` for `name` by displaying the expression `shown`.
pub fn display_impl(name: &Ident, shown: TokenStream) -> TokenStream {
    quote! {
        impl ::core::fmt::Display for #name {
            fn fmt(&self, out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&#shown, out)
            }
        }
    }
}

impl Module<'_> {
    pub fn derives(&self, def: &Def) -> TokenStream {
        let is_copy = matches!(def.body, Body::Newtype) && def.uses().all(|value| self.is_copy(value));
        let has_default = matches!(def.body, Body::Record { .. }) && def.rust.arguments.is_empty();
        let derivable = !has_floats(def);
        let own = [
            ("Clone", true),
            ("Copy", is_copy),
            ("Debug", !def.secrecy.hides_any()),
            ("Default", has_default),
            ("PartialEq", true),
            ("Eq", derivable),
            ("Hash", derivable),
        ];
        let mut names: Vec<&str> = own.iter().filter(|(_, applies)| *applies).map(|(name, _)| *name).collect();
        for path in &self.options.derives {
            let last = path.rsplit("::").next().unwrap_or(path).trim();
            let is_given = ["Debug", "Eq", "Hash", "Serialize", "Deserialize"].contains(&last)
                || names.contains(&last)
                || self.implemented_conveniences(def).contains(&last);
            if !is_given && !names.contains(&path.as_str()) {
                names.push(path);
            }
        }
        let paths = names.iter().filter_map(|path| path.parse::<TokenStream>().ok());
        quote!(#[derive(#(#paths),*)])
    }

    /// The traits that this edition implements for the type, which the user's derives must not repeat.
    fn implemented_conveniences(&self, def: &Def) -> &'static [&'static str] {
        match def.body {
            Body::StringEnum | Body::ValueEnum if self.has_conveniences() => &["PartialOrd", "Ord"],
            Body::Tagged { .. } | Body::Union if self.has_conveniences() => &["From"],
            _ => self.forwarded_traits(def),
        }
    }

    pub fn float_impls(&self, def: &Def) -> Option<TokenStream> {
        if !has_floats(def) {
            return None;
        }
        let hashed = def.slots.iter().enumerate().filter_map(|(position, slot)| {
            let field = accessor(def, position);
            match slot.value.leaf() {
                Ty::Foreign(_) if !self.forwarded_traits(def).is_empty() => {
                    Some(quote!(use rt::Unhashed; rt::MaybeHash(&self.#field).feed(state);))
                }
                Ty::Foreign(_) => None,
                Ty::Float => Some(quote!(rt::HashFloats::hash_floats(&self.#field, state);)),
                _ => Some(quote!(::core::hash::Hash::hash(&self.#field, state);)),
            }
        });
        let mut body: TokenStream = match def.body {
            Body::Union => quote!(::core::hash::Hash::hash(&::core::mem::discriminant(self), state);),
            _ => hashed.collect(),
        };
        if body.is_empty() {
            body = quote!(state.write_u8(0););
        }
        let name = ident(def.rust.name());
        Some(quote! {
            impl ::core::cmp::Eq for #name {}
            impl ::core::hash::Hash for #name {
                fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H) { #body }
            }
        })
    }
}
