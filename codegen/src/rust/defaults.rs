//! Emits the `*_or_default` methods of optional members that have a `default`.

use evolvent_registry::interface::{Body, Slot, Ty, Use};
use evolvent_schema::{Form, Instance, normal_text};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::docs;
use super::ident::ident;
use super::module::Module;
use super::types::Role;

impl Module<'_> {
    pub fn default_accessor(&self, slot: &Slot) -> Option<TokenStream> {
        let (default, field) = (slot.default.as_ref()?, ident(&slot.rust.name));
        // `with_a_or_default` could also be the setter of `a_or_default`.
        let prefix = if matches!(slot.rust.name.split('_').next(), Some("with" | "get")) { "get_" } else { "" };
        let name = format_ident!("{prefix}{}_or_default", slot.rust.name.trim_end_matches('_'));
        let (ty, [some, none, ok]) =
            (self.present(slot, Role::Value), ["Some", "None", "Ok"].map(|name| self.std(name)));
        let (output, body) = if matches!(slot.value.ty, Ty::Text) {
            let text = default.as_str()?;
            (quote!(&str), quote!(self.#field.as_deref().unwrap_or(#text)))
        } else if !self.has_literals(&slot.value) {
            let (codec, json) = (self.present(slot, Role::Codec), default.to_string());
            let read = quote!({
                use ::evolvent::codec as rt;
                rt::read::<#codec, _>(#json.as_bytes(), ::evolvent::Reading::Tolerant)
            });
            let own = if self.is_copy(&slot.value) { quote!(*value) } else { quote!(value.clone()) };
            let output = quote!(::core::result::Result<#ty, ::evolvent::Error>);
            (output, quote!(match &self.#field { #some(value) => #ok(#own), #none => #read }))
        } else if self.is_copy(&slot.value) {
            let literal = self.literal(&slot.value, default.into())?;
            (ty, quote!(self.#field.unwrap_or(#literal)))
        } else {
            let literal = self.literal(&slot.value, default.into())?;
            (ty, quote!(match &self.#field { #some(value) => value.clone(), #none => #literal }))
        };
        let shown = docs::code(&evolvent_schema::excerpt(default));
        let doc = docs::line(&format!("Returns `{}`, or the default {shown} if it is absent.", slot.rust.name));
        Some(quote!(#doc #[inline] pub fn #name(&self) -> #output { #body }))
    }

    /// Whether every value of the type has a Rust literal. Other defaults are parsed from JSON on each call.
    fn has_literals(&self, value: &Use) -> bool {
        match &value.ty {
            Ty::Boolean | Ty::Integer(_) | Ty::Float | Ty::Text => true,
            Ty::Nullable(inner) | Ty::List(inner) => self.has_literals(inner),
            Ty::Named(index) if self.defs[*index].is_named_scalar => {
                self.has_literals(&self.defs[*index].slots[0].value)
            }
            Ty::Named(index) => matches!(self.defs[*index].body, Body::StringEnum | Body::ValueEnum),
            _ => false,
        }
    }

    /// A JSON value as a Rust expression. `None` if the type cannot hold the value.
    fn literal(&self, value: &Use, json: Instance<'_>) -> Option<TokenStream> {
        Some(match (&value.ty, json.form()) {
            (Ty::Boolean, Form::Bool(truth)) => quote!(#truth),
            (Ty::Float, Form::Number) => super::checks::float(json.number()?.to_f64()),
            (Ty::Integer(integer), Form::Number) => {
                let number = json.number().filter(|&number| integer.holds(number))?;
                let signed = number.to_i128().map(Literal::i128_unsuffixed);
                signed.or(number.to_u128().map(Literal::u128_unsuffixed))?.into_token_stream()
            }
            (Ty::Text, Form::String(text)) => quote!(#text.to_owned()),
            (Ty::Nullable(_), Form::Null) => self.std("None"),
            (Ty::Nullable(inner), _) => {
                let (some, inner) = (self.std("Some"), self.literal(inner, json)?);
                quote!(#some(#inner))
            }
            (Ty::List(inner), Form::Array(_)) => {
                let items = json.items().map(|item| self.literal(inner, item)).collect::<Option<Vec<_>>>()?;
                quote!(vec![#(#items),*])
            }
            (Ty::Named(index), _) if self.defs[*index].is_named_scalar => {
                let def = &self.defs[*index];
                let (name, inner) = (ident(def.rust.name()), self.literal(&def.slots[0].value, json)?);
                quote!(#name(#inner))
            }
            (Ty::Named(index), _) => {
                let def = &self.defs[*index];
                let key =
                    if matches!(def.body, Body::StringEnum) { json.as_str()?.to_owned() } else { normal_text(json) };
                let (name, variant) = (ident(def.rust.name()), ident(&def.slot(&key)?.rust.name));
                quote!(#name::#variant)
            }
            _ => return None,
        })
    }
}
