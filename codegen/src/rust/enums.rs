//! Emits the declaration of every enum, and the impls of those that come from `enum` or `const`.

use evolvent_registry::interface::{Body, Def, Slot};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::docs;
use super::ident::ident;
use super::module::{Impls, Module};
use super::traits::display_impl;
use super::types::Role;

impl Module<'_> {
    pub fn enumeration(&self, def: &Def) -> TokenStream {
        let variants = def.slots.iter().map(|slot| {
            let doc = (!self.is_outline).then(|| variant_doc(def, slot));
            let payload =
                matches!(def.body, Body::Tagged { .. } | Body::Union).then(|| self.present(slot, Role::Value));
            let (name, payload) = (ident(&slot.rust.name), payload.map(|ty| quote!((#ty))));
            quote!(#doc #name #payload,)
        });
        let unknown = match def.body {
            Body::StringEnum => Some(self.std("String")),
            Body::ValueEnum => Some(self.runtime("Value")),
            Body::Tagged { .. } => Some(self.map_of(self.runtime("Value"))),
            _ => None,
        };
        let doc = (!self.is_outline).then(|| {
            docs::line("A value that this version of the contract does not list. `to_json` refuses to write it.")
        });
        let unknown = unknown.map(|ty| quote!(#doc Unknown(#ty),));
        let (name, open) = (ident(def.rust.name()), (!self.is_outline).then(|| quote!(#[non_exhaustive])));
        quote!(#open pub enum #name { #(#variants)* #unknown })
    }

    /// Adds a static that maps JSON values to variants, sorted for binary search.
    fn table(&mut self, def: &Def) -> Ident {
        let mut slots: Vec<&Slot> = def.slots.iter().collect();
        slots.sort_by_key(|slot| &slot.key);
        let (keys, variants) = (slots.iter().map(|slot| &slot.key), slots.iter().map(|slot| ident(&slot.rust.name)));
        let (name, checks) = (ident(def.rust.name()), self.own_checks(def));
        self.add_static("ENUM", quote!(rt::Enum<#name>), quote!(rt::Enum(&[#((#keys, #name::#variants)),*], #checks)))
    }

    /// Adds `Ord`, and returns the method that lists the values. An enum of strings needs no `table` to be ordered.
    fn list_and_order(&mut self, def: &Def, table: Option<&Ident>) -> Option<TokenStream> {
        self.has_conveniences().then(|| {
            let (name, table) = (ident(def.rust.name()), table.into_iter());
            self.hidden.extend(quote!(rt::order_impls!(#name #(, #table)*);));
            let variants = def.slots.iter().map(|slot| ident(&slot.rust.name));
            quote! {
                #[doc = " Returns the values that this version of the contract lists."]
                #[inline]
                pub const fn values() -> &'static [Self] {
                    &[#(Self::#variants),*]
                }
            }
        })
    }

    pub fn string_enum_impls(&mut self, def: &Def) -> Impls {
        let (name, table) = (ident(def.rust.name()), self.table(def));
        let [parse] = self.filtered(def, [quote!(#table.parse(text))]);
        self.hidden.extend(quote! {
            rt::text_impls!(#name);
            impl ::core::str::FromStr for #name {
                type Err = ::evolvent::Error;
                fn from_str(text: &str) -> rt::Result<Self> {
                    #parse
                }
            }
        });
        let (keys, variants) =
            (def.slots.iter().map(|slot| &slot.key), def.slots.iter().map(|slot| ident(&slot.rust.name)));
        let values = self.list_and_order(def, None);
        Impls {
            methods: quote! {
                #values
                #[doc = " Returns the string that stands for this value in JSON."]
                pub fn as_str(&self) -> &str {
                    match self {
                        #(Self::#variants => #keys,)*
                        Self::Unknown(text) => text,
                    }
                }
            },
            read: quote!(#table.read_text(reader, Self::Unknown)),
            write: quote!(#table.write_text(writer, value.as_str(), matches!(value, Self::Unknown(_)))),
        }
    }

    pub fn value_enum_impls(&mut self, def: &Def) -> Impls {
        let (name, table) = (ident(def.rust.name()), self.table(def));
        self.hidden.extend(quote! {
            impl #name {
                #[doc = " Returns this value as JSON."]
                pub fn to_value(&self) -> ::evolvent::Value {
                    match self {
                        Self::Unknown(value) => value.clone(),
                        known => #table.value(known),
                    }
                }
            }
        });
        self.hidden.extend(display_impl(&name, quote!(self.to_value())));
        Impls {
            methods: self.list_and_order(def, Some(&table)).unwrap_or_default(),
            read: quote!(#table.read_exact(reader, Self::Unknown)),
            write: quote!(match value {
                Self::Unknown(value) => #table.write_value(writer, value, true),
                known => #table.write_exact(writer, known),
            }),
        }
    }
}

fn variant_doc(def: &Def, slot: &Slot) -> TokenStream {
    let fact = match &def.body {
        Body::Tagged { tag, .. } => format!("The variant whose {} is {}.", docs::code(tag), docs::code(&slot.key)),
        Body::Union if slot.branch.is_some() => {
            "A value that matches one branch of the schema's `oneOf` or `anyOf`.".into()
        }
        Body::Union => format!("A JSON {}.", slot.value.rules.types),
        _ => format!("The value {}.", docs::code(&slot.key)),
    };
    docs::prose(slot.prose.as_deref(), &fact, !matches!(def.body, Body::Union))
}
