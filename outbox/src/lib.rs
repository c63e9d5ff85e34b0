//! A transactional outbox for Evolvent events. It follows the Open Outbox specification.
//!
//! A service saves its own change and its event in one transaction. A [`Relay`] then hands the
//! event to a [`Publisher`] **at least once**, and in order within an ordering key. Consumers drop
//! duplicates by the event's id.
//!
//! ```
//! # #[cfg(feature = "sqlite")]
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! use evolvent_outbox::{NewEvent, PublishError, Publisher, Record, Relay, Store};
//!
//! struct Print;
//!
//! impl Publisher for Print {
//!     async fn publish(&self, event: &Record) -> Result<(), PublishError> {
//!         println!("{} {}", event.event_type(), event.event_id());
//!         Ok(())
//!     }
//! }
//!
//! # let folder = tempfile::tempdir()?;
//! # let file = folder.path().join("shop.db");
//! let options = sqlx::sqlite::SqliteConnectOptions::new().filename(file).create_if_missing(true);
//! let pool = sqlx::SqlitePool::connect_with(options).await?;
//! let store = Store::new(pool.clone());
//! store.migrate().await?;
//!
//! let mut transaction = pool.begin().await?;
//! // The service's own statements go here.
//! store.enqueue(&mut transaction, &NewEvent::new("order.placed", "{}").with_ordering_key("order-1")).await?;
//! transaction.commit().await?;
//!
//! let report = Relay::new(store, Print).drain().await?;
//! assert_eq!(report.published, 1);
//! # Ok(())
//! # }
//! # #[cfg(not(feature = "sqlite"))]
//! # fn main() {}
//! ```
//!
//! | feature | gives |
//! |---|---|
//! | `sqlite` (default) | a [`Store`] on a `SqlitePool`, with SQLite compiled in |
//! | `postgres` | a [`Store`] on a `PgPool` |
//! | `nats` | `NatsPublisher`, for JetStream |
//! | `kafka` | `KafkaPublisher`, which compiles librdkafka |
//!
//! You create the pool and the broker's client, so you set up TLS and authentication as for any other use of
//! `sqlx`, `async-nats` and `rdkafka`.

// A crate that only implements `Publisher` needs no store.
#![cfg_attr(not(any(feature = "sqlite", feature = "postgres")), allow(dead_code))]

mod claim;
mod error;
mod new_event;
mod publisher;
mod record;
mod relay;
mod store;
mod time;
mod typed;

pub use claim::{Claim, Outcome};
pub use error::{Error, ErrorKind};
pub use new_event::NewEvent;
#[cfg(feature = "kafka")]
pub use publisher::kafka::KafkaPublisher;
#[cfg(feature = "nats")]
pub use publisher::nats::NatsPublisher;
pub use publisher::{PublishError, Publisher};
pub use record::{Record, State};
pub use relay::{Relay, Report};
pub use store::{Backend, Filter, Store};
