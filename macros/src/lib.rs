//! The derives that hold a Rust type to its Evolvent contract. Use them through the `derive` feature of `evolvent`.

mod attributes;
mod cache;
mod contract;
mod descriptor;
mod expand;
mod form;
mod terms;
mod tokens;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

/// Implements `Event` for a type of your own, and fails the build where the type and its contract differ.
///
/// ```ignore
/// #[derive(Serialize, Deserialize, evolvent::Event)]
/// #[event(id = "order.placed", version = "1.1.0")]
/// struct OrderPlaced {
///     order_id: Uuid,
///     total: Money,
///     quantity: Option<u32>,
/// }
/// ```
///
/// | In `#[event(…)]` | Meaning |
/// |---|---|
/// | `id = "order.placed"` | The contract's id. |
/// | `version = "1.1.0"` | Its version, all three numbers. |
/// | `registry = "../contracts"` | The registry's folder, from the crate's root. By default `contracts`. |
/// | `code_first` | The type's `schemars::JsonSchema` is the source of the contract: see `evolvent::code_first`. |
///
/// serde's attributes are followed. Nested types are compared too if they derive [`Part`](macro@Part); any other
/// type, and a field with `#[serde(with)]`, is held to the contract only when an event is read or written.
///
/// The checks are in the methods of `Event`. The type's own `Serialize` and `Deserialize` stay unchecked.
#[proc_macro_derive(Event, attributes(event, serde))]
pub fn derive_event(input: TokenStream) -> TokenStream {
    expand::event(&parse_macro_input!(input as DeriveInput)).into()
}

/// Lets [`Event`](macro@Event) compare a nested struct or enum with the contract at compile time.
///
/// ```ignore
/// #[derive(Serialize, Deserialize, evolvent::Part)]
/// struct Money {
///     amount: u64,
///     currency: Currency,
/// }
/// ```
///
/// It names no contract, so one type can serve many events. It describes what serde's derives do: leave it
/// off a type whose `Serialize` is written in another way. A type that derives `Event` is a part already.
#[proc_macro_derive(Part, attributes(serde))]
pub fn derive_part(input: TokenStream) -> TokenStream {
    expand::part(&parse_macro_input!(input as DeriveInput)).into()
}
