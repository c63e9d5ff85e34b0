//! Emits the code that reads and writes tagged and untagged unions.

use evolvent_registry::interface::{Body, Def, Ty};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::checks::type_list;
use super::ident::ident;
use super::module::{Impls, Module};
use super::types::Role;

/// The tags of the unions around a nested one, if there are any.
pub fn outer_tags(def: &Def) -> Option<TokenStream> {
    let tags = def.outer_tags.iter().map(|(tag, value)| quote!(rt::Tag(#tag, &[#value])));
    (!def.outer_tags.is_empty()).then(|| quote!(&[#(#tags),*]))
}

impl Module<'_> {
    /// Adds `From` for the variants that the interface marks.
    fn add_conversions(&mut self, def: &Def) {
        let name = ident(def.rust.name());
        for slot in def.slots.iter().filter(|slot| slot.rust.has_from) {
            let (variant, inner) = (ident(&slot.rust.name), self.spell(&slot.value, Role::Value, false));
            let stored = self.boxed(slot, &quote!(value));
            self.hidden.extend(quote! {
                impl ::core::convert::From<#inner> for #name {
                    #[inline]
                    fn from(value: #inner) -> Self { Self::#variant(#stored) }
                }
            });
        }
    }

    pub fn tagged_impls(&mut self, def: &Def) -> Impls {
        self.add_conversions(def);
        let (tag, common) = match &def.body {
            Body::Tagged { tag, common } => (tag.as_str(), common.as_slice()),
            _ => Default::default(),
        };
        let common: Vec<_> = common.iter().map(|&node| self.schema(node)).collect();
        let values = def.slots.iter().map(|slot| &slot.key);
        let layout =
            quote!(rt::Tagged { tag: #tag, values: &[#(#values),*], common: &[#(rt::Check::Schema(&#common)),*] });
        let layout = self.add_static("UNION", quote!(rt::Tagged), layout);
        let variants: Vec<_> = def.slots.iter().map(|slot| ident(&slot.rust.name)).collect();
        let indices: Vec<_> = (0..variants.len()).map(Literal::usize_unsuffixed).collect();
        let codecs = def.slots.iter().map(|slot| self.present(slot, Role::Codec));
        let write_unknown = match outer_tags(def) {
            Some(tags) => quote!(write_unknown_within(writer, members, #tags)),
            None => quote!(write_unknown(writer, members)),
        };
        Impls {
            methods: TokenStream::new(),
            read: quote! {
                match #layout.select(reader)? {
                    #(#indices => <#codecs as rt::Codec>::read(reader, &[]).map(Self::#variants),)*
                    _ => #layout.read_unknown(reader).map(Self::Unknown),
                }
            },
            write: quote! {
                match value {
                    #(Self::#variants(record) => #layout.write(writer, #indices, record),)*
                    Self::Unknown(members) => #layout.#write_unknown,
                }
            },
        }
    }

    pub fn union_impls(&mut self, def: &Def) -> Impls {
        self.add_conversions(def);
        let selectors: Vec<_> = def
            .slots
            .iter()
            .map(|slot| match slot.branch {
                Some(branch) => {
                    let schema = self.schema(branch);
                    quote!(rt::Variant::Matching(&#schema))
                }
                None => {
                    let types = type_list(slot.value.rules.types);
                    quote!(rt::Variant::Of(#types))
                }
            })
            .collect();
        let checks = self.own_checks(def);
        let layout = self.add_static("UNION", quote!(rt::Union), quote!(rt::Union(&[#(#selectors),*], #checks)));
        let (mut reads, mut writes) = (Vec::new(), Vec::new());
        for (index, slot) in def.slots.iter().enumerate() {
            let (variant, codec) = (ident(&slot.rust.name), self.present(slot, Role::Codec));
            let (index, checks) = (Literal::usize_unsuffixed(index), self.static_checks(&slot.value));
            reads.push(quote!(#index => <#codec as rt::Codec<_>>::read(reader, #checks).map(Self::#variant),));
            let is_foreign = matches!(slot.value.leaf(), Ty::Foreign(_));
            let field = if is_foreign { quote!(&rt::via::<#codec, _>(inner)) } else { quote!(inner) };
            writes.push(quote!(Self::#variant(inner) => #layout.write(writer, #field, #checks),));
        }
        let err = self.std("Err");
        Impls {
            methods: TokenStream::new(),
            read: quote!(match #layout.select(reader)? { #(#reads)* _ => #err(rt::incomplete()) }),
            write: quote!(match value { #(#writes)* }),
        }
    }
}
