//! The work that is timed. It is compiled twice: against the released crates, and against today's.

use std::hint::black_box;
use std::path::Path;

use evolvent::Event;
use evolvent::envelope::{Format, Producer};
use evolvent_registry::Registry;

/// The events that are read and written as bare payloads.
pub mod payloads {
    evolvent::include_events!("payloads.rs");
}

mod enveloped {
    evolvent::include_events!("enveloped.rs");
}

/// One call of the work.
pub type Job<'a> = Box<dyn FnMut() + 'a>;

/// Reads a payload.
pub fn read<E: Event>(json: &[u8]) -> Job<'_> {
    Box::new(move || drop(black_box(E::from_json(black_box(json)).unwrap())))
}

/// Writes a payload.
pub fn write<E: Event + 'static>(json: &[u8]) -> Job<'_> {
    let event = E::from_json(json).unwrap();
    Box::new(move || drop(black_box(black_box(&event).to_json().unwrap())))
}

/// Decodes a message into its typed event.
pub fn decode(message: &str) -> Job<'_> {
    Box::new(move || drop(black_box(enveloped::AnyEvent::decode(black_box(message.as_bytes())).unwrap())))
}

/// Encodes the event of a message as a CloudEvent.
pub fn encode(message: &str) -> Job<'_> {
    let event = enveloped::AnyEvent::decode(message.as_bytes()).unwrap().event;
    let producer = Producer::new("/shop/checkout").encoding(Format::CloudEvents);
    Box::new(move || drop(black_box(producer.encode(black_box(&event)).unwrap())))
}

/// Loads and checks a registry, which must have no findings.
pub fn check(folder: &Path) -> Job<'_> {
    Box::new(move || assert!(Registry::load(folder).unwrap().check().findings.is_empty()))
}

/// Publishes every version of a registry, in this side's own lock format.
pub fn lock(folder: &Path) {
    Registry::load(folder).unwrap().publication().unwrap_or_else(|report| panic!("{report}")).write().unwrap();
}
