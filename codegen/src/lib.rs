//! Turns an Evolvent registry into typed Rust events from build.rs.
