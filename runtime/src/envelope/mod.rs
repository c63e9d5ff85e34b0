//! One event on five wire formats: CloudEvents, OEP-41, OEC, CDEvents and MEGA.
//!
//! An envelope wraps a payload with its [`Metadata`]: id, source, time, type and version. A [`Format`] is one of
//! the five standards, a [`Mode`] is a way to lay it out, and a [`Message`] is the key, headers and body that a
//! transport carries. Readers detect the format. Writers refuse whatever its standard does not allow.
//!
//! | To | use |
//! |---|---|
//! | send an event | [`Producer`] |
//! | receive one of a known type | [`Envelope::decode`] |
//! | receive any of several types | the generated `AnyEvent`, or [`any_event!`](crate::any_event) |
//! | read a broker's bytes and headers with no copy | [`MessageRef`] |
//! | pass on what was read, at the version that it came with | [`Envelope::forward`] |
//! | name the format, read strictly, or read a batch | [`Reader`] |
//! | read, write or convert with no Rust type | [`RawEvent`] |
//!
//! ```
//! use evolvent::envelope::{Format, RawEvent};
//!
//! let event = RawEvent::decode(
//!     r#"{"specversion": "1.0", "id": "e1", "source": "/shop", "type": "order.placed.v1",
//!         "time": "2026-03-01T09:30:00Z", "data": {"total": 5}}"#,
//! )?;
//! let mega = event.convert(Format::Mega)?;
//! assert!(mega.body().starts_with(br#"{"protocol":"mega","version":1,"event":{"name":"order.placed""#));
//! # Ok::<(), evolvent::Error>(())
//! ```

// A private module is marked hidden if `tooling` re-exports from it, so that its items need no public docs.
mod batch;
mod dispatch;
mod format;
mod forward;
#[cfg(feature = "http")]
mod http;
#[doc(hidden)]
mod index;
mod media;
mod members;
mod message;
mod message_ref;
mod metadata;
#[doc(hidden)]
mod outline;
mod producer;
mod raw;
mod reader;
mod report;
mod standards;
#[doc(hidden)]
pub mod tooling;
mod typed;
mod writer;
#[cfg(feature = "yaml")]
#[doc(hidden)]
mod yaml;

pub use dispatch::{EventSet, UnknownEvent};
pub use evolvent_standards::cdevents::CdEventsSpec;
pub use format::{Encoding, Format, Mode};
pub use message::{Encoded, Message};
pub use message_ref::MessageRef;
pub use metadata::Metadata;
pub use producer::Producer;
pub use raw::{Data, RawEvent};
pub use reader::Reader;
pub use report::Warning;
pub use standards::cdevents::links::Link;
pub use typed::Envelope;

/// What [`any_event!`](crate::any_event) expands to.
#[doc(hidden)]
pub mod support {
    pub use super::dispatch::{Contents, Received, Route, Table, contents};
    pub use super::forward::{Purpose, serialize};
}

/// The most bytes in a message, unless a [`Reader`] or an [`Encoding`] says otherwise.
const DEFAULT_LIMIT: usize = 16 << 20;
