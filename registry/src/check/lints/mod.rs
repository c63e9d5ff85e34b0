//! What is legal, but likely a mistake.

pub(super) mod keys;
pub(super) mod names;
pub(super) mod schemas;
pub(super) mod standards;
mod tense;
