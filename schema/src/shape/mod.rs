//! What kind of Rust type a schema has: a record, an enum, a union, a map, an integer of some width.
//!
//! The policy, the generator, the derive and the pages all read this one answer. Spellings that mean
//! the same (a `$ref` inlined, an `allOf` merged, `anyOf` with `null` for a type list) get the same
//! [`Kind`]. Children are [`Parts`], to be shaped on demand, so a recursive schema is no special case.

mod array;
mod choice;
mod integer;
mod kind;
mod object;
mod scalar;
mod view;

#[cfg(test)]
mod tests;

pub use integer::Integer;
pub use kind::*;
