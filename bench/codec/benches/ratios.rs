//! Reading and writing as ratios to plain serde. It fails if a target is missed.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Duration;

use bench_codec::{events, plain, samples};
use bench_harness::{Contender, race};
use evolvent::Event;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

const READ_TARGET: f64 = 1.2;
const WRITE_TARGET: f64 = 1.3;
const DURATION: Duration = Duration::from_secs(2);

type Row<'a> = (&'static str, Box<dyn FnMut() + 'a>);

fn row<'a, T, E: std::fmt::Debug>(name: &'static str, mut work: impl FnMut() -> Result<T, E> + 'a) -> Row<'a> {
    (name, Box::new(move || drop(black_box(work().expect(name)))))
}

/// Prints each row's time as a ratio to the first row's, and returns the second row's ratio.
fn table(title: &str, mut rows: Vec<Row<'_>>) -> f64 {
    let mut contenders: Vec<Contender<'_>> = rows.iter_mut().map(|(name, work)| (*name, &mut **work as _)).collect();
    let times = race(&mut contenders, DURATION);
    println!("{title}");
    for ((name, _), time) in contenders.iter().zip(&times) {
        println!("  {name:<36} {time:>10.0} ns {:>6.2}x", time / times[0]);
    }
    times[1] / times[0]
}

fn reading<'a, Plain: DeserializeOwned, Checked: Event>(json: &'a [u8]) -> Vec<Row<'a>> {
    vec![
        row("plain serde", move || serde_json::from_slice::<Plain>(black_box(json))),
        row("evolvent from_json", move || Checked::from_json(black_box(json))),
    ]
}

/// Whether the targets are met. `Peer` is typify's type.
fn compare<Plain, Checked, Peer>(name: &str, json: &[u8], schema: Option<&str>) -> bool
where
    Plain: Serialize + DeserializeOwned,
    Checked: Event + Serialize + DeserializeOwned,
    Peer: Serialize + DeserializeOwned,
{
    let (plain, checked) = (serde_json::from_slice::<Plain>(json).unwrap(), Checked::from_json(json).unwrap());
    let peer = serde_json::from_slice::<Peer>(json).unwrap();
    let mut value: Value = serde_json::from_slice(json).unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&checked.to_json().unwrap()).unwrap(), value);

    let mut reads = reading::<Plain, Checked>(json);
    reads.push(row("evolvent through Deserialize", || serde_json::from_slice::<Checked>(black_box(json))));
    let mut writes = vec![
        row("plain serde", || serde_json::to_vec(black_box(&plain))),
        row("evolvent to_json", || black_box(&checked).to_json()),
        row("evolvent through Serialize", || serde_json::to_vec(black_box(&checked))),
    ];
    if let Some(_schema) = schema {
        reads.push(row("typify", || serde_json::from_slice::<Peer>(black_box(json))));
        writes.push(row("typify", || serde_json::to_vec(black_box(&peer))));
        #[cfg(feature = "peers")]
        reads.push(validating::<Plain>(json, _schema));
    }
    value.sort_all_objects();
    let reordered = serde_json::to_vec_pretty(&value).unwrap();

    let read = table(&format!("read {name}, {} bytes", json.len()), reads);
    table(&format!("read {name}, indented and with sorted keys"), reading::<Plain, Checked>(&reordered));
    let write = table(&format!("write {name}"), writes);
    read <= READ_TARGET && write <= WRITE_TARGET
}

#[cfg(feature = "peers")]
fn validating<'a, Plain: DeserializeOwned>(json: &'a [u8], schema: &str) -> Row<'a> {
    let schema = serde_json::from_str(schema).unwrap();
    let validator = jsonschema::options().should_validate_formats(true).build(&schema).unwrap();
    row("jsonschema, then from_value", move || {
        let value = serde_json::from_slice(black_box(json))?;
        assert!(validator.is_valid(&value));
        serde_json::from_value::<Plain>(value)
    })
}

macro_rules! compare {
    ($name:ident, $plain:ty, $checked:ty) => {{
        #[cfg(feature = "peers")]
        let met = {
            use bench_codec::peers::$name::{Root, SCHEMA};
            compare::<$plain, $checked, Root>(stringify!($name), &samples::$name(), Some(SCHEMA))
        };
        #[cfg(not(feature = "peers"))]
        let met = compare::<$plain, $checked, $plain>(stringify!($name), &samples::$name(), None);
        met
    }};
}

fn main() -> ExitCode {
    let met = [
        compare!(order, plain::Order, events::order_placed::v1::OrderPlaced),
        compare!(shipment, plain::Shipment, events::shipment_dispatched::v1::ShipmentDispatched),
        compare!(batch, plain::Batch, events::stock_counted::v1::StockCounted),
    ];
    if met.contains(&false) {
        eprintln!("missed: from_json may take {READ_TARGET} times plain serde, and to_json {WRITE_TARGET} times");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
