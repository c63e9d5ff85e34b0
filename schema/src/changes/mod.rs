//! What changed between two schemas, and the bump that it needs.
