//! One reader and one writer for each standard, and what they share.
//!
//! `detect` picks the reader for a message, and `write` the writer for a [`Draft`].

pub mod bson;
pub mod cdevents;
pub mod cloudevents;
pub mod detect;
mod draft;
mod mega;
mod oec;
pub mod refusals;
mod set_member;
mod trace;
mod values;
mod write;

pub use draft::{Draft, Unfit};
