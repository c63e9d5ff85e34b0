//! One reader and one writer for each standard, and what they share.

pub mod bson;
pub mod cdevents;
mod cloudevents;
pub mod detect;
mod draft;
pub mod headers;
pub mod links;
pub mod media;
mod mega;
mod oec;
mod oep41;
pub mod trace;
mod values;
mod vocabulary;

pub use draft::{Draft, Unfit};

use super::Format;
use super::json::Json;
use super::members::Section;
use super::report::refuse;
use crate::Error;

/// Checks a member that the caller sets, so that writers need not.
pub fn check_new_member(section: Section, name: &str, value: Json<'_>) -> Result<(), Error> {
    match section.place().map(|(format, _)| format) {
        Some(Format::Oec) => oec::check_new_member(section, name, value),
        Some(Format::CdEvents) => cdevents::check_new_member(section, name, value),
        Some(Format::Mega) => mega::check_new_member(section, name, value),
        _ => cloudevents::check_new_member(name, value),
    }
}

fn not_settable() -> Error {
    refuse("member", "", "this member cannot be set: it comes from the event, a neutral field or an extension")
}
