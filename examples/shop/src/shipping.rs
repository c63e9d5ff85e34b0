//! The shipping service. It has only the events that `contracts/services/shipping.yaml` lists.

use evolvent::Error;
use evolvent::envelope::Message;

use self::events::Incoming;

/// What shipping produces and consumes.
pub mod events {
    evolvent::include_events!("shipping.rs");
}

/// Says what shipping does about a message.
pub fn handle(message: &Message) -> Result<String, Error> {
    // There is no `_` arm, so a new line under `consumes` fails the build until it is handled here.
    Ok(match Incoming::decode(message)?.event {
        Incoming::OrderPlacedV2(order) => format!("reserves a box for order {}", order.order_id),
        Incoming::OrderCancelledV1(order) => format!("unpacks order {}", order.order_id),
        Incoming::PaymentCapturedV1(payment) => format!("ships order {}", payment.order_id),
        Incoming::Unknown(unknown) => format!("sets {} aside", unknown.wire_type().unwrap_or("an event")),
    })
}
