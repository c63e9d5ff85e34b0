//! Emits the traits that a newtype takes from its inner type.

use evolvent_registry::interface::{Body, Def, Ty};
use proc_macro2::TokenStream;
use quote::quote;

use super::ident::ident;
use super::module::Module;
use super::traits::display_impl;
use super::types::Role;

impl Module<'_> {
    pub fn newtype_traits(&self, def: &Def) -> Option<TokenStream> {
        let (name, slot) = (ident(def.rust.name()), &def.slots[0]);
        let hides_text = def.secrecy.hides_any() && matches!(slot.value.ty, Ty::Timestamp);
        let traits = self.forwarded_traits(def).iter();
        let traits = traits.map(|&name| ident(if hides_text && name == "FromStr" { "QuietFromStr" } else { name }));
        if traits.len() > 0 {
            let inner = self.present(slot, Role::Value);
            return Some(quote!(rt::newtype_impls!(#name, #inner #(, #traits)*);));
        }
        matches!(slot.value.ty, Ty::Text | Ty::Boolean | Ty::Integer(_) | Ty::Float | Ty::Uuid | Ty::Timestamp)
            .then(|| display_impl(&name, quote!(self.0)))
    }

    /// The traits that a newtype takes from its inner type, as `rt::newtype_impls!` names them.
    pub fn forwarded_traits(&self, def: &Def) -> &'static [&'static str] {
        if !matches!(def.body, Body::Newtype) || !self.has_conveniences() {
            return &[];
        }
        match def.slots[0].value.ty {
            Ty::Text => &["From", "Into", "Text", "Display", "FromStr", "PartialOrd", "Ord", "Default"],
            Ty::Boolean | Ty::Integer(_) | Ty::Uuid => {
                &["From", "Into", "AsRef", "Display", "FromStr", "PartialOrd", "Ord", "Default"]
            }
            Ty::Float => &["From", "Into", "AsRef", "Display", "FromStr", "PartialOrd", "Default"],
            Ty::Timestamp => &["From", "Into", "AsRef", "Display", "FromStr", "PartialOrd", "Ord"],
            Ty::Foreign(_) => &["From", "Into", "AsRef", "Display", "FromStr", "PartialOrd", "Ord", "Default", "Copy"],
            _ => &[],
        }
    }
}
