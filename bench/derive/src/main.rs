//! Times derived events against plain serde, and fails if they miss the target:
//! `cargo run --profile bench -p bench-derive`.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Duration;

use bench_codec::{plain, samples};
use bench_harness::{Contender, race};
use evolvent::Event;
use serde::Serialize;
use serde::de::DeserializeOwned;

const TARGET: f64 = 1.4;
const DURATION: Duration = Duration::from_secs(2);

/// The baseline's structs, with `Event` derived.
macro_rules! events {
    ($module:ident, $id:ty, $time:ty) => {
        mod $module {
            use bench_codec::plain::{Address, Money};
            use evolvent::{Event, Part};
            use serde::{Deserialize, Serialize};

            #[derive(Serialize, Deserialize, Event)]
            #[event(id = "order.placed", version = "1.0.0", registry = "../codec/contracts")]
            pub struct Order {
                order_id: $id,
                total: Money,
                quantity: Option<u64>,
                coupon: Option<String>,
            }

            #[derive(Serialize, Deserialize, Event)]
            #[event(id = "shipment.dispatched", version = "1.0.0", registry = "../codec/contracts")]
            pub struct Shipment {
                shipment_id: $id,
                order_id: $id,
                carrier: String,
                tracking_code: String,
                dispatched_at: $time,
                expected_at: Option<$time>,
                from: Address,
                to: Address,
                parcels: Vec<Parcel>,
                note: Option<String>,
            }

            #[derive(Serialize, Deserialize, Part)]
            struct Parcel {
                sku: String,
                quantity: u64,
                weight_kg: f64,
                value: Money,
                packed_at: $time,
                fragile: Option<bool>,
            }

            #[derive(Serialize, Deserialize, Event)]
            #[event(id = "stock.counted", version = "1.0.0", registry = "../codec/contracts")]
            pub struct Batch {
                count_id: $id,
                warehouse: String,
                shelves: Vec<Shelf>,
            }

            #[derive(Serialize, Deserialize, Part)]
            struct Shelf {
                item_id: $id,
                sku: String,
                condition: String,
                on_hand: u64,
                difference: Option<i64>,
                unit_cost: f64,
                counted_at: $time,
                remark: Option<String>,
            }
        }
    };
}

events!(strings, String, String);
events!(typed, evolvent::Uuid, evolvent::Timestamp);

/// Prints one row, and returns its worst ratio.
fn row(title: &str, mut contenders: [Contender<'_>; 3]) -> f64 {
    let times = race(&mut contenders, DURATION);
    let (strings, typed) = (times[1] / times[0], times[2] / times[0]);
    println!("{title:<28} {:>10.0} ns {strings:>13.2}x {typed:>17.2}x", times[0]);
    strings.max(typed)
}

fn compare<Plain: Serialize + DeserializeOwned, Strings: Event, Typed: Event>(name: &str, json: &[u8]) -> f64 {
    let plain: Plain = serde_json::from_slice(json).unwrap();
    let (strings, typed) = (Strings::from_json(json).unwrap(), Typed::from_json(json).unwrap());
    assert_eq!(strings.to_json().unwrap(), serde_json::to_vec(&plain).unwrap());
    let read = row(
        &format!("read {name}, {} bytes", json.len()),
        [
            ("plain", &mut || drop(black_box(serde_json::from_slice::<Plain>(black_box(json)).unwrap()))),
            ("strings", &mut || drop(black_box(Strings::from_json(black_box(json)).unwrap()))),
            ("typed", &mut || drop(black_box(Typed::from_json(black_box(json)).unwrap()))),
        ],
    );
    let write = row(
        &format!("write {name}"),
        [
            ("plain", &mut || drop(black_box(serde_json::to_vec(black_box(&plain)).unwrap()))),
            ("strings", &mut || drop(black_box(black_box(&strings).to_json().unwrap()))),
            ("typed", &mut || drop(black_box(black_box(&typed).to_json().unwrap()))),
        ],
    );
    read.max(write)
}

fn main() -> ExitCode {
    println!("{:<28} {:>13} {:>14} {:>18}", "", "plain serde", "the same types", "Uuid and Timestamp");
    let worst = [
        compare::<plain::Order, strings::Order, typed::Order>("order", &samples::order()),
        compare::<plain::Shipment, strings::Shipment, typed::Shipment>("shipment", &samples::shipment()),
        compare::<plain::Batch, strings::Batch, typed::Batch>("batch", &samples::batch()),
    ];
    if worst.iter().any(|&ratio| ratio > TARGET) {
        eprintln!("missed: a derived event may take {TARGET} times plain serde");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
