//! Holds the schema model and the checker against the jsonschema crate.
