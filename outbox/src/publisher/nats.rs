//! Publishing to NATS JetStream.

use std::error::Error as _;
use std::fmt;
use std::sync::Arc;

use async_nats::HeaderMap;
use async_nats::connection::State;
use async_nats::jetstream::context::{self, PublishErrorKind};
use async_nats::jetstream::{self, Context, ErrorCode};

use super::{PublishError, Publisher, Route, by_event_type};
use crate::Record;
use crate::new_event::check_header;

/// Publishes to NATS JetStream, on the subject that the event's type names.
///
/// Unless the event already has them, it adds the headers `X-Partition-Key` and `Nats-Msg-Id`. The latter is
/// the event's id, which the stream uses to drop duplicates. A stream must cover the subject.
///
/// ```no_run
/// # async fn connect() -> Result<(), async_nats::Error> {
/// let client = async_nats::connect("127.0.0.1:4222").await?;
/// let publisher = evolvent_outbox::NatsPublisher::new(async_nats::jetstream::new(client))
///     .route(|event| format!("shop.{}", event.event_type()));
/// # Ok(())
/// # }
/// ```
#[derive(Clone)]
pub struct NatsPublisher {
    jetstream: Context,
    route: Route,
}

impl NatsPublisher {
    /// Publishes through this context, whose timeout bounds the wait for an acknowledgement.
    pub fn new(jetstream: Context) -> NatsPublisher {
        NatsPublisher { jetstream, route: by_event_type() }
    }

    /// Chooses each event's subject.
    #[must_use]
    pub fn route(self, subject: impl Fn(&Record) -> String + Send + Sync + 'static) -> NatsPublisher {
        NatsPublisher { route: Arc::new(subject), ..self }
    }
}

impl Publisher for NatsPublisher {
    async fn publish(&self, event: &Record) -> Result<(), PublishError> {
        let subject = (self.route)(event);
        if !subject.split('.').all(is_literal_token) {
            return Err(PublishError::permanent(format!("{subject:?} is not a subject that NATS can publish to")));
        }
        let headers = headers(event).map_err(PublishError::permanent)?;
        // While disconnected, the client would buffer the message and send it long after this attempt failed.
        if self.jetstream.client().connection_state() != State::Connected {
            return Err(PublishError::transient("not connected to NATS"));
        }
        let sent = self.jetstream.publish_with_headers(subject.clone(), headers, event.payload().to_vec().into()).await;
        let failure = |error| failure(&subject, &error);
        sent.map_err(failure)?.await.map(drop).map_err(failure)
    }
}

impl fmt::Debug for NatsPublisher {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("NatsPublisher").finish_non_exhaustive()
    }
}

fn is_literal_token(token: &str) -> bool {
    !matches!(token, "" | "*" | ">") && !token.contains(|c: char| c == ' ' || c.is_control())
}

/// The headers are checked again, since other code may have written the row.
fn headers(event: &Record) -> Result<HeaderMap, String> {
    let mut headers = HeaderMap::new();
    headers.insert("Nats-Msg-Id", event.event_id().to_string());
    if let Some(key) = event.partition_key() {
        // The key comes from the event's data, where a line break is legal.
        headers.insert("X-Partition-Key", key.replace('\r', "%0D").replace('\n', "%0A"));
    }
    for (name, value) in event.headers() {
        check_header(name, value)?;
        headers.insert(name.as_str(), value.as_str());
    }
    Ok(headers)
}

/// A missing stream is transient: a server that is starting or electing a leader answers the same way.
fn failure(subject: &str, error: &context::PublishError) -> PublishError {
    let code = error.source().and_then(|cause| cause.downcast_ref()).map(jetstream::Error::error_code);
    let is_too_large = error.kind() == PublishErrorKind::MaxPayloadExceeded
        || matches!(code, Some(ErrorCode::STREAM_MESSAGE_EXCEEDS_MAXIMUM | ErrorCode::STREAM_HEADER_EXCEEDS_MAXIMUM));
    let message = format!("NATS subject {subject}: {error}");
    if is_too_large { PublishError::permanent(message) } else { PublishError::transient(message) }
}
