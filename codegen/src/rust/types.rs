//! Emits type expressions, such as `Option<Vec<Money>>`, and references to fields.

use evolvent_registry::interface::{Body, Def, Slot, Ty, Use};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::ident::ident;
use super::module::Module;

/// Whether to emit a value's type or the type that implements `Codec` for it. They differ only for the user's own
/// replacement types.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    Codec,
}

impl Module<'_> {
    /// A name from the prelude, or its full path if a generated type shadows it.
    pub fn std(&self, name: &str) -> TokenStream {
        let path = self.shadowed.iter().find(|(short, _)| *short == name).and_then(|(_, path)| path.parse().ok());
        path.unwrap_or_else(|| ident(name).into_token_stream())
    }

    pub fn wrap(&self, name: &str, inner: TokenStream) -> TokenStream {
        let outer = self.std(name);
        quote!(#outer<#inner>)
    }

    pub fn map_of(&self, value: TokenStream) -> TokenStream {
        let key = self.std("String");
        if self.is_outline {
            quote!(BTreeMap<#key, #value>)
        } else {
            quote!(::std::collections::BTreeMap<#key, #value>)
        }
    }

    pub fn runtime(&self, name: &str) -> TokenStream {
        let name = ident(name);
        if self.is_outline { quote!(evolvent::#name) } else { quote!(::evolvent::#name) }
    }

    pub fn spell(&self, value: &Use, role: Role, is_boxed: bool) -> TokenStream {
        match &value.ty {
            Ty::Never => self.runtime("Never"),
            Ty::Any => self.runtime("Value"),
            Ty::Uuid => self.runtime("Uuid"),
            Ty::Timestamp => self.runtime("Timestamp"),
            Ty::Null => quote!(()),
            Ty::Boolean => quote!(bool),
            Ty::Float => quote!(f64),
            Ty::Integer(integer) => ident(&integer.to_string()).into_token_stream(),
            Ty::Text => self.std("String"),
            Ty::Foreign(path) if role == Role::Codec && !super::dates::is_date(path) => quote!(rt::Foreign),
            Ty::Foreign(path) => path.parse().unwrap_or_default(),
            Ty::Nullable(inner) => self.wrap("Option", self.spell(inner, role, is_boxed)),
            Ty::List(inner) => self.wrap("Vec", self.spell(inner, role, false)),
            Ty::Map(inner) => self.map_of(self.spell(inner, role, false)),
            Ty::Named(index) if is_boxed => self.wrap("Box", ident(self.defs[*index].rust.name()).into_token_stream()),
            Ty::Named(index) => ident(self.defs[*index].rust.name()).into_token_stream(),
        }
    }

    /// The type of a slot's value, without the `Option` of an optional member.
    pub fn present(&self, slot: &Slot, role: Role) -> TokenStream {
        self.spell(&slot.value, role, slot.rust.is_boxed)
    }

    pub fn is_copy(&self, value: &Use) -> bool {
        match &value.ty {
            Ty::Nullable(inner) => self.is_copy(inner),
            Ty::Named(index) if self.defs[*index].is_named_scalar => self.is_copy(&self.defs[*index].slots[0].value),
            ty => {
                matches!(ty, Ty::Never | Ty::Null | Ty::Boolean | Ty::Integer(_) | Ty::Float | Ty::Uuid | Ty::Timestamp)
            }
        }
    }

    /// The expression that puts `value` in a `Box`, if the slot has one.
    pub fn boxed(&self, slot: &Slot, value: &TokenStream) -> TokenStream {
        match slot.rust.is_boxed.then(|| self.std("Box")) {
            Some(boxed) if matches!(slot.value.ty, Ty::Nullable(_)) => quote!(#value.map(#boxed::new)),
            Some(boxed) => quote!(#boxed::new(#value)),
            None => value.clone(),
        }
    }

    /// The type of a slot's field, with the `Option` of an optional member.
    pub fn stored(&self, slot: &Slot, role: Role) -> TokenStream {
        let present = self.present(slot, role);
        if slot.is_required { present } else { self.wrap("Option", present) }
    }
}

/// The name or index of the field at `position`. The position after the last slot is the field for undeclared
/// members or further items.
pub fn accessor(def: &Def, position: usize) -> TokenStream {
    match (&def.body, def.slots.get(position)) {
        (Body::Record { .. }, Some(slot)) => ident(&slot.rust.name).into_token_stream(),
        (Body::Record { .. }, None) if def.rest.is_some() => quote!(_extra),
        (Body::Record { .. }, None) => quote!(_closed),
        _ => Literal::usize_unsuffixed(position).into_token_stream(),
    }
}

/// A reference to a field. For a user's replacement type, it is wrapped in an adapter that names the codec.
pub fn by_codec(
    value: &Use,
    codec: impl FnOnce() -> TokenStream,
    borrow: TokenStream,
    place: TokenStream,
) -> TokenStream {
    if !matches!(value.leaf(), Ty::Foreign(_)) {
        return quote!(#borrow #place);
    }
    let codec = codec();
    quote!(#borrow rt::via::<#codec, _>(#borrow #place))
}
