//! Emits an event's descriptor: the contract's metadata, as a constant expression.

use evolvent_registry::{Contract, Registry, Status};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// An expression of the type `evolvent::Descriptor<'static>`.
pub fn tokens(registry: &Registry, contract: &Contract) -> TokenStream {
    let (id, version) = (&contract.id, &contract.version);
    let numbers = [version.major, version.minor, version.patch].map(Literal::u64_unsuffixed);
    let new = quote!(::evolvent::Descriptor::new(#id, ::evolvent::Version::new(#(#numbers),*)));
    let (wire, class) = (registry.settings().wire_names(contract), &contract.classification);
    let texts = [
        (quote!(name), &contract.name),
        (quote!(wire.cloudevents), &wire.cloudevents),
        (quote!(wire.oep41), &wire.oep41),
        (quote!(wire.oec), &wire.oec),
        (quote!(wire.cdevents), &wire.cdevents),
        (quote!(wire.mega), &wire.mega),
        (quote!(payload_type), &contract.payload_type),
        (quote!(classification.domain), &class.domain),
        (quote!(classification.lifecycle), &class.lifecycle),
        (quote!(classification.category), &class.category),
        (quote!(classification.severity), &class.severity),
        (quote!(classification.scope), &class.scope),
        (quote!(subject), &contract.subject),
        (quote!(partition_key), &contract.partition_key),
        (quote!(ordering_key), &contract.ordering_key),
    ];
    let texts = texts.into_iter().filter_map(|(field, text)| {
        text.as_ref().map(|text| quote!(event.#field = ::core::option::Option::Some(#text);))
    });
    let status = match contract.status {
        Status::Stable => None,
        Status::Draft => Some(quote!(Draft)),
        Status::Deprecated => Some(quote!(Deprecated)),
        Status::Removed => Some(quote!(Removed)),
    };
    let settings: TokenStream =
        texts.chain(status.map(|status| quote!(event.status = ::evolvent::Status::#status;))).collect();
    if settings.is_empty() { new } else { quote!({ let mut event = #new; #settings event }) }
}
