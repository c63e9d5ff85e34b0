//! Emits an event's descriptor: the contract's metadata, as a constant expression.

use evolvent_registry::{Contract, Registry, Status, Version};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::ident::ident;

fn version(version: &Version) -> TokenStream {
    let numbers = [version.major, version.minor, version.patch].map(Literal::u64_unsuffixed);
    quote!(::evolvent::Version::new(#(#numbers),*))
}

/// An expression of the type `evolvent::Descriptor<'static>`.
pub fn tokens(registry: &Registry, contract: &Contract) -> TokenStream {
    let (id, own) = (&contract.id, version(&contract.version));
    let new = quote!(::evolvent::Descriptor::new(#id, #own));
    let yanked: Vec<TokenStream> = registry.yanked_before(contract).into_iter().map(version).collect();
    let yanked = (!yanked.is_empty()).then(|| quote!(event.yanked = const { &[#(#yanked),*] };));
    let texts = registry.settings().descriptor_fields(contract).into_iter().map(|(path, text)| {
        let path = path.split('.').map(ident);
        quote!(event #(.#path)* = ::core::option::Option::Some(#text);)
    });
    let status = (contract.status != Status::Stable).then(|| ident(&format!("{:?}", contract.status)));
    let status = status.map(|status| quote!(event.status = ::evolvent::Status::#status;));
    let names = contract.channels.iter();
    let channels = (!contract.channels.is_empty()).then(|| quote!(event.channels = &[#(#names),*];));
    let settings: TokenStream = texts.chain(channels).chain(yanked).chain(status).collect();
    if settings.is_empty() { new } else { quote!({ let mut event = #new; #settings event }) }
}
