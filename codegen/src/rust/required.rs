//! Emits the struct of a record's required members, which programs reach as `evolvent::Required<T>`.

use evolvent_registry::interface::Def;
use proc_macro2::TokenStream;
use quote::quote;

use super::ident::ident;
use super::module::Module;
use super::types::Role;

impl Module<'_> {
    pub fn required_struct(&self, def: &Def) -> TokenStream {
        // Only error messages show this name. It must not hide a type of the module, and none of those ends in `_`.
        let wish = format!("Required{}", def.rust.name());
        let required = ident(&if self.names.contains(wish.as_str()) { wish + "_" } else { wish });
        let slots = || def.rust.arguments.iter().map(|&position| &def.slots[position]);
        let fields: Vec<_> = slots().map(|slot| ident(&slot.rust.name)).collect();
        let types = slots().map(|slot| self.spell(&slot.value, Role::Value, false));
        let name = ident(def.rust.name());
        quote! {
            pub struct #required { #(pub #fields: #types,)* }
            impl rt::HasRequired for #name { type Required = #required; }
            impl #required {
                #[inline]
                pub fn build(self) -> #name { #name::new(#(self.#fields),*) }
            }
        }
    }
}
