//! A warehouse that receives the shop's CloudEvents over HTTP: `cargo run -p webhook [PORT]`.

use std::error::Error;
use std::net::Ipv4Addr;

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use evolvent::envelope::{Message, Reader};
use evolvent::{Envelope, Format, Producer, Required, Timestamp};

use crate::events::AnyEvent;
use crate::events::order_cancelled::v1::{OrderCancelled, Reason};

mod events {
    evolvent::include_events!();
}

const MAX_BYTES: usize = 64 << 10;
const SOLD_OUT: &str = "MUG-0000";

/// Anyone can post here, so events are validated strictly against their contracts.
const READER: Reader = Reader::new().format(Format::CloudEvents).strict().limit(MAX_BYTES);

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let port = std::env::args().nth(1).map_or(Ok(8080), |port| port.parse())?;
    let listener = tokio::net::TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
    println!("listening on http://{}/events", listener.local_addr()?);
    let routes = axum::Router::new().route("/events", post(receive)).layer(DefaultBodyLimit::max(MAX_BYTES));
    Ok(axum::serve(listener, routes.with_state(Producer::new("/shop/warehouse"))).await?)
}

async fn receive(State(producer): State<Producer>, headers: HeaderMap, body: Bytes) -> Response {
    match READER.read(&Message::from_http(&headers, body)) {
        Ok(envelope) => handle(&envelope, &producer)
            .unwrap_or_else(|error| (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response()),
        Err(error) => (StatusCode::BAD_REQUEST, format!("{error}\n")).into_response(),
    }
}

fn handle(envelope: &Envelope<AnyEvent>, producer: &Producer) -> Result<Response, evolvent::Error> {
    let outcome = match &envelope.event {
        AnyEvent::OrderPlacedV2(order) if order.lines.iter().any(|line| line.sku == SOLD_OUT) => {
            let (order_id, cancelled_at) = (order.order_id, Timestamp::now());
            let cancelled = Required::<OrderCancelled> { order_id, reason: Reason::OutOfStock, cancelled_at }.build();
            let reply = producer.caused_by(envelope).encode(&cancelled)?;
            return Ok((reply.http_headers()?, reply.into_body()).into_response());
        }
        AnyEvent::OrderPlacedV2(order) => format!("picking order {}, lines: {}", order.order_id, order.lines.len()),
        AnyEvent::PaymentCapturedV1(payment) => format!("shipping order {}", payment.order_id),
        // A real service would put `unknown.message()` on a dead-letter queue.
        AnyEvent::Unknown(unknown) => format!("set aside {:?}", unknown.wire_type().unwrap_or_default()),
        _ => "nothing to do".into(),
    };
    Ok((StatusCode::ACCEPTED, outcome + "\n").into_response())
}

#[cfg(test)]
mod tests {
    use super::*;

    async fn answer(wire_type: &str, sku: &str) -> (u16, String) {
        let price = r#"{"amount": 1999, "currency": "EUR"}"#;
        let body = format!(
            r#"{{"specversion": "1.0", "id": "e1", "source": "/shop", "type": "com.example.shop.{wire_type}", "data": {{
                "order_id": "0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71", "total": {price},
                "lines": [{{"sku": "{sku}", "quantity": 1, "unit_price": {price}}}]}}}}"#
        );
        let response = receive(State(Producer::new("/test")), HeaderMap::new(), body.into()).await;
        let status = response.status().as_u16();
        let text = axum::body::to_bytes(response.into_body(), MAX_BYTES).await.unwrap();
        (status, String::from_utf8(text.into()).unwrap())
    }

    #[tokio::test]
    async fn an_order_is_picked_cancelled_refused_or_set_aside() {
        let picked = "picking order 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71, lines: 1\n";
        assert_eq!(answer("order.placed.v2", "MUG-0042").await, (202, picked.into()));

        let reply = Envelope::<OrderCancelled>::decode(&answer("order.placed.v2", SOLD_OUT).await.1).unwrap();
        assert_eq!((reply.event.reason, reply.metadata.causation_id), (Reason::OutOfStock, Some("e1".into())));

        let (status, why) = answer("order.placed.v2", "mug").await;
        assert!(status == 400 && why.contains("/lines/0/sku"), "{why}");
        assert_eq!(
            answer("order.placed.v9", "mug").await,
            (202, "set aside \"com.example.shop.order.placed.v9\"\n".into())
        );
    }
}
