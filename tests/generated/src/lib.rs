//! Generated code, compiled with every warning denied. Its prose must make no doctest.
//!
//! Leaving out a required member, or building a struct without its constructor, does not compile:
//!
//! ```compile_fail,E0061
//! generated_tests::events::invoice_sent::v3::Money::new(1);
//! ```
//!
//! ```compile_fail,E0451
//! use generated_tests::events::invoice_sent::v3::{Currency, Money};
//! let _ = Money { amount: 1, ..Money::new(1, Currency::Eur) };
//! ```
//!
//! Neither does reading as the newest major while a step is missing:
//!
//! ```compile_fail,E0277
//! use generated_tests::events::invoice_sent::AnyVersion;
//! let _ = AnyVersion::from_json_at(b"{}", "2.0").and_then(|event| event.into_latest(&()));
//! ```
#![deny(warnings, clippy::pedantic)]

pub mod serde_ways;

use evolvent::{Error, Event, Reading};

/// The contracts, with no options.
pub mod events {
    evolvent::include_events!();
}

/// `parcel.evolved` as it was at 1.0.0.
pub mod first {
    evolvent::include_events!("first.rs");
}

/// The invoices, with every option that changes the code.
pub mod custom {
    evolvent::include_events!("custom/options.rs");
}

/// Unions whose branches keep their types, in edition 2.
pub mod branches {
    evolvent::include_events!("branches.rs");
}

/// Events on several versions of their shared types.
pub mod versioned {
    evolvent::include_events!("versioned.rs");
}

/// The same, with [`Price`] in place of `money`.
pub mod versioned_replaced {
    evolvent::include_events!("versioned_replaced.rs");
}

/// A registry of edition 2.
pub mod edition2 {
    evolvent::include_events!("edition2.rs");
}

/// One of its events, with a user's type in a newtype.
pub mod edition2_replaced {
    evolvent::include_events!("edition2_replaced.rs");
}

/// Dates and times from `chrono`.
#[cfg(feature = "time-crates")]
pub mod with_chrono {
    evolvent::include_events!("with_chrono.rs");
}

/// Dates and times from `jiff`.
#[cfg(feature = "time-crates")]
pub mod with_jiff {
    evolvent::include_events!("with_jiff.rs");
}

/// Dates and times from `time`.
#[cfg(feature = "time-crates")]
pub mod with_time {
    evolvent::include_events!("with_time.rs");
}

/// The code of a service in `served`, which stays on the first minor of `ride.booked`.
pub mod billing {
    evolvent::include_events!("billing.rs");
}

/// The code of the service that produces for it, and consumes nothing.
pub mod rides {
    evolvent::include_events!("rides.rs");
}

/// A user's own type for the first major of `money` in `versioned`.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Price {
    /// The amount.
    pub cents: i64,
    /// Any text.
    pub currency: String,
}

// Private and mostly unused, which must not warn either.
mod random {
    evolvent::include_events!("random.rs");
}

mod random_2 {
    evolvent::include_events!("random_2.rs");
}

// The checked-in code that `cli/tests/golden.rs` compares. rustfmt does not follow `include!`.
mod golden {
    mod shop {
        include!("../golden/shop.rs");
    }

    mod awkward {
        include!("../golden/awkward.rs");
    }

    mod edition2 {
        include!("../golden/edition2.rs");
    }

    mod options {
        include!("../golden/options.rs");
    }
}

/// A user's own type for `types/money.yaml`.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Cents {
    /// Unlike the contract's, it can be negative and is narrow.
    pub amount: i16,
    /// Unlike the contract's, it can be any text.
    pub currency: String,
}

/// The outcome of writing an event.
pub type Written = Result<Vec<u8>, Error>;

/// One event with its schema, for tests that treat all alike.
pub struct Case {
    /// The event's id.
    pub id: &'static str,
    /// Its payload's schema, as JSON.
    pub schema: &'static str,
    /// Reads the event and, if that succeeds, writes it.
    pub read_and_write: fn(&[u8], Reading) -> Result<Written, Error>,
    /// Reads the event tolerantly in one of serde's ways.
    pub read_from: fn(&str, serde_ways::Source) -> serde_ways::Read,
}

impl Case {
    const fn of<E: Event + serde_ways::Held + serde::de::DeserializeOwned + 'static>(schema: &'static str) -> Case {
        let read_and_write = |json: &[u8], reading| E::read_json(json, reading).map(|event| event.to_json());
        Case { id: E::DESCRIPTOR.id, schema, read_and_write, read_from: serde_ways::read::<E> }
    }
}

/// The latest version of each contract.
pub const CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));
/// The seeded schemas. `RANDOM_SCHEMAS=100..400` in the environment draws others.
pub const RANDOM_CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_cases.rs"));
/// Seeded schemas in edition 2, with newtypes and nested unions.
pub const RANDOM_CASES_2: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_2_cases.rs"));
