//! The commands that make, list, import and export contracts.

pub mod create;
pub mod look;
pub mod sample;
mod summary;
pub mod transfer;
