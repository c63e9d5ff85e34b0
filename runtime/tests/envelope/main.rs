//! The envelopes, through the public API and hand-written events.

mod bindings;
mod borrowing;
mod cdevents;
mod cloudevents;
mod conversion;
mod damage;
mod dispatch;
mod fixtures;
mod mega;
mod oec;
mod oep41;
mod producer;
