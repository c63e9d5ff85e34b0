//! The `Publisher` trait, which sends events to a broker.

#[cfg(feature = "kafka")]
pub(crate) mod kafka;
#[cfg(feature = "nats")]
pub(crate) mod nats;

use std::fmt;
use std::future::Future;
use std::sync::Arc;

use crate::Record;

/// Sends events to a broker.
pub trait Publisher: Send + Sync + 'static {
    /// Makes one attempt to send the payload and the headers, unchanged. It must not send the metadata, and
    /// must return `Ok` only after the broker has acknowledged the event.
    ///
    /// The relay calls it for several events at once, and drops the future at its publish timeout.
    fn publish(&self, event: &Record) -> impl Future<Output = Result<(), PublishError>> + Send;
}

impl<P: Publisher> Publisher for Arc<P> {
    fn publish(&self, event: &Record) -> impl Future<Output = Result<(), PublishError>> + Send {
        P::publish(self, event)
    }
}

/// Why an attempt to publish failed. Its text becomes the event's `last_error`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct PublishError {
    message: String,
    is_permanent: bool,
}

impl PublishError {
    /// Another attempt may succeed. When in doubt, choose this.
    pub fn transient(cause: impl fmt::Display) -> PublishError {
        PublishError { message: cause.to_string(), is_permanent: false }
    }

    /// No retry can succeed, so the event is marked dead immediately.
    pub fn permanent(cause: impl fmt::Display) -> PublishError {
        PublishError { message: cause.to_string(), is_permanent: true }
    }

    /// Whether the event is marked dead without a retry.
    pub fn is_permanent(&self) -> bool {
        self.is_permanent
    }
}

/// Returns an event's topic or subject.
#[cfg(any(feature = "kafka", feature = "nats"))]
type Route = Arc<dyn Fn(&Record) -> String + Send + Sync>;

#[cfg(any(feature = "kafka", feature = "nats"))]
fn by_event_type() -> Route {
    Arc::new(|event| event.event_type().to_owned())
}
