//! Emits structs: those with named fields (records), tuple structs and newtypes.

use evolvent_registry::interface::{Body, Def, Slot, Ty};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::ident::ident;
use super::module::{Impls, Module};
use super::types::{Role, accessor, by_codec};
use super::unions::outer_tags;
use super::{docs, facts};

impl Module<'_> {
    pub fn record(&self, def: &Def) -> TokenStream {
        let fields = def.slots.iter().map(|slot| {
            let (name, ty) = (ident(&slot.rust.name), self.stored(slot, Role::Value));
            let doc = self.field_doc(slot);
            let deprecated = slot.is_deprecated.then(|| quote!(#[deprecated]));
            quote!(#doc #deprecated pub #name: #ty,)
        });
        // The private field is what lets a later minor add a public one.
        let private = match &def.rest {
            _ if self.is_outline => None,
            Some(rest) => {
                let map = self.map_of(self.spell(rest, Role::Value, false));
                Some(quote!(_extra: #map,))
            }
            None => Some(quote!(_closed: (),)),
        };
        let name = ident(def.rust.name());
        quote!(pub struct #name { #(#fields)* #private })
    }

    fn field_doc(&self, slot: &Slot) -> Option<TokenStream> {
        let wire = format!("The JSON member {}.", docs::code(&slot.key));
        (!self.is_outline).then(|| {
            let prose = docs::prose(slot.prose.as_deref(), &wire, slot.rust.name != slot.key);
            prose.into_iter().chain(docs::paragraph(&facts::of_slot(slot))).collect()
        })
    }

    pub fn tuple(&self, def: &Def) -> TokenStream {
        let items = def.slots.iter().map(|slot| {
            let doc = (!self.is_outline).then(|| {
                let facts = facts::of_slot(slot).join(" ");
                let is_empty = slot.prose.is_none() && facts.is_empty();
                (!is_empty).then(|| docs::prose(slot.prose.as_deref(), &facts, !facts.is_empty()))
            });
            let ty = self.stored(slot, Role::Value);
            quote!(#doc pub #ty)
        });
        let rest = def.rest.iter().map(|rest| self.wrap("Vec", self.spell(rest, Role::Value, false)));
        let (name, fields) = (ident(def.rust.name()), items.chain(rest.map(|rest| quote!(pub #rest))));
        quote!(pub struct #name(#(#fields),*);)
    }

    pub fn record_impls(&mut self, def: &Def) -> Impls {
        let (members, checks) = (self.members(def), self.own_checks(def));
        let mut record = quote!(rt::Record::new(#members, #checks));
        if let Body::Record { tag, dependencies, .. } = &def.body {
            if let Some((tag, values)) = tag {
                record.extend(quote!(.tagged(rt::Tag(#tag, &[#(#values),*]))));
            }
            record.extend(outer_tags(def).map(|tags| quote!(.within(#tags))));
            let position = |key: &str| def.slots.iter().position(|slot| slot.key == key).map(Literal::usize_unsuffixed);
            let (triggers, needed): (Vec<_>, Vec<_>) =
                dependencies.iter().map(|(a, b)| (position(a), position(b))).unzip();
            if !dependencies.is_empty() {
                record.extend(quote!(.depending(&[#((#triggers, #needed)),*])));
            }
        }
        let layout = self.add_static("RECORD", quote!(rt::Record), record);
        self.hidden.extend(self.required_struct(def));
        let optional = def.slots.iter().filter(|slot| !slot.is_required);
        let conveniences = optional.flat_map(|slot| [Some(self.setter(slot)), self.default_accessor(slot)]).flatten();
        let methods =
            [self.constructor(def)].into_iter().chain(conveniences).chain(self.extra_accessors(def)).collect();
        Impls { methods, ..self.field_impls(def, layout.into_token_stream()) }
    }

    pub fn tuple_impls(&mut self, def: &Def) -> Impls {
        let (members, checks) = (self.members(def), self.own_checks(def));
        let layout = self.add_static("TUPLE", quote!(rt::Tuple), quote!(rt::Tuple(#members, #checks)));
        self.field_impls(def, layout.into_token_stream())
    }

    fn members(&mut self, def: &Def) -> TokenStream {
        let members = def.slots.iter().map(|slot| {
            let (presence, key) = (ident(if slot.is_required { "required" } else { "optional" }), &slot.key);
            let checks = self.checks(&slot.value);
            quote!(rt::Member::#presence(#key, #checks))
        });
        quote!(&[#(#members),*])
    }

    /// Emits `read`, which fills a local variable for each field, and `write`. `layout` names the static that
    /// describes the members to the runtime.
    fn field_impls(&self, def: &Def, layout: TokenStream) -> Impls {
        let locals: Vec<_> = (0..def.slots.len()).map(|position| format_ident!("m{position}")).collect();
        let slots = || def.slots.iter().zip(&locals);
        let targets = slots().map(|(slot, local)| {
            by_codec(&slot.value, || self.present(slot, Role::Codec), quote!(&mut), quote!(#local))
        });
        let sources = def.slots.iter().enumerate().map(|(position, slot)| {
            let field = accessor(def, position);
            by_codec(&slot.value, || self.stored(slot, Role::Codec), quote!(&), quote!(value.#field))
        });
        let (last, is_record) = (accessor(def, def.slots.len()), matches!(def.body, Body::Record { .. }));
        let (declare_rest, rest_target, rest_source, rest) = match &def.rest {
            Some(rest) => {
                let codec = || self.spell(rest, Role::Codec, false);
                let collection = if is_record { quote!(::std::collections::BTreeMap) } else { self.std("Vec") };
                let target = by_codec(rest, codec, quote!(&mut), quote!(rest));
                let source = by_codec(rest, codec, quote!(&), quote!(value.#last));
                (quote!(let mut rest = #collection::new();), target, source, Some(quote!(rest)))
            }
            None => (quote!(), quote!(&mut ()), quote!(&()), is_record.then(|| quote!(()))),
        };
        let values = locals.iter().map(ToTokens::into_token_stream).chain(rest);
        let fields = (0..=def.slots.len()).map(|position| accessor(def, position));
        let built = match is_record {
            true => fields.zip(values).map(|(field, value)| shorthand(field, value)).collect::<Vec<_>>(),
            false => values.collect(),
        };
        let built = if is_record { quote!(Self { #(#built),* }) } else { quote!(Self(#(#built),*)) };
        let [none, some, ok, err] = ["None", "Some", "Ok", "Err"].map(|name| self.std(name));
        let required: Vec<_> = slots().filter(|(slot, _)| slot.is_required).map(|(_, local)| local).collect();
        let unwrap = (!required.is_empty())
            .then(|| quote!(let (#(#some(#required),)*) = (#(#required,)*) else { return #err(rt::incomplete()) };));
        let nones = locals.iter().map(|_| &none);
        let declare = (!locals.is_empty()).then(|| quote!(let (#(mut #locals,)*) = (#(#nones,)*);));
        Impls {
            methods: TokenStream::new(),
            read: quote! {
                #declare
                #declare_rest
                #layout.read(reader, &mut [#(#targets),*], #rest_target)?;
                #unwrap
                #ok(#built)
            },
            write: {
                let unused = (def.slots.is_empty() && def.rest.is_none()).then(|| quote!(let _ = value;));
                quote!(#unused #layout.write(writer, &[#(#sources),*], #rest_source))
            },
        }
    }

    /// The type that a constructor or a setter takes for a slot, and the expression that stores `name`.
    fn argument(&self, slot: &Slot, name: &TokenStream) -> (TokenStream, TokenStream) {
        let ty = self.spell(&slot.value, Role::Value, false);
        match slot.value.ty {
            Ty::Text => {
                let into = self.wrap("Into", ty);
                (quote!(impl #into), quote!(#name.into()))
            }
            _ => (ty, self.boxed(slot, name)),
        }
    }

    fn constructor(&self, def: &Def) -> TokenStream {
        let parameters = def.rust.arguments.iter().map(|&position| &def.slots[position]).map(|slot| {
            let name = ident(&slot.rust.name).into_token_stream();
            let (ty, _) = self.argument(slot, &name);
            quote!(#name: #ty)
        });
        let fields = def.slots.iter().map(|slot| {
            let name = ident(&slot.rust.name).into_token_stream();
            let value = if slot.is_required { self.argument(slot, &name).1 } else { self.std("None") };
            shorthand(name, value)
        });
        let last = accessor(def, def.slots.len());
        let empty = if def.rest.is_some() { quote!(::std::collections::BTreeMap::new()) } else { quote!(()) };
        let by_name = (!def.rust.arguments.is_empty()).then(|| {
            let name = def.rust.name();
            docs::paragraph(&[format!("To give them by name, write `evolvent::Required::<{name}> {{ … }}.build()`.")])
        });
        quote! {
            #[doc = " Creates a value from the required members. Optional members start as `None`."]
            #by_name
            #[inline]
            pub fn new(#(#parameters),*) -> Self {
                Self { #(#fields,)* #last: #empty }
            }
        }
    }

    fn setter(&self, slot: &Slot) -> TokenStream {
        let (field, some) = (ident(&slot.rust.name), self.std("Some"));
        let name = format_ident!("with_{}", slot.rust.name.trim_start_matches('_'));
        let (ty, value) = self.argument(slot, &quote!(value));
        let doc = docs::line(&format!("Sets `{}`.", slot.rust.name));
        let deprecated = slot.is_deprecated.then(|| quote!(#[deprecated]));
        quote! {
            #doc
            #deprecated
            #[inline]
            #[must_use]
            pub fn #name(mut self, value: #ty) -> Self {
                self.#field = #some(#value);
                self
            }
        }
    }

    fn extra_accessors(&self, def: &Def) -> Option<TokenStream> {
        let map = self.map_of(self.spell(def.rest.as_ref()?, Role::Value, false));
        // The compatibility check assumes that a writer adds no undeclared member, unless the schema provides for it.
        let change = match def.body {
            Body::Record { is_open: true, .. } => quote! {
                #[doc = " Gives mutable access to the JSON members that have no field here."]
                #[inline]
                pub fn extra_mut(&mut self) -> &mut #map {
                    &mut self._extra
                }
            },
            _ => quote! {
                #[doc = " Removes and returns the JSON members that have no field here, so that they are not written."]
                #[inline]
                pub fn take_extra(&mut self) -> #map {
                    ::core::mem::take(&mut self._extra)
                }
            },
        };
        Some(quote! {
            #[doc = " Returns the JSON members that have no field here."]
            #[inline]
            pub fn extra(&self) -> &#map {
                &self._extra
            }
            #change
        })
    }

    pub fn newtype_impls(&mut self, def: &Def) -> Impls {
        let slot = &def.slots[0];
        let (codec, checks) = (self.present(slot, Role::Codec), self.static_checks(&slot.value));
        // A member gives all the checks of its place, which may be more than the type's own.
        let checks =
            if def.is_named_scalar { quote!(if checks.is_empty() { #checks } else { checks }) } else { checks };
        self.hidden.extend(self.newtype_traits(def));
        Impls {
            methods: TokenStream::new(),
            read: quote!(<#codec as rt::Codec<_>>::read(reader, #checks).map(Self)),
            write: quote!(<#codec as rt::Codec<_>>::write(&value.0, writer, #checks)),
        }
    }
}

/// `field: value`, or just `field` where they are the same.
fn shorthand(field: TokenStream, value: TokenStream) -> TokenStream {
    if field.to_string() == value.to_string() { field } else { quote!(#field: #value) }
}
