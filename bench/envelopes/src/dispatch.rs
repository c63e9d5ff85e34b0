//! Dispatch among 10 and 1,000 types. They share one payload reader, so that only dispatch differs.

use std::hint::black_box;

use evolvent::{Descriptor, Envelope, Error, Event, EventSet, Reading, Version};

use crate::events::order_placed::v1::OrderPlaced;

include!(concat!(env!("OUT_DIR"), "/sets.rs"));

struct Numbered<const N: usize>(OrderPlaced);

impl<const N: usize> Event for Numbered<N> {
    const DESCRIPTOR: &'static Descriptor<'static> = &Descriptor::new(NAMES[N], Version::new(1, 0, 0));

    fn read_json(json: &[u8], reading: Reading) -> Result<Self, Error> {
        read_order(json, reading).map(Numbered)
    }

    fn write_json(&self, out: &mut Vec<u8>) -> Result<(), Error> {
        self.0.write_json(out)
    }

    fn validate(&self) -> Result<(), Error> {
        self.0.validate()
    }
}

#[inline(never)]
fn read_order(json: &[u8], reading: Reading) -> Result<OrderPlaced, Error> {
    OrderPlaced::read_json(json, reading)
}

/// Reads the next of 1,000 messages, which go through all `types` of the set in a shuffled order.
fn reader<S: EventSet>(template: &str, types: usize, is_known: fn(&S) -> bool) -> impl FnMut() {
    let mut order: Vec<usize> = (0..1000).collect();
    fastrand::Rng::with_seed(6).shuffle(&mut order);
    let message = |index: usize| template.replace("com.example.order.placed", NAMES[index % types]);
    let (messages, mut next): (Vec<String>, _) = (order.into_iter().map(message).collect(), 0);
    move || {
        next = (next + 1) % messages.len();
        assert!(is_known(&black_box(Envelope::<S>::decode(&messages[next]).unwrap()).event));
    }
}

pub fn run(template: &str) {
    let mut ten = reader(template, 10, |event| !matches!(event, Ten::Unknown(_)));
    let mut thousand = reader(template, 1000, |event| !matches!(event, Thousand::Unknown(_)));
    let title = "A CloudEvent to its variant";
    bench_harness::report(
        title,
        &mut [("among 10 types", &mut ten), ("among 1,000 types", &mut thousand)],
        crate::DURATION * 2,
    );
}
