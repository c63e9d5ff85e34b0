//! One attempt to publish one event.

use std::any::Any;
use std::panic::AssertUnwindSafe;

use futures_util::FutureExt;
use tokio::time::{Instant, timeout};

use super::settings::Settings;
use crate::{Claim, Outcome, PublishError, Publisher, Record};

/// Publishes the event and decides how its claim ends. The lease began no earlier than `asked_at`.
pub(super) async fn attempt(
    publisher: &impl Publisher,
    claim: Claim,
    settings: Settings,
    asked_at: Instant,
) -> Outcome {
    let result = publish(publisher, &claim, settings, asked_at).await;
    let (event_id, event_type, attempts) = (claim.event_id(), claim.event_type(), claim.attempts());
    match result {
        Ok(()) => {
            tracing::trace!(%event_id, event_type, attempts, "published");
            claim.published()
        }
        Err(error) if error.is_permanent() || attempts >= settings.max_attempts => {
            tracing::error!(%event_id, event_type, attempts, %error, "giving up on an event");
            claim.dead(error)
        }
        Err(error) => {
            let delay = settings.delay(attempts, fastrand::f64());
            tracing::warn!(%event_id, event_type, attempts, %error, ?delay, "an event will be retried");
            claim.retry(error, delay)
        }
    }
}

async fn publish(
    publisher: &impl Publisher,
    event: &Record,
    settings: Settings,
    asked_at: Instant,
) -> Result<(), PublishError> {
    if !event.has_valid_headers {
        return Err(PublishError::permanent("the headers are not a JSON object of strings"));
    }
    // Once the lease expires, another relay may have claimed the event and moved on to the next one with its key.
    let patience = settings.publish_timeout.min(settings.lease.saturating_sub(asked_at.elapsed()));
    if patience.is_zero() {
        return Err(PublishError::transient("the lease ran out before the attempt began"));
    }
    let attempt = AssertUnwindSafe(async { publisher.publish(event).await }).catch_unwind();
    match timeout(patience, attempt).await {
        Ok(Ok(result)) => result,
        Ok(Err(panic)) => Err(PublishError::transient(format!("the publisher panicked: {}", text_of(&*panic)))),
        Err(_) => Err(PublishError::transient(format!("no acknowledgement within {patience:.1?}"))),
    }
}

fn text_of(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("no message")
}
