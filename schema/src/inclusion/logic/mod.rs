//! Schemas as logical formulas, called terms. Structurally equal formulas are stored once.

mod build;
mod hash;
mod order;
mod sizes;
mod term;
mod translate;
mod unevaluated;
mod writer;

pub(super) use hash::{Map, Set, fingerprint};
pub(super) use order::in_place;
pub(super) use sizes::Sizes;
pub(super) use term::{Atom, Flags, Link, Mark, Mode, Symbol, Term, Terms};
pub(super) use translate::Logic;
