//! How strictly a value is validated.

/// How strictly a value is validated. Each level accepts everything that the one before it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reading {
    /// Exactly what the schema accepts.
    Strict,
    /// Also unknown members, enum values and variants.
    Tolerant,
    /// Also values past a bound, length or pattern, which a newer minor may have relaxed.
    Newer,
}
