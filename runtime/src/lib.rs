//! Typed, versioned events that are checked against their contracts, in five envelopes.
//!
//! A *contract* is a YAML file that gives one version of an event its id and its JSON Schema. A folder of
//! contracts is a *registry*. The `evolvent-codegen` crate turns a registry into Rust types at build time, and
//! fails the build if a new version would break a producer or a consumer. This crate is what those types need at
//! run time: it reads and writes their JSON, checks it against the contract, and puts it in an *envelope* such as
//! CloudEvents.
//!
//! # From a contract to a type
//!
//! The examples in these docs use this contract, saved as `contracts/events/order.placed/1.0.0.yaml`. Beside
//! `events` stands `contracts/evolvent.yaml`, with the one line `format: 1`.
//!
//! ```yaml
#![doc = include_str!("../doc/contracts/events/order.placed/1.0.0.yaml")]
//! ```
//!
//! Add `evolvent-codegen` as a build dependency, and call `evolvent_codegen::generate("contracts")` in `build.rs`.
//! Then bring the generated code into a module of your choice with [`include_events!`]. Each major version of each
//! event gets a module, here `events::order_placed::v1`.
//!
//! # Reading and writing JSON
//!
//! Every event implements [`Event`]. [`Required`] makes one from its required members by name, and each
//! optional member has a `with_` method. The shorter `new` takes the required members by position.
//!
//! ```
//! # use doc_events::events;
//! use events::order_placed::v1::OrderPlaced;
//! use evolvent::{Event, Required};
//!
//! let order = Required::<OrderPlaced> { order_id: "A-17".into(), total: 1999 }.build().with_coupon("WINTER");
//! let json = order.to_json()?;
//! assert_eq!(json, br#"{"order_id":"A-17","total":1999,"coupon":"WINTER"}"#);
//! assert_eq!(OrderPlaced::from_json(&json)?, order);
//! # Ok::<(), evolvent::Error>(())
//! ```
//!
//! The contract is checked in both directions, so an invalid event is neither written nor read. The [`Error`]
//! names the event, the JSON pointer and the rule.
//!
//! ```
//! # use doc_events::OrderPlaced;
//! # use evolvent::Event;
//! let error = OrderPlaced::new("A-17", 1999).with_coupon("FAR-TOO-LONG").to_json().unwrap_err();
//! assert_eq!((error.pointer(), error.rule()), ("/coupon", "maxLength"));
//! ```
//!
//! # Sending and receiving
//!
//! An envelope carries what a payload does not: the event's id, source, time, type and version. A [`Producer`]
//! fills these in, and gives the headers and the body to hand to your transport. This crate does no I/O.
//!
//! On the other side, the generated `AnyEvent` detects the envelope and picks the Rust type.
//!
//! ```
//! # use doc_events::{OrderPlaced, events};
//! use events::AnyEvent;
//! use evolvent::envelope::Message;
//! use evolvent::{Format, Producer};
//!
//! let producer = Producer::new("/shop/checkout").encoding(Format::CloudEvents);
//! let sent = producer.encode(&OrderPlaced::new("A-17", 1999))?;
//!
//! // What your HTTP server or Kafka client would hand you.
//! let received = Message::new(sent.body()).with_headers(sent.headers());
//!
//! let envelope = AnyEvent::decode(&received)?;
//! assert_eq!(envelope.metadata.source.as_deref(), Some("/shop/checkout"));
//! match envelope.event {
//!     AnyEvent::OrderPlacedV1(order) => assert_eq!(order.total, 1999),
//!     other => panic!("expected an order, found {other:?}"),
//! }
//! # Ok::<(), evolvent::Error>(())
//! ```
//!
//! The [`envelope`] module has the five formats, batches, and conversion between formats.
//!
//! # When contracts change
//!
//! A minor version keeps its Rust type, and programs built from different minors read each other's events:
//! see [`Event::from_json_at`]. A major version gets a type of its own. [`Upgrade`] and [`Downgrade`] convert
//! between majors, and [`Producer::dual_write`] sends both while consumers migrate. [`Envelope::forward`] passes an
//! event on at the version that it came with.
//!
//! # Crate features
//!
//! None is on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `derive` | `#[derive(Event)]` and `#[derive(Part)]`, which check your own serde types against a contract. |
//! | `schemars` | The `code_first` module, which writes contracts from types that derive `JsonSchema`. |
//! | `http` | Conversions between [`Message`](envelope::Message) and the `http` crate's requests and responses. |
//! | `yaml` | Reading Open Event Contract (OEC) events that are written in YAML. |
//! | `files` | Another name for `yaml`. |
//! | `chrono`, `jiff`, `time` | Conversions between [`Timestamp`] and that crate's types, and those types in generated events. The derives check them. |
//! | `samples` | `Contract::sample`, which makes up valid events for tests. It compiles the solver. |
//! | `rust_decimal` | The derives check its `Decimal` at compile time. |
//!
//! The `evolvent-outbox` crate sends events from a database transaction, and the `evolvent` command checks,
//! compares and publishes contracts.

#![cfg_attr(docsrs, feature(doc_cfg))]
#![warn(clippy::missing_errors_doc)]

mod contract;
mod event;
mod faults;
#[doc(hidden)]
mod json;
mod required;
mod timestamp;
mod upgrade;

#[doc(hidden)]
pub mod codec;
pub mod envelope;

#[cfg(feature = "schemars")]
pub mod code_first;
#[doc(hidden)]
pub mod derived;

pub use contract::Contract;
pub use envelope::{Envelope, EventSet, Format, Metadata, Producer};
pub use event::{Event, ToJsonAt};
#[cfg(feature = "derive")]
pub use evolvent_macros::{Event, Part};
pub use evolvent_schema::Reading;
pub use evolvent_standards::{Classification, Descriptor, Error, ErrorKind, Status, Version, WireNames, WireVersion};
pub use faults::Faults;
pub use required::Required;
pub use serde_json::Value;
pub use timestamp::Timestamp;
pub use upgrade::{Downgrade, Upgrade, UpgradeWithMetadata};
pub use uuid::Uuid;

/// The type of a member for which the contract accepts no value. There is no way to make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Never(());

/// Includes the events that `evolvent_codegen` generated in `build.rs`.
///
/// ```ignore
/// pub mod events {
///     evolvent::include_events!();
/// }
/// ```
///
/// If the build script chose another file name in `OUT_DIR`, pass that name: `include_events!("billing.rs")`.
#[macro_export]
macro_rules! include_events {
    () => {
        $crate::include_events!("evolvent_events.rs");
    };
    ($file:literal) => {
        ::core::include!(::core::concat!(
            ::core::env!("OUT_DIR", "include_events! needs a build.rs that calls evolvent_codegen::generate"),
            "/",
            $file
        ));
    };
}
