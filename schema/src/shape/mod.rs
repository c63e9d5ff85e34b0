//! The shape of a schema, which both the policy and the generator read.
