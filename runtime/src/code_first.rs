//! Contracts written from Rust types.
