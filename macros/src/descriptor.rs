//! A contract's `Descriptor` as a constant expression.

use evolvent_registry::Version;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::contract::Found;

/// A descriptor with only an id and a version.
pub fn bare(id: &str, Version { major, minor, patch, .. }: &Version) -> TokenStream {
    quote!(::evolvent::Descriptor::new(#id, ::evolvent::Version::new(#major, #minor, #patch)))
}

pub fn of(Found { registry, contract, .. }: &Found) -> TokenStream {
    let (wire, class) = (registry.settings().wire_names(contract), &contract.classification);
    let texts = [
        (quote!(name), &contract.name),
        (quote!(payload_type), &contract.payload_type),
        (quote!(subject), &contract.subject),
        (quote!(partition_key), &contract.partition_key),
        (quote!(ordering_key), &contract.ordering_key),
        (quote!(wire.cloudevents), &wire.cloudevents),
        (quote!(wire.oep41), &wire.oep41),
        (quote!(wire.oec), &wire.oec),
        (quote!(wire.cdevents), &wire.cdevents),
        (quote!(wire.mega), &wire.mega),
        (quote!(classification.domain), &class.domain),
        (quote!(classification.lifecycle), &class.lifecycle),
        (quote!(classification.category), &class.category),
        (quote!(classification.severity), &class.severity),
        (quote!(classification.scope), &class.scope),
    ];
    let (fields, values): (Vec<_>, Vec<_>) =
        texts.iter().filter_map(|(field, text)| Some((field, text.as_ref()?))).unzip();
    let (start, status) =
        (bare(&contract.id, &contract.version), format_ident!("{}", format!("{:?}", contract.status)));
    quote!({
        let mut __event = #start;
        __event.status = ::evolvent::Status::#status;
        #(__event.#fields = ::core::option::Option::Some(#values);)*
        __event
    })
}
