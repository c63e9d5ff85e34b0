//! Lints: checks for things that are legal but probably mistakes.

pub(super) mod clashes;
pub(super) mod keys;
pub(super) mod names;
pub(super) mod schemas;
pub(super) mod standards;
mod tense;
mod types;
