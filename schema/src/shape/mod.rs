//! The *shape* of a schema: which kind of Rust type represents it, such as a struct, an enum, a map or a `u32`.
//!
//! The version policy and the registry's interfaces are both built on this module, so they agree. Equivalent schemas
//! get the same [`Kind`], whether a `$ref` is inlined, an `allOf` is merged, or `null` is allowed by `anyOf` or by
//! `type`. A shape describes one level. Its children are [`Parts`], whose shapes are computed on demand, so recursive
//! schemas need no special handling.

mod array;
mod choice;
mod integer;
mod kind;
#[cfg(feature = "compare")]
mod matching;
mod newtype;
mod object;
mod scalar;
mod view;

#[cfg(test)]
mod tests;

pub use integer::Integer;
pub use kind::*;
pub use view::bears_on;
