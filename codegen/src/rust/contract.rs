//! Emits an event's schema and examples.

use evolvent_registry::{Contract, Registry};
use evolvent_schema::Tape;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// The impl of `evolvent::Contract` for the type `name`, if the registry's edition has it.
pub fn implementation(registry: &Registry, contract: &Contract, name: &Ident) -> Option<TokenStream> {
    registry.settings().edition.has_conveniences().then(|| {
        let schema = Tape::from(&registry.model().bundle_ordered(contract.payload)).root().to_string();
        let (schema, examples) = (literal(&schema), contract.examples.iter().map(|it| literal(&it.to_string())));
        quote! {
            impl ::evolvent::Contract for #name {
                const SCHEMA: &'static str = #schema;
                const EXAMPLES: &'static [&'static str] = &[#(#examples),*];
            }
        }
    })
}

/// A raw string is easier to read, but rustc refuses some characters in one.
fn literal(json: &str) -> Literal {
    let is_plain = json.bytes().all(|byte| matches!(byte, b' '..=b'~')) && !json.contains("\"##");
    let raw = is_plain.then(|| format!("r##\"{json}\"##").parse().ok());
    raw.flatten().unwrap_or_else(|| Literal::string(json))
}
