//! The derives that hold a Rust type to its Evolvent contract.
