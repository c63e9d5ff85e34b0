//! Times decoding a message into a typed, validated event against the official SDKs, and dispatch among 10 and
//! 1,000 types.
//!
//! `cargo run --profile bench -p envelopes-bench`

mod dispatch;
mod messages;
mod plain;

use std::hint::black_box;
use std::time::Duration;

use bench_harness::report;

use crate::events::AnyEvent;
use crate::messages::{LINKS, deployment, order};

mod events {
    evolvent::include_events!();
}

const DURATION: Duration = Duration::from_secs(3);

fn main() {
    cloudevent("CloudEvent, an order of 2 lines", &order(2));
    cloudevent("CloudEvent, an order of 20 lines", &order(20));
    cdevent("CDEvent", &deployment(""));
    cdevent("CDEvent with three links", &deployment(LINKS));
    dispatch::run(&order(2));
}

fn ours(message: &str) {
    let envelope = AnyEvent::decode(black_box(message.as_bytes())).unwrap();
    assert!(black_box(&envelope).event.descriptor().is_some());
}

fn cloudevent(title: &str, message: &str) {
    let mut sdk = || {
        let mut event: cloudevents::Event = serde_json::from_slice(black_box(message.as_bytes())).unwrap();
        let (_, _, Some(cloudevents::Data::Json(data))) = event.take_data() else { panic!("the data is JSON") };
        black_box((event, serde_json::from_value::<plain::Order>(data).unwrap()));
    };
    let mut serde =
        || drop(black_box(serde_json::from_slice::<plain::CloudEvent>(black_box(message.as_bytes())).unwrap()));
    let title = format!("{title} ({} bytes)", message.len());
    report(
        &title,
        &mut [("evolvent", &mut || ours(message)), ("cloudevents-sdk", &mut sdk), ("plain serde", &mut serde)],
        DURATION,
    );
}

fn cdevent(title: &str, message: &str) {
    let mut sdk = || {
        let event: cdevents_sdk::CDEvent = serde_json::from_slice(black_box(message.as_bytes())).unwrap();
        assert!(matches!(black_box(&event).subject().content(), cdevents_sdk::Content::ServiceDeployed030(_)));
    };
    let mut serde =
        || drop(black_box(serde_json::from_slice::<plain::CdEvent>(black_box(message.as_bytes())).unwrap()));
    let title = format!("{title} ({} bytes)", message.len());
    report(
        &title,
        &mut [("evolvent", &mut || ours(message)), ("cdevents-sdk", &mut sdk), ("plain serde", &mut serde)],
        DURATION,
    );
}
