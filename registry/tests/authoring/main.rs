//! The commands that write contracts, and import and export.
#![cfg(feature = "authoring")]

mod yaml;
