//! Schemas as formulas over a few kinds of atom, in which equal meanings of equal form are one term.

mod build;
mod hash;
mod order;
mod term;
mod translate;
mod unevaluated;
mod writer;

pub(super) use hash::{Map, Set, fingerprint};
pub(super) use term::{Atom, Flags, Link, Mark, Symbol, Term, Terms};
pub(super) use translate::{Logic, Mode};
