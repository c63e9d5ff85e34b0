//! The registry's own file formats.
//!
//! Each format is declared once, with the macros `record!` and `words!`. They generate the Rust type, a reader that
//! reports every error with its position, and the JSON Schema for editors.

#[macro_use]
mod macros;

pub(crate) mod channel;
pub(crate) mod contract;
pub(crate) mod reader;
pub(crate) mod service;
pub(crate) mod settings;
