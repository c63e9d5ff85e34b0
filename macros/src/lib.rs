//! The derives [`Event`](macro@Event) and [`Part`](macro@Part), which check your own Rust types against Evolvent
//! contracts.
//!
//! Use them when you would rather write an event's type yourself than generate it. The compiler compares the type with
//! its contract, a YAML file with a JSON Schema, and reports each mismatch at the field. Reading and writing through
//! the `Event` trait then enforce the rest of the schema, such as bounds and patterns. No build script is needed.
//!
//! Do not depend on this crate directly. The `evolvent` crate re-exports both derives:
//!
//! ```sh
//! cargo add evolvent --features derive
//! cargo add serde --features derive
//! ```
//!
//! Derive [`Event`](macro@Event) on the event's own type, and [`Part`](macro@Part) on the structs and enums in it. Each
//! has an example.
//!
//! # Crate features
//!
//! This crate has none. These features of `evolvent` concern it:
//!
//! - **`derive`** exports the derives.
//! - **`schemars`** is needed for `#[event(code_first)]`, which writes the contract from the type.
//! - **`chrono`**, **`jiff`**, **`time`** and **`rust_decimal`** have that crate's types compared at compile time.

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

/// Implements `Event` for your own type, and fails the build where the type and its contract differ.
///
/// The type is a struct, an enum or a newtype without generic parameters, and implements serde's `Serialize` and
/// `Deserialize`. Validation happens in the methods of `Event`; calling serde directly validates nothing.
///
/// # Examples
///
/// With this contract in `contracts/events/order.placed/1.0.0.yaml`:
///
/// ```yaml
/// id: order.placed
/// version: 1.0.0
/// payload:
///   type: object
///   required: [orderId, quantity]
///   properties:
///     orderId: {type: string}
///     quantity: {type: integer, minimum: 1}
///     delivery: {enum: [standard, express]}
/// ```
///
/// ```
/// use evolvent::Event;
/// use serde::{Deserialize, Serialize};
///
/// #[derive(Debug, Serialize, Deserialize, Event)]
/// #[event(id = "order.placed", version = "1.0.0")]
/// #[serde(rename_all = "camelCase")]
/// struct OrderPlaced {
///     order_id: String,
///     quantity: u32,
///     delivery: Option<String>,
/// }
///
/// let mut order = OrderPlaced::from_json(br#"{"orderId": "A-17", "quantity": 2}"#)?;
/// assert_eq!(order.to_json()?, br#"{"orderId":"A-17","quantity":2}"#);
///
/// // Bounds are checked when an event is read or written.
/// order.quantity = 0;
/// assert!(order.to_json().unwrap_err().to_string().contains("expected at least 1"));
///
/// // `Faults` lists all that is wrong.
/// order.delivery = Some("by owl".into());
/// assert_eq!(evolvent::Faults::faults(&order).len(), 2);
/// # Ok::<(), evolvent::Error>(())
/// ```
///
/// This does not compile, because the contract says that `quantity` is an integer:
///
/// ```compile_fail,E0080
/// # use serde::{Deserialize, Serialize};
/// #[derive(Serialize, Deserialize, evolvent::Event)]
/// #[event(id = "order.placed", version = "1.0.0")]
/// #[serde(rename_all = "camelCase")]
/// struct OrderPlaced {
///     order_id: String,
///     quantity: String,
/// }
/// ```
///
/// A consumer can read just the members that it needs, and an event can do without a contract:
///
/// ```
/// # use evolvent::Event;
/// # use serde::{Deserialize, Serialize};
/// #[derive(Deserialize, Event)]
/// #[event(id = "order.placed", version = "1.0.0", view)]
/// struct Demand {
///     quantity: u32,
/// }
///
/// #[derive(Serialize, Deserialize, Event)]
/// #[event(id = "stock.reserved", version = "1.0.0", standalone)]
/// struct StockReserved {
///     quantity: u32,
/// }
///
/// let Demand { quantity } = Demand::from_json(br#"{"orderId": "A-17", "quantity": 2}"#)?;
/// assert_eq!(StockReserved { quantity }.to_json()?, br#"{"quantity":2}"#);
/// # Ok::<(), evolvent::Error>(())
/// ```
///
/// # Attributes
///
/// `#[event(…)]` goes on the type, never on a field or a variant.
///
/// | Key | Required | Meaning |
/// |---|---|---|
/// | `id = "order.placed"` | yes | The contract's id. |
/// | `version = "1.0.0"` | yes | The contract's version, with all three numbers. |
/// | `registry = "../contracts"` | no | The registry's folder, relative to the crate's root. The default is `contracts`. |
/// | `view` | no | The type is only read. It may leave out any member, and needs no `Serialize`. Writing it is an error. |
/// | `standalone` | no | The event has no contract, and no registry is read. Its payload is whatever serde reads and writes. |
/// | `code_first` | no | The contract is written from the type's `schemars::JsonSchema`, by a test that calls `evolvent::code_first`. The two are compared by that test, not by the compiler. It needs the `schemars` feature. |
///
/// The comparison follows these `#[serde(…)]` attributes:
///
/// | Attributes | Effect on the comparison |
/// |---|---|
/// | `rename`, `rename_all`, `rename_all_fields` | The JSON name is compared, not the Rust name. |
/// | `default` | The field may stand for an optional member without being an `Option`. |
/// | `skip`, `skip_serializing`, `skip_deserializing` | The field does not count in that direction. |
/// | `flatten`, `transparent` | The inner type is compared in place of the outer one. |
/// | `tag`, `content`, `untagged` | The enum is compared in that representation. |
/// | `other` | The variant takes the values that no other variant has. |
/// | `from` or `try_from`, with `into` | If both name one type, that type is compared. Otherwise the value is checked only at run time. |
/// | `with`, `serialize_with`, `deserialize_with` | The field's name is compared, and its value is checked only at run time, except with the usual modules of `chrono`, `jiff`, `time` and `rust_decimal`. |
/// | `deny_unknown_fields` | The struct needs a field for every member of the contract. |
///
/// Nested structs and enums are compared if they derive [`Part`](macro@Part). Any other type is checked only when an
/// event is read or written.
///
/// # Errors
///
/// The build fails if:
///
/// - a key of `#[event]` is missing, unknown or repeated, or two of `view`, `standalone` and `code_first` are set;
/// - the type is a `union`, or has generic parameters or lifetimes;
/// - the registry, the event or the version does not exist, unless `code_first` or `standalone` is set;
/// - `evolvent check` finds an error in the event, such as a breaking change, unless `code_first` is set;
/// - the type differs from the contract: a required member has no field, a field has no member, or their types do not
///   match. The message cites the contract's file and line.
///
/// Editing the contract recompiles the crate. Cargo cannot watch for a new file, so also run `evolvent check` in CI.
#[proc_macro_derive(Event, attributes(event, serde))]
pub fn derive_event(input: TokenStream) -> TokenStream {
    expand::event(&parse_macro_input!(input as DeriveInput)).into()
}

