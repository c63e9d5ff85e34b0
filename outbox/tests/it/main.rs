//! The outbox as its users see it. The ignored tests need the servers of `.ci/servers run`.
#![cfg(feature = "sqlite")]

mod conformance;
#[cfg(feature = "kafka")]
mod kafka;
#[cfg(feature = "nats")]
mod nats;
#[cfg(feature = "postgres")]
mod postgres;
mod support;
