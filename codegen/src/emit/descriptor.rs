//! Emits an event's descriptor: the contract's metadata, as a constant expression.

use evolvent_registry::{Contract, Registry, Status};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::ident::ident;

/// An expression of the type `evolvent::Descriptor<'static>`.
pub fn tokens(registry: &Registry, contract: &Contract) -> TokenStream {
    let (id, version) = (&contract.id, &contract.version);
    let numbers = [version.major, version.minor, version.patch].map(Literal::u64_unsuffixed);
    let new = quote!(::evolvent::Descriptor::new(#id, ::evolvent::Version::new(#(#numbers),*)));
    let texts = registry.settings().descriptor_fields(contract).into_iter().map(|(path, text)| {
        let path = path.split('.').map(ident);
        quote!(event #(.#path)* = ::core::option::Option::Some(#text);)
    });
    let status = (contract.status != Status::Stable).then(|| ident(&format!("{:?}", contract.status)));
    let status = status.map(|status| quote!(event.status = ::evolvent::Status::#status;));
    let names = contract.channels.iter();
    let channels = (!contract.channels.is_empty()).then(|| quote!(event.channels = &[#(#names),*];));
    let settings: TokenStream = texts.chain(channels).chain(status).collect();
    if settings.is_empty() { new } else { quote!({ let mut event = #new; #settings event }) }
}