/// Lets [`Event`](macro@Event) compare a nested struct or enum with the contract at compile time.
///
/// It names no contract, so one type can be part of many events, and it may be generic. A type that derives `Event` is
/// a part already. It describes what serde's derives do, so leave it off a type that implements `Serialize` in another
/// way.
///
/// # Examples
///
/// The contract has `delivery: {enum: [standard, express]}`. With `Part`, a missing or misspelt variant fails the build.
///
/// ```
/// use evolvent::{Event, Part};
/// use serde::{Deserialize, Serialize};
///
/// #[derive(Debug, PartialEq, Serialize, Deserialize, Part)]
/// #[serde(rename_all = "lowercase")]
/// enum Delivery {
///     Standard,
///     Express,
/// }
///
/// #[derive(Serialize, Deserialize, Event)]
/// #[event(id = "order.placed", version = "1.0.0")]
/// #[serde(rename_all = "camelCase")]
/// struct OrderPlaced {
///     order_id: String,
///     quantity: u32,
///     delivery: Option<Delivery>,
/// }
///
/// let order = OrderPlaced::from_json(br#"{"orderId": "A-17", "quantity": 2, "delivery": "express"}"#)?;
/// assert_eq!(order.delivery, Some(Delivery::Express));
/// # Ok::<(), evolvent::Error>(())
/// ```
///
/// # Attributes
///
/// It has none of its own, and follows the same `#[serde(…)]` attributes as [`Event`](macro@Event).
///
/// # Errors
///
/// The build fails if the type is a `union`, or if its serde attributes are invalid. A mismatch with a contract is
/// reported at the event's field that leads to this type.
#[proc_macro_derive(Part, attributes(serde))]
pub fn derive_part(input: TokenStream) -> TokenStream {
    expand::part(&parse_macro_input!(input as DeriveInput)).into()
}
