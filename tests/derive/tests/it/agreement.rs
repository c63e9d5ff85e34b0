//! A derived type and the generated one for the same contract.

use std::fmt::Debug;

use evolvent::{Event, Reading, Uuid};
use evolvent_registry::Registry;
use serde::{Deserialize, Serialize};

use crate::{events, values};

mod generated {
    evolvent::include_events!();
}

const SEEDS: u64 = 100;

/// `readings` are those in which the derived type can hold all that the generated one does.
fn agree<Derived: Event + Debug + PartialEq, Generated: Event + Debug>(readings: &[Reading]) {
    assert_eq!(Derived::DESCRIPTOR, Generated::DESCRIPTOR);
    let registry = Registry::load("contracts").unwrap();
    let (model, schema) = (registry.model(), registry.lookup(Derived::DESCRIPTOR.id).unwrap().payload);
    let (mut valid, mut invalid) = (0, 0);
    for value in values::around(model, schema, SEEDS) {
        let json = value.to_string().into_bytes();
        for &reading in readings {
            let (derived, generated) = (Derived::read_json(&json, reading), Generated::read_json(&json, reading));
            assert_eq!(derived.is_ok(), generated.is_ok(), "{reading:?} {value}\n{derived:?}\n{generated:?}");
        }
        let (Ok(derived), Ok(generated)) = (Derived::from_json_strict(&json), Generated::from_json_strict(&json))
        else {
            invalid += 1;
            continue;
        };
        assert!(model.accepts(schema, &value, Reading::Strict), "{value}");
        assert_eq!(Derived::from_json_strict(&generated.to_json().unwrap()).unwrap(), derived);
        let passed_on = Generated::from_json_strict(&derived.to_json().unwrap()).unwrap();
        assert_eq!(Derived::from_json_strict(&passed_on.to_json().unwrap()).unwrap(), derived);
        valid += 1;
    }
    println!("{}: {valid} valid and {invalid} invalid values", Derived::DESCRIPTOR.id);
    assert!(valid >= 2 * SEEDS && invalid >= 2 * SEEDS);
}

#[test]
fn both_give_the_same_verdicts_and_read_each_other() {
    let all = [Reading::Strict, Reading::Tolerant, Reading::Newer];
    agree::<events::OrderPlaced, generated::order_placed::v1::OrderPlaced>(&all);
    agree::<events::OrderRefunded, generated::order_refunded::v1::OrderRefunded>(&all);
    agree::<events::SensorRead, generated::sensor_read::v1::SensorRead>(&all);
    agree::<events::TreePruned, generated::tree_pruned::v1::TreePruned>(&all);
    agree::<events::CartChanged, generated::cart_changed::v1::CartChanged>(&all);
    // `State` has no variant for an unknown string.
    agree::<events::NoteLeft, generated::note_left::v1::NoteLeft>(&[Reading::Strict]);
}

#[test]
fn the_descriptor_has_the_channels() {
    assert_eq!(events::OrderRefunded::DESCRIPTOR.channels, ["refunds", "audit"]);
}

#[test]
fn a_derived_struct_can_hold_a_generated_type() {
    #[derive(Serialize, Deserialize, Event)]
    #[event(id = "order.placed", version = "1.1.0")]
    struct Order {
        order_id: Uuid,
        total: generated::types::Money,
    }

    let json = events::order_with("");
    assert_eq!(Order::from_json_strict(&json).unwrap().to_json().unwrap(), json);
}
