//! Fuzzes the generated decoders. They must not panic, and the evaluator must accept whatever they read strictly.
//!
//! The first byte picks the event. `cargo +nightly fuzz run decoders -- -dict=fuzz/json.dict`
#![no_main]

use std::sync::LazyLock;

use evolvent::Reading;
use evolvent_schema::{Model, NodeId};
use generated_tests::{CASES, Case, RANDOM_CASES};
use libfuzzer_sys::fuzz_target;
use serde_json::Value;

static EVENTS: LazyLock<Vec<(&Case, Model, NodeId)>> = LazyLock::new(|| {
    let lowered = CASES.iter().chain(RANDOM_CASES).map(|case| {
        let mut model = Model::default();
        let root = model.add_json(&serde_json::from_str(case.schema).unwrap()).unwrap();
        (case, model, root)
    });
    lowered.collect()
});

fuzz_target!(|input: &[u8]| {
    let [choice, json @ ..] = input else { return };
    // Half of the inputs go to the written contracts, which have every kind of type.
    let events = if *choice < 128 { &EVENTS[..CASES.len()] } else { &EVENTS[CASES.len()..] };
    let (case, model, root) = &events[usize::from(*choice) % events.len()];
    let is_valid = |json: &[u8]| {
        let value = serde_json::from_slice::<Value>(json);
        value.ok().map(|value| model.accepts(*root, &value, Reading::Strict))
    };
    for reading in [Reading::Strict, Reading::Tolerant, Reading::Newer] {
        let Ok(written) = (case.read_and_write)(json, reading) else { continue };
        if reading == Reading::Strict {
            assert_ne!(is_valid(json), Some(false), "{} read an invalid event", case.id);
        }
        if let Ok(json) = written {
            assert_ne!(is_valid(&json), Some(false), "{} wrote an invalid event", case.id);
            assert!((case.read_and_write)(&json, Reading::Strict).is_ok(), "{} cannot read what it wrote", case.id);
        }
    }
});
