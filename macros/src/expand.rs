//! Assembles the output of the derives.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{DeriveInput, Error, Result};

use crate::attributes::{Attributes, Mode};
use crate::contract::Found;
use crate::tokens::option;
use crate::{descriptor, form, terms};

pub fn part(input: &DeriveInput) -> TokenStream {
    form::of(input).map_or_else(Error::into_compile_error, |description| scoped(&description.implementation))
}

/// Expands `#[derive(Event)]`. After an error it still emits a stub impl, so that uses of the type add no more errors.
pub fn event(input: &DeriveInput) -> TokenStream {
    let (error, items) = match checked_event(input) {
        Ok(items) => (None, items),
        Err(error) => (Some(error.into_compile_error()), stub(input)),
    };
    let items = scoped(&items);
    quote!(#error #items)
}

fn scoped(items: &TokenStream) -> TokenStream {
    quote! {
        #[allow(deprecated)]
        const _: () = {
            #[allow(unused_imports)]
            use ::evolvent::derived::type_check::{self as __check, Fallback as _};
            #items
        };
    }
}

fn checked_event(input: &DeriveInput) -> Result<TokenStream> {
    let description = form::of(input)?;
    if !input.generics.params.is_empty() {
        let message =
            "an event cannot have generic parameters or lifetimes: its contract has one form, and it owns its data";
        return Err(Error::new_spanned(&input.generics, message));
    }
    let attributes = Attributes::of(input)?;
    let found = Found::new(&attributes)?;
    let ident = &input.ident;
    let (model, payload) = (found.registry.model(), found.contract.payload);
    let schema = if attributes.mode == Mode::CodeFirst {
        let file = option((!found.is_stand_in).then(|| found.written_payload()).flatten());
        quote_spanned!(ident.span()=> || ::evolvent::code_first::event_schema::<#ident>(#file))
    } else {
        let text = model.bundle_bare(payload);
        quote!(|| ::core::convert::From::from(#text))
    };
    let comparison = match attributes.mode {
        Mode::Whole => Some(comparison(input, &found, &description.sites, quote!(Event))),
        Mode::View => Some(comparison(input, &found, &description.sites, quote!(View))),
        Mode::CodeFirst | Mode::Standalone => None,
    };
    let (described, tracking) = (description.implementation, tracking(&found));
    let call = |method: TokenStream| quote_spanned!(ident.span()=> __SCHEMA.#method);
    let bodies = match attributes.mode {
        Mode::View => [quote!(read(__json, __reading)), quote!(refuse_view()), quote!(refuse_view())],
        _ => [quote!(read(__json, __reading)), quote!(write(self, __out)), quote!(validate(self))],
    };
    let round_trip = (attributes.mode == Mode::CodeFirst).then(|| {
        quote_spanned! {ident.span()=>
            const SERDE_ROUND_TRIP: ::core::option::Option<fn(&::evolvent::Value) -> ::core::option::Option<::evolvent::Value>> =
                ::core::option::Option::Some(::evolvent::code_first::round_trip::<#ident>);
        }
    });
    let implementation = implementation(input, &descriptor::of(&found), bodies.map(call), round_trip);
    let of_value = match attributes.mode {
        Mode::View => quote!(::core::iter::FromIterator::from_iter(__SCHEMA.refuse_view().err())),
        _ => call(quote!(faults(self))),
    };
    let faults = faults(input, [of_value, call(quote!(faults_in_json::<Self>(__json)))]);
    Ok(quote! {
        #tracking
        #described
        #comparison
        static __SCHEMA: ::evolvent::derived::Schema =
            ::evolvent::derived::Schema::new(<#ident as ::evolvent::Event>::DESCRIPTOR, #schema);
        #implementation
        #faults
    })
}

/// Makes Cargo compile the crate again when a file changes.
fn tracking(found: &Found) -> TokenStream {
    let files = found.sources.iter().filter(|path| path.is_file()).filter_map(|path| std::path::absolute(path).ok());
    let files = files.filter_map(|path| path.into_os_string().into_string().ok());
    // Cargo cannot watch a contract that does not exist yet, so watch the variable that causes it to be written.
    let update = found.is_stand_in.then(|| {
        quote!(
            const _: ::core::option::Option<&str> = ::core::option_env!("EVOLVENT_UPDATE");
        )
    });
    quote!(#(const _: &[u8] = ::core::include_bytes!(#files);)* #update)
}

/// Emits a constant for each site (the type's name, a variant or a field). It fails to compile, with its error at that
/// site, if the type and the contract differ there.
fn comparison(input: &DeriveInput, found: &Found, sites: &[Span], purpose: TokenStream) -> TokenStream {
    let (ident, event, terms) = (&input.ident, found.contract.to_string(), terms::of(found));
    let assertions = sites.iter().enumerate().map(|(site, span)| {
        let failure = quote_spanned!(*span=> ::core::panic!("{}", __text.as_str()));
        let text = quote_spanned!(*span=> __text);
        quote!(if let ::core::option::Option::Some(#text) = __REPORT.at(#site) { #failure })
    });
    quote! {
        #[allow(long_running_const_eval)]
        const __REPORT: &__check::Report = &__check::compare(#event, #terms, <#ident as __check::Described<__check::Deepest>>::FORM, __check::Purpose::#purpose);
        #(const _: () = #assertions;)*
    }
}

fn stub(input: &DeriveInput) -> TokenStream {
    let descriptor = descriptor::bare("", &evolvent_registry::Version::new(0, 0, 0));
    let never = |_| quote!(::core::unreachable!());
    let implementation = implementation(input, &descriptor, std::array::from_fn(never), None);
    [implementation, faults(input, std::array::from_fn(never))].into_iter().collect()
}

fn faults(input: &DeriveInput, [of_value, of_json]: [TokenStream; 2]) -> TokenStream {
    let (ident, (parameters, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    // With `inline` these are compiled only for the events whose faults are asked for.
    quote! {
        #[automatically_derived]
        impl #parameters ::evolvent::Faults for #ident #arguments #bounds {
            #[inline]
            fn faults(&self) -> ::std::vec::Vec<::evolvent::Error> {
                #of_value
            }

            #[inline]
            fn faults_in_json(__json: &[u8]) -> ::std::vec::Vec<::evolvent::Error> {
                #of_json
            }
        }
    }
}

fn implementation(
    input: &DeriveInput,
    descriptor: &TokenStream,
    [read, write, validate]: [TokenStream; 3],
    more: Option<TokenStream>,
) -> TokenStream {
    let (ident, (parameters, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    quote! {
        #[automatically_derived]
        impl #parameters ::evolvent::Event for #ident #arguments #bounds {
            const DESCRIPTOR: &'static ::evolvent::Descriptor<'static> = &#descriptor;
            #more

            fn read_json(__json: &[u8], __reading: ::evolvent::Reading) -> ::core::result::Result<Self, ::evolvent::Error> {
                #read
            }

            fn write_json(&self, __out: &mut ::std::vec::Vec<u8>) -> ::core::result::Result<(), ::evolvent::Error> {
                #write
            }

            fn validate(&self) -> ::core::result::Result<(), ::evolvent::Error> {
                #validate
            }
        }
    }
}
