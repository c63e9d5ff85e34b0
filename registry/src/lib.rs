//! Evolvent event contracts on disk: loading, versions, policies, lints and the lock.

#[cfg(feature = "authoring")]
pub mod authoring;
