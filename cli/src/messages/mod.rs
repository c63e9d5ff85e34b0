//! `validate` and `convert`.

pub mod convert;
mod inputs;
mod output;
pub mod validate;
