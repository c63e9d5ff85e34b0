//! A contract's `Descriptor` as a constant expression.

use evolvent_registry::Version;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::contract::Found;

/// A descriptor with only an id and a version.
pub fn bare(id: &str, own: &Version) -> TokenStream {
    let own = version(own);
    quote!(::evolvent::Descriptor::new(#id, #own))
}

fn version(Version { major, minor, patch, .. }: &Version) -> TokenStream {
    quote!(::evolvent::Version::new(#major, #minor, #patch))
}

pub fn of(Found { registry, contract, .. }: &Found) -> TokenStream {
    let texts = registry.settings().descriptor_fields(contract).into_iter().map(|(path, text)| {
        let path = path.split('.').map(|field| format_ident!("{field}"));
        quote!(__event #(.#path)* = ::core::option::Option::Some(#text);)
    });
    let (start, status) =
        (bare(&contract.id, &contract.version), format_ident!("{}", format!("{:?}", contract.status)));
    let channels = contract.channels.iter();
    let yanked = registry.yanked_before(contract).into_iter().map(version);
    quote!({
        let mut __event = #start;
        __event.status = ::evolvent::Status::#status;
        __event.yanked = const { &[#(#yanked),*] };
        #(#texts)*
        __event.channels = &[#(#channels),*];
        __event
    })
}
